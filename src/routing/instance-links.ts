import type { Pool } from '../health/state/pool.js';

/** A link to a page on a known instance. */
export interface InstanceLink {
  pool: Pool;
  /** The instance's host, as the catalog spells it. */
  host: string;
  /** The path relative to the instance's address, with its query and fragment. */
  path: string;
}

type Index = Map<string, { pool: Pool; base: string }[]>;

const indexes = new WeakMap<readonly Pool[], Index>();

function indexOf(pools: readonly Pool[]): Index {
  const index: Index = new Map();
  for (const pool of pools) {
    const { instances, fallback, exclude } = pool.service;
    for (const { url, host } of [...instances, ...(fallback ? [fallback] : []), ...exclude]) {
      const base = url.slice(url.indexOf('//') + 2 + host.length);
      index.set(host, [...(index.get(host) ?? []), { pool, base }]);
    }
  }
  indexes.set(pools, index);
  return index;
}

/** The part of a link after its origin and `base`. */
export const pathBelow = ({ pathname, search, hash }: URL, base = ''): string =>
  `/${pathname.slice(base.length).replace(/^\/+/, '')}${search}${hash}`;

/** The spellings under which a link's host may be listed. */
export function hostsOf(link: URL): string[] {
  const host = link.host.replace(/\.(?=:|$)/, '');
  return host.startsWith('www.') ? [host, host.slice('www.'.length)] : [host];
}

/** Finds the instance that a link is on, among all that the catalog knows, including excluded ones and fallbacks. */
export function findInstance(pools: readonly Pool[], link: URL): InstanceLink | undefined {
  const index = indexes.get(pools) ?? indexOf(pools);
  for (const host of hostsOf(link)) {
    const under = index.get(host)?.filter(({ base }) => `${link.pathname}/`.startsWith(`${base}/`));
    const [deepest] = under?.toSorted((a, b) => b.base.length - a.base.length) ?? [];
    if (deepest) return { pool: deepest.pool, host, path: pathBelow(link, deepest.base) };
  }
  return undefined;
}
