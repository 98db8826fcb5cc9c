// The gateway's order of choice, on the list that it last gave.

import type { ListedInstance } from '../../src/routing/extension-listing.js';
import { Group, leastReliableWeight } from '../../src/routing/group.js';
import { homeOf } from '../../src/routing/home.js';
import { allows, type Preferences } from '../../src/routing/preferences.js';
import { EMBEDS, failureTag, kindAt } from '../../src/site-kit/kinds.js';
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
  /** It is known to fail this kind of page. */
  fails: boolean;
}

/** The last standing of those that work. */
const GUARDED = 1;

function candidatesFor({ site, paths }: Subject, settings: Settings): Candidate[] {
  return site.frontends.flatMap((frontend) => {
    const path = paths.get(frontend.name);
    if (path === undefined) return [];
    const kind = kindAt([EMBEDS, ...frontend.check.kinds], path);
    return instancesOf(frontend.name, settings).flatMap(({ standing, ...listed }) => {
      const { url, tags } = listed;
      const fails = kind !== undefined && tags.includes(failureTag(kind.name));
      // An embed that may fail is still better than none.
      if (standing === undefined || (fails && kind !== EMBEDS)) return [];
      return { ...listed, standing, fails, frontend, address: url + path, instance: { url, host: new URL(url).host } };
    });
  });
}

/** Each step keeps those that score lowest. */
function bestOf(all: Candidate[], { frontends, prefer, fastest, stay }: Preferences): Candidate[] {
  const ignoresWeight = fastest || stay !== undefined;
  const scores: ((one: Candidate, least: number) => number | boolean)[] = [
    ({ standing }) => standing !== OWN_STANDING,
    ({ frontend }) => frontend.successor !== undefined,
    ({ standing }) => standing > GUARDED,
    ({ fails }) => fails,
    ({ frontend }) => !frontends.includes(frontend.name),
    ({ instance }) => !prefer.includes(instance.host),
    ({ standing }) => standing,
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

/** Never the instance that the link is on, nor one on a host in `tried`. */
export function pick(subject: Subject, settings: Settings, tried: string[]): Candidate | undefined {
  const preferences = preferencesOf(settings);
  const isAllowed = (one: Candidate) =>
    one.standing === OWN_STANDING || (one.network === preferences.network && allows(preferences, one));
  const isNew = ({ instance }: Candidate) => instance.host !== subject.instance?.host && !tried.includes(instance.host);
  const best = bestOf(candidatesFor(subject, settings).filter(isAllowed).filter(isNew), preferences);
  if (best.length === 0) return undefined;
  if (preferences.stay !== undefined) return homeOf(String(preferences.stay), best).member;
  return new Group(best).drawTwo(Math.random)[0];
}
