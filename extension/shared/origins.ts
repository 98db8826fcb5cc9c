// The hosts that the extension needs permission for, as match patterns.
import { FARSIDE_HOSTS } from '../../src/links/farside.js';
import { revivedHostsOf, TEST_HOST } from '../../src/site-kit/rules.js';
import type { Site } from '../../src/site-kit/site.js';
import { isWithin, pageHostsOf } from '../rules/hosts.js';

export const originFor = (host: string): string => `*://${host}/*`;

export const EVERY_HOST: string = originFor('*');
export const ALWAYS_NEEDED: string[] = [...FARSIDE_HOSTS, TEST_HOST].map(originFor);

/** The origins that a site needs permission for, which are only those whose links are redirected. */
export function originsOf(site: Site): string[] {
  const hosts = pageHostsOf(site);
  const wildcards = hosts.filter(({ prefix }) => prefix !== '').map(({ domain }) => domain);
  const fixed = hosts.map(({ domain }) => domain).filter((host) => !wildcards.some((domain) => isWithin(host, domain)));
  const outermost = wildcards.filter((host) => !wildcards.some((domain) => host.endsWith(`.${domain}`)));
  return [...new Set([...outermost.map((domain) => `*.${domain}`), ...fixed, ...revivedHostsOf(site)])].map(originFor);
}
