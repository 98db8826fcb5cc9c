// An original site with its services. Our pages group by site, because that is what visitors know. A service that is no
// known frontend gets a section of its own.
import type { Pool } from '../../health/state/pool.js';
import type { Pools } from '../../health/state/pools.js';
import { byName, sites } from '../../links/sites.js';
import { slugOf } from '../../site-kit/rules.js';
import type { Site } from '../../site-kit/site.js';

export interface Section {
  slug: string;
  name: string;
  site?: Site;
  pools: Pool[];
  /** The words to search in: the site's name, its frontends and its hosts, in lower case. */
  keywords: string;
}

export const titleOf = ({ service }: Pool): string => service.frontend?.title ?? service.type;

const HOSTS = new Map(
  sites.map((site) => {
    const links = Object.entries(site.examples).flatMap(([link, paths]) => (paths ? new URL(link) : []));
    return [site, [...new Set(links.map(({ host }) => host.split('.').slice(-2).join('.')))]];
  }),
);

function sectionOf(slug: string, name: string, pools: Pool[], site?: Site): Section {
  const names = pools.flatMap((pool) => [pool.service.type, titleOf(pool)]);
  const hosts = site ? (HOSTS.get(site) ?? []) : [];
  const words = new Set([name, ...names, ...hosts].map((word) => word.toLowerCase()));
  return { slug, name, site, pools, keywords: [...words].join(' ') };
}

export function sectionsOf({ all }: Pools): Section[] {
  const poolsOf = ({ frontends }: Site) =>
    all.filter(({ service }) => frontends.some(({ name }) => name === service.frontend?.name));
  const known = sites.map((site) => sectionOf(slugOf(site), site.name, poolsOf(site), site));
  const unknown = all
    .filter(({ service }) => !service.frontend)
    .map((pool) => sectionOf(pool.service.type, pool.service.type, [pool]));
  return [...known.filter(({ pools }) => pools.length > 0), ...unknown].sort(byName);
}

/** Normalises the text from a search box. */
export const searchText = (typed: string | null): string => typed?.trim().toLowerCase().slice(0, 100) ?? '';

/** The rows on one page. Drawing more than this would hold up redirects. */
const PAGE_ROWS = 100;

/** One page of a long list. `link` gives the query of another page. */
export function paged<Row>(
  rows: Row[],
  query: URLSearchParams,
): { rows: Row[]; number: number; count: number; link(page: number): string } {
  const count = Math.max(Math.ceil(rows.length / PAGE_ROWS), 1);
  const number = Math.min(Math.max(Number.parseInt(query.get('page') ?? '', 10) || 1, 1), count);
  const kept = [...query].filter(([name]) => ['site', 'filter'].includes(name));
  const link = (page: number) => `?${new URLSearchParams([...kept, ['page', String(page)]])}`;
  return { rows: rows.slice((number - 1) * PAGE_ROWS, number * PAGE_ROWS), number, count, link };
}
