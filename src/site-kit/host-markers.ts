// Markers that a gateway's host adds in the services file, for pages that have changed since the last release.
import type { Check } from './check.js';
import { anyOf, text } from './markers.js';

/** The texts to look for, by the marker's name. A page needs only one of them. */
export type HostMarkers = Readonly<Record<string, readonly string[]>>;

/** The marker names that a host may use: three that every frontend has, and one for each of its kinds of page. */
export function markerNames(check: Check | undefined): string[] {
  const judged = check?.kinds.filter((kind) => (kind.forPrograms ? kind.tag : !kind.local));
  return ['identity', 'failure', 'wall', ...(judged?.map(({ name }) => name) ?? [])];
}

/** The check with the host's markers added. A page matches if it has either the host's marker or ours. */
export function withHostMarkers(check: Partial<Check>, markers: HostMarkers): Partial<Check> {
  function beside(ours: RegExp | undefined, name: string): RegExp | undefined {
    const theirs = markers[name]?.map(text) ?? [];
    // The host's go first. If ours starts with `^` and came first, the whole marker would be tried only on the opening.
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
