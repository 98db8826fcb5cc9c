// The instances that the extension knows: the visitor's own, and the gateway's as last listed.

import { frontends } from '../../src/links/sites.js';
import type { ListedInstance } from '../../src/routing/extension-listing.js';
import type { Site } from '../../src/site-kit/site.js';
import type { Settings } from './settings.js';

/** Ahead of all that a gateway lists. */
export const OWN_STANDING = -1;

export function instancesOf(frontend: string, { listing, own }: Settings): ListedInstance[] {
  const listed = listing?.instances?.[frontend] ?? [];
  const url = own[frontend];
  if (!url) return listed;
  return [{ url, network: 'clearnet', status: 'up', standing: OWN_STANDING, weight: 1, tags: [] }, ...listed];
}

/** Rules take no IPv6 literal. */
export const instanceHostsOf = (site: Site, settings: Settings): string[] =>
  site.frontends
    .flatMap(({ name }) => instancesOf(name, settings))
    .map(({ url }) => new URL(url).hostname)
    .filter((host) => !host.startsWith('['));

/** The frontend that a link is on, and its instance's base path. Instances may share a host. */
export function instanceAt(link: URL, settings: Settings): { frontend: string; base: string } | undefined {
  const onHost = frontends.flatMap(({ name }) =>
    instancesOf(name, settings)
      .map(({ url }) => new URL(url))
      .filter(({ host }) => host === link.host)
      .map(({ pathname }) => ({ frontend: name, base: pathname.replace(/\/$/, '') })),
  );
  const under = onHost.filter(({ base }) => `${link.pathname}/`.startsWith(`${base}/`));
  return under.sort((a, b) => b.base.length - a.base.length)[0];
}
