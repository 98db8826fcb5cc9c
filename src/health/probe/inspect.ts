// What an instance shows besides its pages: its status page, its version, and what it offers to programs.
import { printable } from '../../common/text.js';
import { isSuccess } from '../../net/client.js';
import type { Check } from '../../sites/kit/check.js';
import type { Attempt } from './attempt.js';
import { allowsFrames } from './headers.js';
import { judgeByStatusPage, markersFor } from './judge.js';
import { type Page, shows } from './page.js';
import type { Extras } from './plan.js';
import type { Session } from './session.js';
import type { Sampled, Target } from './target.js';
import { wallOn } from './walls.js';

/** Such an answer leaves what was known. Losing a tag to it would move feeds about. */
const saysNothing = ({ status }: Page): boolean => [429, 502, 503, 504].includes(status);

export function versionOn(page: Page | undefined, { version }: Partial<Check>): string | undefined {
  const found = version && page && isSuccess(page) && page.markers.get(version.pattern)?.[0];
  return found ? printable(found, 40) : undefined;
}

function tagsBy(page: Page | undefined, { tag, content }: Sampled): Attempt['tags'] {
  if (!page || saysNothing(page)) return {};
  if (tag) return { [tag]: isSuccess(page) && shows(page, content) };
  return { 'no-embeds': !isSuccess(page) || !allowsFrames(page) || wallOn(page) !== undefined };
}

/** Makes the extra requests that are due, and adds what they show to what was `found`. */
export async function inspect(session: Session, target: Target, extras: Extras, found: Attempt): Promise<Attempt> {
  const { instance, appUrl, software, check } = target;
  const ask = (path: string | undefined, base = appUrl) =>
    path && path !== found.path ? session.optional(base + path, markersFor({ path, software })) : undefined;

  const statusPage = extras.status ? await ask(check.status?.path) : undefined;
  const health = statusPage && check.status ? judgeByStatusPage(found, statusPage, check.status) : found;
  const hasVersion = check.status?.path === check.version?.path;
  let version = versionOn(hasVersion ? statusPage : undefined, check) ?? found.version;
  const tags = { ...found.tags };
  if (health.status !== 'down') {
    if (extras.version) version = versionOn(await ask(check.version?.path), check) ?? version;
    for (const kind of extras.forPrograms) {
      const base = kind.name === 'embeds' ? instance.url : appUrl;
      Object.assign(tags, tagsBy(await ask(kind.samples[0], base), kind));
    }
  }
  return { ...health, latencyMs: found.latencyMs, version, tags };
}
