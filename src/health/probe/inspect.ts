// What an instance shows besides its pages: its status page, its version, and what it offers to programs.
import { printable } from '../../common/text.js';
import { isSuccess } from '../../net/client.js';
import type { Check } from '../../sites/kit/check.js';
import { vouchedFor } from '../state/member.js';
import type { Verdict } from '../state/verdict.js';
import type { Attempt } from './attempt.js';
import { allowsFrames } from './headers.js';
import { judgeByStatusPage, markersFor } from './judge.js';
import { type Page, shows } from './page.js';
import { extrasFor } from './plan.js';
import type { Session } from './session.js';
import type { Sampled, Target } from './target.js';
import { wallOn } from './walls.js';

/** Such an answer leaves what was known. Losing a tag to it would move feeds about. */
const saysNothing = ({ status }: Page): boolean => [429, 502, 503, 504].includes(status);

export function versionOn(page: Page | undefined, { version }: Partial<Check>): string | undefined {
  const found = version && page && isSuccess(page) && page.markers.get(version.pattern)?.[0];
  return found ? printable(found, 40) : undefined;
}

function tagsBy(page: Page | undefined, { tag, content }: Sampled): Record<string, boolean> {
  if (!page || saysNothing(page)) return {};
  if (tag) return { [tag]: isSuccess(page) && shows(page, content) };
  return { 'no-embeds': !isSuccess(page) || !allowsFrames(page) || wallOn(page) !== undefined };
}

/** What was found, and what the next probe should know of the extra requests. */
export type Inspected = Attempt & Pick<Verdict, 'inspectedAt' | 'reached'>;

/** Makes the extra requests that are due, and adds what they show to what the `pages` did. */
export async function inspect(
  session: Session,
  target: Target,
  previous: Verdict | undefined,
  pages: Attempt,
  now: number,
): Promise<Inspected> {
  const { instance, appUrl, software, check } = target;
  const extras = extrasFor(target, previous, pages, now);
  const ask = (path: string | undefined, base = appUrl) =>
    path && path !== pages.path ? session.optional(base + path, markersFor({ path, software })) : undefined;

  let found: Inspected = pages;
  const statusPage = extras.status ? await ask(check.status?.path) : undefined;
  if (statusPage && check.status) {
    const version = check.status.path === check.version?.path ? versionOn(statusPage, check) : pages.version;
    found = {
      ...judgeByStatusPage(pages, statusPage, check.status),
      latencyMs: pages.latencyMs,
      version,
      tags: pages.tags,
    };
  }
  if (found.status === 'down') return found;
  if (extras.version) found = { ...found, version: versionOn(await ask(check.version?.path), check) ?? found.version };
  if (extras.inspects) found = { ...found, inspectedAt: now, reached: false };
  for (const kind of extras.forPrograms) {
    const tags = tagsBy(await ask(kind.samples[0], kind.name === 'embeds' ? instance.url : appUrl), kind);
    found = { ...found, tags: { ...found.tags, ...tags }, reached: found.reached || tags[kind.tag ?? ''] === true };
  }
  const isProved = found.status === 'guarded' && (found.reached ?? previous?.reached);
  return isProved ? vouchedFor(found, 'it serves real content to programs', true) : found;
}
