import { setImmediate } from 'node:timers/promises';
import type { Pools } from '../../health/state/pools.js';
import { FARSIDE_HOSTS } from '../../links/farside.js';
import { sites } from '../../links/sites.js';
import { type IsListed, revivedHostsOf, slugOf } from '../../site-kit/rules.js';
import type { Site } from '../../site-kit/site.js';

/** What a set of rules covers, and where it leads. */
export interface Choice {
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

/** The form sends `chosen`, so that ticking nothing differs from not having been asked. */
export const hasChosenSites = (query: URLSearchParams): boolean => query.has('chosen') || query.has('site');

/** With no choice in `query`, every site that the gateway lists. */
export function choiceOf(pools: Pools, gateway: string, query: URLSearchParams): Choice {
  const isListed = listedIn(pools);
  const isWanted = (site: Site) => !hasChosenSites(query) || query.getAll('site').includes(slugOf(site));
  return {
    sites: sites.filter((site) => isWanted(site) && site.frontends.some(({ name }) => isListed(name))),
    hop: query.has('hop'),
    gateway,
    isListed,
  };
}

/** A rule for a host that has since become the gateway's, or an instance's, would loop. */
const stillClosed = (hosts: readonly string[], pools: Pools, { gateway }: Choice): string[] =>
  pools.unlisted(hosts).filter((host) => host !== new URL(gateway).hostname);

export const farsideHostsFor = (pools: Pools, choice: Choice): string[] => stillClosed(FARSIDE_HOSTS, pools, choice);

export const revivedHostsFor = (pools: Pools, choice: Choice): string[] =>
  stillClosed(choice.sites.flatMap(revivedHostsOf), pools, choice);

/** What goes in front of a link. */
export const prefixOf = ({ gateway, hop }: Choice): string => `${gateway}/${hop ? '_/' : ''}`;

/**
 * Gives the function that does `work` for each chosen site. A result is kept while the same frontends of its site are
 * listed, and redirects get a turn after each new one.
 */
export function perSite<Value>(
  work: (site: Site, isListed: IsListed) => Value[],
): (choice: Choice) => Promise<Value[]> {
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
