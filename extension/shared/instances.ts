// The instances that the extension knows: the visitor's own, and those on the gateway's last list.

import { frontends } from '../../src/links/sites.js';
import type { ListedInstance } from '../../src/routing/extension-listing.js';
import type { Site } from '../../src/site-kit/site.js';
import type { Settings } from './settings.js';

/** The visitor's own instance comes before every group that a gateway lists. */
export const OWN_STANDING = -1;

export function instancesOf(frontend: string, { listing, own }: Settings): ListedInstance[] {
  const listed = listing?.instances?.[frontend] ?? [];
  const url = own[frontend];
  if (!url) return listed;
  return [{ url, network: 'clearnet', status: 'up', standing: OWN_STANDING, weight: 1, tags: [] }, ...listed];
}

/** The hosts of a site's instances. IPv6 addresses are left out, because the browser's rules do not accept them. */
export const instanceHostsOf = (site: Site, settings: Settings): string[] =>
  site.frontends
    .flatMap(({ name }) => instancesOf(name, settings))
    .map(({ url }) => new URL(url).hostname)
    .filter((host) => !host.startsWith('['));

/** The frontend that a link is on, and its instance's base path. Several instances may share a host. */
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
