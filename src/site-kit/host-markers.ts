// Markers that a gateway's host adds in the services file, for pages that have changed since the last release.
import type { Check } from './check.js';
import { anyOf, text } from './markers.js';

/** By name, the texts to look for. Any one of them will do. */
export type HostMarkers = Readonly<Record<string, readonly string[]>>;

/** The names that a host may use: three for every frontend, and each kind's for the content of such a page. */
export function markerNames(check: Check | undefined): string[] {
  const judged = check?.kinds.filter((kind) => (kind.forPrograms ? kind.tag : !kind.local));
  return ['identity', 'failure', 'wall', ...(judged?.map(({ name }) => name) ?? [])];
}

/** The check, with each of the host's markers counting beside our own of that name. */
export function withHostMarkers(check: Partial<Check>, markers: HostMarkers): Partial<Check> {
  function beside(ours: RegExp | undefined, name: string): RegExp | undefined {
    const theirs = markers[name]?.map(text) ?? [];
    // The host's go first, because a marker that starts with `^` is only looked for in a page's opening.
    return theirs.length > 0 ? anyOf(...theirs, ...(ours ? [ours] : [])) : ours;
  }
  return {
    ...check,
    identity: beside(check.identity, 'identity'),
    failure: beside(check.failure, 'failure'),
    wall: beside(check.wall, 'wall'),
    kinds: check.kinds?.map((kind) => ({ ...kind, content: beside(kind.content, kind.name) })),
  };
}
