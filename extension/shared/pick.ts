// The gateway's order of choice, on the list that it last gave. test/extension/pick.test.js holds the two together.
import { kindOn } from '../../src/links/page-kind.js';
import { type ListedInstance, STANDING } from '../../src/routing/extension-listing.js';
import { Group, leastReliableWeight } from '../../src/routing/group.js';
import { homeOf } from '../../src/routing/home.js';
import { allows, type Preferences } from '../../src/routing/preferences.js';
import { failureTag, type Kind } from '../../src/site-kit/kinds.js';
import type { Frontend } from '../../src/site-kit/site.js';
import { instancesOf, OWN_STANDING } from './instances.js';
import { preferencesOf, type Settings } from './settings.js';
import type { Subject } from './subject.js';

export interface Candidate extends ListedInstance {
  instance: { url: string; host: string };
  frontend: Frontend;
  /** The content's address there. */
  address: string;
  standing: number;
  kind: Kind | undefined;
}

const works = ({ standing }: Candidate): boolean => standing <= STANDING.guarded;
const isUp = ({ status }: Candidate): boolean => status === 'up';
const embeds = ({ tags }: Candidate): boolean => !tags.includes('no-embeds');

/** By kind of page, the groups that go before the ordinary ones, because a program cannot pass a wall. */
const FOR_PROGRAMS: Record<string, ((one: Candidate) => boolean)[]> = {
  feeds: [(one) => one.tags.includes('rss'), isUp],
  media: [(one) => isUp(one) && !one.tags.includes('walled'), isUp],
  embeds: [(one) => isUp(one) && embeds(one), embeds],
};
const ORDINARY = 2;

/** From 0 for the fittest of those groups. */
function fitnessOf(one: Candidate): number {
  const isFit = works(one) && one.kind?.forPrograms;
  const group = isFit ? (FOR_PROGRAMS[one.kind?.name ?? ''] ?? []).findIndex((includes) => includes(one)) : -1;
  return group < 0 ? ORDINARY : group;
}

function candidatesFor({ site, paths, translatedPaths }: Subject, settings: Settings): Candidate[] {
  return site.frontends.flatMap((frontend) =>
    instancesOf(frontend.name, settings).flatMap(({ standing, ...listed }) => {
      // The visitor may be signed in to their own instance, so no other page may choose a path on it.
      const path = (standing === OWN_STANDING ? translatedPaths : paths).get(frontend.name);
      if (standing === undefined || path === undefined) return [];
      const { url, tags } = listed;
      const kind = kindOn(frontend.name, path);
      // An embed or a feed that may fail is still better than none.
      if (kind && !kind.forPrograms && tags.includes(failureTag(kind.name))) return [];
      return { ...listed, standing, kind, frontend, address: url + path, instance: { url, host: new URL(url).host } };
    }),
  );
}

/** Each step keeps those that score lowest. */
function bestOf(all: Candidate[], { frontends, prefer, fastest, stay }: Preferences): Candidate[] {
  const hasEnded = ({ frontend }: Candidate) => frontend.successor !== undefined;
  const isChosen = (one: Candidate) => frontends.includes(one.frontend.name) && one.standing !== STANDING.fallback;
  const ignoresWeight = fastest || stay !== undefined;
  const scores: ((one: Candidate, least: number) => number | boolean)[] = [
    ({ standing }) => standing !== OWN_STANDING,
    ({ standing }) => standing === STANDING.fallback,
    hasEnded,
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

/** Those that are equally fit. Never the instance that the link is on, nor one on a host in `tried`. */
export function fittest(subject: Subject, settings: Settings, tried: string[]): Candidate[] {
  const preferences = preferencesOf(settings);
  const isAllowed = (one: Candidate) =>
    one.standing === OWN_STANDING || (one.network === preferences.network && allows(preferences, one));
  const isNew = ({ instance }: Candidate) => instance.host !== subject.instance?.host && !tried.includes(instance.host);
  return bestOf(candidatesFor(subject, settings).filter(isAllowed).filter(isNew), preferences);
}

export function pick(subject: Subject, settings: Settings, tried: string[]): Candidate | undefined {
  const best = fittest(subject, settings, tried);
  if (best.length === 0) return undefined;
  const { stay } = preferencesOf(settings);
  return stay === undefined ? new Group(best).drawTwo(Math.random)[0] : homeOf(String(stay), best).member;
}
