// Picks an instance from the gateway's last list, in the same order of choice as src/routing/order.ts.
// test/extension/pick.test.js checks that the two agree.
import { kindOn } from '../../src/links/page-kind.js';
import { type ListedInstance, STANDING } from '../../src/routing/extension-listing.js';
import { Group, leastReliableWeight } from '../../src/routing/group.js';
import { allows, type Preferences } from '../../src/routing/preferences.js';
import { rendezvousPick } from '../../src/routing/rendezvous.js';
import { failureTag, type Kind } from '../../src/site-kit/kinds.js';
import type { Frontend } from '../../src/site-kit/site.js';
import { instancesOf, OWN_STANDING } from './instances.js';
import type { LinkInfo } from './link-info.js';
import { preferencesOf, type Settings } from './settings.js';

export interface Candidate extends ListedInstance {
  instance: { url: string; host: string };
  frontend: Frontend;
  /** The address of the content on this instance. */
  address: string;
  standing: number;
  kind: Kind | undefined;
}

const works = ({ standing }: Candidate): boolean => standing <= STANDING.guarded;
const isUp = ({ status }: Candidate): boolean => status === 'up';
const embeds = ({ tags }: Candidate): boolean => !tags.includes('no-embeds');

/**
 * For each kind that programs ask for, the groups that come before the ordinary ones, since they cannot pass a bot
 * wall.
 */
const FOR_PROGRAMS: Record<string, ((one: Candidate) => boolean)[]> = {
  feeds: [(one) => one.tags.includes('rss'), isUp],
  media: [(one) => isUp(one) && !one.tags.includes('walled'), isUp],
  embeds: [(one) => isUp(one) && embeds(one), embeds],
};
const ORDINARY = 2;

/** The position of the first of those groups that the instance is in, or `ORDINARY` if it is in none. */
function fitnessOf(one: Candidate): number {
  const isFit = works(one) && one.kind?.forPrograms;
  const group = isFit ? (FOR_PROGRAMS[one.kind?.name ?? ''] ?? []).findIndex((includes) => includes(one)) : -1;
  return group < 0 ? ORDINARY : group;
}

function candidatesFor({ site, paths, translatedPaths }: LinkInfo, settings: Settings): Candidate[] {
  return site.frontends.flatMap((frontend) =>
    instancesOf(frontend.name, settings).flatMap(({ standing, ...listed }) => {
      // The visitor may be signed in to their own instance, so it gets only paths that we wrote, never a link's own.
      const path = (standing === OWN_STANDING ? translatedPaths : paths).get(frontend.name);
      if (standing === undefined || path === undefined) return [];
      const { url, tags } = listed;
      const kind = kindOn(frontend.name, path);
      // A failing kind of page rules an instance out, unless it is an embed or a feed, where any chance is better than
      // none.
      if (kind && !kind.forPrograms && tags.includes(failureTag(kind.name))) return [];
      return { ...listed, standing, kind, frontend, address: url + path, instance: { url, host: new URL(url).host } };
    }),
  );
}

/** Narrows the candidates step by step. Each step keeps those with the lowest score, where false is lower than true. */
function bestOf(all: Candidate[], { frontends, prefer, fastest, stay }: Preferences): Candidate[] {
  const isDiscontinued = ({ frontend }: Candidate) => frontend.successor !== undefined;
  const isChosen = (one: Candidate) => frontends.includes(one.frontend.name) && one.standing !== STANDING.fallback;
  const ignoresWeight = fastest || stay !== undefined;
  const scores: ((one: Candidate, least: number) => number | boolean)[] = [
    ({ standing }) => standing !== OWN_STANDING,
    ({ standing }) => standing === STANDING.fallback,
    isDiscontinued,
    (one) => !works(one),
    (one) => fitnessOf(one) > 0,
    (one) => !isChosen(one),
    fitnessOf,
    ({ instance }) => !prefer.includes(instance.host),
    (one) => fitnessOf(one) === ORDINARY && !prefer.includes(one.instance.host) && one.standing,
    ({ weight }, least) => ignoresWeight && weight < least,
    ({ latencyMs = Number.POSITIVE_INFINITY }) => fastest && latencyMs,
  ];
  let left = all;
  for (const score of scores) {
    const least = leastReliableWeight([new Group(left)]);
    const lowest = Math.min(...left.map((one) => Number(score(one, least))));
    left = left.filter((one) => Number(score(one, least)) === lowest);
  }
  return left;
}

/** The equally best instances for a link, leaving out the one that it is on and those in `tried`. */
export function fittest(info: LinkInfo, settings: Settings, tried: string[]): Candidate[] {
  const preferences = preferencesOf(settings);
  const isAllowed = (one: Candidate) =>
    one.standing === OWN_STANDING || (one.network === preferences.network && allows(preferences, one));
  const isNew = ({ instance }: Candidate) => instance.host !== info.instance?.host && !tried.includes(instance.host);
  return bestOf(candidatesFor(info, settings).filter(isAllowed).filter(isNew), preferences);
}

export function pick(info: LinkInfo, settings: Settings, tried: string[]): Candidate | undefined {
  const best = fittest(info, settings, tried);
  if (best.length === 0) return undefined;
  const { stay } = preferencesOf(settings);
  return stay === undefined ? new Group(best).drawTwo(Math.random)[0] : rendezvousPick(String(stay), best).member;
}
