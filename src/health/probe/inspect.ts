// What rarely changes: an instance's version, and what it offers to programs and to other sites' frames.
import { printable } from '../../common/text.js';
import { isSuccess } from '../../net/client.js';
import type { Check } from '../../sites/kit/check.js';
import { allowsFrames } from './headers.js';
import { type Markers, type Page, shows } from './page.js';
import { sampledKinds, type Target } from './target.js';
import { WALL_MARKERS, wallOn } from './walls.js';

export type AskOptional = (url: string, markers: Markers) => Promise<Page | undefined>;

/** Such an answer leaves what was known. Losing a tag to it would move feeds about. */
const saysNothing = ({ status }: Page): boolean => [429, 502, 503, 504].includes(status);

export function versionOn(page: Page | undefined, { version }: Partial<Check>): string | undefined {
  const found = version && page && isSuccess(page) && page.markers.get(version.pattern);
  return found ? printable(found, 40) : undefined;
}

/** Whether each tag holds, for those that could be told. Behind a wall, no embed is asked for. */
export async function inspectFeatures(ask: AskOptional, target: Target, walled: boolean): Promise<[string, boolean][]> {
  const kinds = sampledKinds(target.check);
  const tags: [string, boolean][] = [];
  for (const { tag, samples, content } of kinds) {
    const page = tag && (await ask(target.appUrl + samples[0], [content]));
    if (page && !saysNothing(page)) tags.push([tag, isSuccess(page) && shows(page, content)]);
  }
  const embed = kinds.find(({ name }) => name === 'embeds')?.samples[0];
  const embedPage = embed && !walled ? await ask(target.instance.url + embed, WALL_MARKERS) : undefined;
  if (embedPage && !saysNothing(embedPage)) {
    tags.push(['no-embeds', !isSuccess(embedPage) || !allowsFrames(embedPage) || wallOn(embedPage) !== undefined]);
  }
  return tags;
}
