import { setImmediate } from 'node:timers/promises';
import type { Pools } from '../../health/state/pools.js';
import { FARSIDE_HOSTS } from '../../links/farside.js';
import { sites } from '../../links/sites.js';
import { hasListedFrontend, type IsListed, revivedHostsOf, slugOf } from '../../site-kit/rules.js';
import type { Site } from '../../site-kit/site.js';

/** The visitor's choice of which sites their browser rules cover, and where the rules lead. */
export interface RuleChoice {
  sites: Site[];
  hop: boolean;
  /** The gateway's address, without a final slash. */
  gateway: string;
  isListed: IsListed;
}

export const listedIn =
  (pools: Pools): IsListed =>
  (frontend) => {
    const pool = pools.named(frontend);
    return pool !== undefined && (pool.members.length > 0 || pool.fallback !== undefined);
  };

/** The form always sends `chosen`, so that ticking no site can be told from a request that did not use the form. */
export const hasChosenSites = (query: URLSearchParams): boolean => query.has('chosen') || query.has('site');

/** Reads the choice from a query. If it has none, every site that the gateway lists is chosen. */
export function choiceOf(pools: Pools, gateway: string, query: URLSearchParams): RuleChoice {
  const isListed = listedIn(pools);
  const isWanted = (site: Site) => !hasChosenSites(query) || query.getAll('site').includes(slugOf(site));
  return {
    sites: sites.filter((site) => isWanted(site) && hasListedFrontend(site, isListed)),
    hop: query.has('hop'),
    gateway,
    isListed,
  };
}

/** Leaves out hosts that have since become this gateway or an instance, because a rule for them would loop. */
const stillClosed = (hosts: readonly string[], pools: Pools, { gateway }: RuleChoice): string[] =>
  pools.unlisted(hosts).filter((host) => host !== new URL(gateway).hostname);

export const farsideHostsFor = (pools: Pools, choice: RuleChoice): string[] =>
  stillClosed(FARSIDE_HOSTS, pools, choice);

export const revivedHostsFor = (pools: Pools, choice: RuleChoice): string[] =>
  stillClosed(choice.sites.flatMap(revivedHostsOf), pools, choice);

/** The text that a rule puts in front of a link. */
export const prefixOf = ({ gateway, hop }: RuleChoice): string => `${gateway}/${hop ? '_/' : ''}`;

/**
 * Returns a function that does `work` for each chosen site. Results are cached while the site's listed frontends stay
 * the same. After each new one, waiting redirects get a turn.
 */
export function perSite<Value>(
  work: (site: Site, isListed: IsListed) => Value[],
): (choice: RuleChoice) => Promise<Value[]> {
  const known = new Map<Site, { listed: string; values: Value[] }>();
  return async ({ sites, isListed }) => {
    const all: Value[] = [];
    for (const site of sites) {
      const listed = site.frontends.map(({ name }) => isListed(name)).join();
      let last = known.get(site);
      if (last?.listed !== listed) {
        last = { listed, values: work(site, isListed) };
        known.set(site, last);
        await setImmediate();
      }
      all.push(...last.values);
    }
    return all;
  };
}
