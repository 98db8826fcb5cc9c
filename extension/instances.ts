// The instances that the extension knows: the gateway's, as last listed.
import type { ListedInstance } from '../src/routing/listing.js';
import type { Site } from '../src/sites/kit/site.js';
import type { Settings } from './settings.js';

export const instancesOf = (frontend: string, { listing }: Settings): ListedInstance[] =>
  listing?.instances?.[frontend] ?? [];

/** Rules take no IPv6 literal. */
export const instanceHostsOf = (site: Site, settings: Settings): string[] =>
  site.frontends
    .flatMap(({ name }) => instancesOf(name, settings))
    .map(({ url }) => new URL(url).hostname)
    .filter((host) => !host.startsWith('['));
