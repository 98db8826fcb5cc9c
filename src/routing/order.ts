// The order in which groups of instances are tried. docs/choosing.md describes it for hosts.
import type { Member } from '../health/state/member.js';
import type { Pools } from '../health/state/pools.js';
import { kindOn } from '../links/page-kind.js';
import type { Kind } from '../site-kit/kinds.js';
import { Group, leastReliableWeight } from './group.js';
import type { Lookup, Route } from './lookup.js';
import { type GroupName, Groups, isFallback, isIn } from './pool-groups.js';
import { allows, type Preferences, restrictsInstances } from './preferences.js';

/** Which services to look at, and which of their groups. `working` means several groups, by the kind of page. */
type Step = [routes: keyof typeof ROUTES, groups: 'working' | GroupName];

const ORDER: Record<'byName' | 'byLink', Step[]> = {
  byName: [
    ['named', 'working'],
    ['current', 'working'],
    ['discontinued', 'working'],
    ['named', 'unverified'],
    ['named', 'fallback'],
    ['named', 'unrecognised'],
    ['named', 'failing fallback'],
  ],
  byLink: [
    ['chosen', 'working'],
    ['current', 'working'],
    // Tor and I2P instances often cannot be checked at all, and the visitor's choice of frontend should apply there
    // too.
    ['chosen', 'unverified'],
    ['current', 'unverified'],
    ['discontinued', 'working'],
    ['discontinued', 'unverified'],
    ['current', 'fallback'],
    ['discontinued', 'fallback'],
    ['current', 'unrecognised'],
    ['discontinued', 'unrecognised'],
    ['current', 'failing fallback'],
    ['discontinued', 'failing fallback'],
  ],
};

// The working groups in order. A person's preferred instance comes first even behind a bot wall, but a program's
// cannot.
const FOR_PEOPLE: GroupName[] = ['preferred', 'good', 'guarded'];
const FOR_PROGRAMS: Record<string, GroupName[]> = {
  api: ['api', 'up', ...FOR_PEOPLE],
  feeds: ['rss', 'up', ...FOR_PEOPLE],
  media: ['unwalled', 'up', ...FOR_PEOPLE],
  embeds: ['embeds', 'guarded embeds', ...FOR_PEOPLE],
};

/** The groups for a program that asks for an ordinary page, as a video player does. */
const PAGES_FOR_PROGRAMS: GroupName[] = ['whole pages', 'up', ...FOR_PEOPLE];

const workingGroupsFor = (kind: Kind | undefined, { fromProgram }: Lookup): GroupName[] =>
  FOR_PROGRAMS[kind?.name ?? ''] ?? (fromProgram ? PAGES_FOR_PROGRAMS : FOR_PEOPLE);

const isDiscontinued = ({ pool }: Route): boolean => pool.service.frontend?.successor !== undefined;

const ROUTES = {
  named: ({ named }) => (named ? [named] : []),
  chosen: ({ others }, { frontends }) =>
    frontends.length === 0 ? [] : others().filter(({ pool }) => frontends.includes(pool.service.frontend?.name ?? '')),
  current: ({ others }) => others().filter((route) => !isDiscontinued(route)),
  discontinued: ({ others }) => others().filter(isDiscontinued),
} satisfies Record<string, (lookup: Lookup, preferences: Preferences) => Route[]>;

/** The members of one pool that a request may go to, with the path on them. */
export interface Candidates extends Route {
  group: Group<Member>;
}

/** Members that are equally suitable for a request, from one pool or several. */
export interface Rank {
  name: GroupName;
  kind?: Kind;
  candidates: Candidates[];
}

function keeping(candidates: Candidates[], keeps: (member: Member) => boolean): Candidates[] {
  return candidates
    .map((one) => ({ ...one, group: new Group(one.group.members.filter(keeps)) }))
    .filter(({ group }) => group.members.length > 0);
}

const preferredOf = (candidates: Candidates[], { prefer }: Preferences): Candidates[] =>
  prefer.length === 0 ? [] : keeping(candidates, ({ instance }) => prefer.includes(instance.host));

/** Leaves out members that fail far more often than the best one. */
export function reliableOf(candidates: Candidates[]): Candidates[] {
  const least = leastReliableWeight(candidates.map(({ group }) => group));
  return candidates
    .map(({ pool, path, group }) => ({ pool, path, group: group.atLeast(least) }))
    .filter(({ group }) => group.members.length > 0);
}

function fastestOf(candidates: Candidates[]): Candidates[] {
  const latencyOf = ({ verdict }: Member) => verdict?.latencyMs ?? Number.POSITIVE_INFINITY;
  const latencies = candidates.flatMap(({ group }) => group.members.map(latencyOf));
  const lowest = latencies.reduce((a, b) => Math.min(a, b));
  return keeping(candidates, (member) => latencyOf(member) === lowest);
}

/**
 * Narrows a rank to the visitor's preferred instances, if it has any, and then to the fastest if they asked for that.
 */
export function favoured({ candidates }: Rank, preferences: Preferences): Candidates[] {
  const preferred = preferredOf(candidates, preferences);
  const favourites = preferred.length > 0 ? preferred : candidates;
  return preferences.fastest ? fastestOf(reliableOf(favourites)) : favourites;
}

/**
 * How suitable a rank's best members are for the request, where 0 is the most suitable. It does not matter which
 * service they belong to, and an instance that the visitor prefers counts as a good one.
 */
export function placeOf({ name, kind, candidates }: Rank, lookup: Lookup): number {
  const places: GroupName[] = [
    ...workingGroupsFor(kind, lookup).filter((group) => group !== 'preferred'),
    'unverified',
  ];
  if (!isFallback(name)) {
    const place = places.indexOf(name === 'preferred' ? 'good' : name);
    return place < 0 ? places.length : place;
  }
  const fits = (group: GroupName) => candidates.some((one) => one.group.members.some((member) => isIn(group, member)));
  const place = name === 'fallback' ? places.findIndex(fits) : -1;
  return place < 0 ? places.length + 1 : place;
}

/** Finds the best instances for a request by going through `ORDER`. */
export class Order {
  readonly #groups = new Groups();
  readonly #pools: Pools;

  constructor(pools: Pools) {
    this.#pools = pools;
  }

  /** Up to `limit` ranks, best first, from the first step of the order that has any. */
  bestRanks(lookup: Lookup, preferences: Preferences, limit: number): Rank[] {
    for (const [whose, groups] of lookup.named ? ORDER.byName : ORDER.byLink) {
      const routes = ROUTES[whose](lookup, preferences);
      if (routes.length === 0) continue;
      const ranks = this.#ranks(routes, groups, lookup, preferences, limit);
      if (ranks.length === 0) continue;
      const mayYield = groups === 'working' && (whose === 'named' || whose === 'chosen');
      return mayYield ? this.#afterFitterSiblings(ranks, lookup, preferences).slice(0, limit) : ranks;
    }
    return [];
  }

  /** Instances that we no longer recognise. Nobody is redirected there, but the 503 page offers them. */
  unconfirmed(lookup: Lookup, preferences: Preferences): Candidates[] {
    const routes = [...ROUTES.named(lookup), ...lookup.others()];
    return this.#candidates('new look', routes, routes.map(kindOfRoute), preferences);
  }

  /** Puts another frontend first if it has a better group, since a program needs a feed or embed that works. */
  #afterFitterSiblings(ranks: Rank[], lookup: Lookup, preferences: Preferences): Rank[] {
    const [{ name, kind }] = ranks as [Rank];
    const [fittest] = workingGroupsFor(kind, lookup);
    if (!kind?.forPrograms || !fittest || name === fittest) return ranks;
    return [...this.#ranks(ROUTES.current(lookup), fittest, lookup, preferences, 1), ...ranks];
  }

  #ranks(routes: Route[], groups: Step[1], lookup: Lookup, preferences: Preferences, limit: number): Rank[] {
    const kinds = routes.map(kindOfRoute);
    const [kind] = kinds;
    const ranks: Rank[] = [];
    for (const name of groups === 'working' ? workingGroupsFor(kind, lookup) : [groups]) {
      const candidates = this.#candidates(name, routes, kinds, preferences);
      if (candidates.length > 0) ranks.push({ name, kind, candidates });
      if (ranks.length === limit) break;
    }
    return ranks;
  }

  #candidates(name: GroupName, routes: Route[], kinds: (Kind | undefined)[], preferences: Preferences): Candidates[] {
    const all: Candidates[] = [];
    for (const [position, { pool, path }] of routes.entries()) {
      const group = this.#groups.of(pool, preferences.network, name, kinds[position]);
      // An unrecognised page is usually a sold domain. We assume a redesign only if no instance is recognised any more.
      if (group.members.length === 0 || (name === 'unrecognised' && this.#pools.markersStillMatch(pool))) continue;
      all.push({ pool, path, group });
    }
    const allowed = restrictsInstances(preferences) ? keeping(all, (member) => allows(preferences, member)) : all;
    return name === 'preferred' ? preferredOf(allowed, preferences) : allowed;
  }
}

/** The kind of page that a route leads to, if it is a known one. */
const kindOfRoute = ({ pool, path }: Route): Kind | undefined => kindOn(pool.service.frontend?.name ?? '', path);
