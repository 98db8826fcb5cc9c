// A site's host patterns, in the terms of a browser's request rules.
import { escapeRegExp, hostSources, isExcept, spellings, withoutGroups } from '../../src/site-kit/pattern.js';
import type { Site } from '../../src/site-kit/site.js';
import { anyOf, sizeOf } from './size.js';

export interface Host {
  /** For `requestDomains`, which also takes every subdomain. */
  domain: string;
  /** An expression for the labels before `domain`. */
  prefix: string;
  /** Subdomains that the expression lets through, but that are the site's own. */
  excluded: string[];
}

/** Beyond this size, one expression for several hosts leaves too little room for paths. */
const MAX_PREFIXES_SIZE = 26;

const labelsOf = (domain: string): string => domain.replace(/[^.]+/g, '[^./]+').replaceAll('+.', '+\\.');

/** The parts without their reserved words, since these rules cannot look ahead. */
export function plainParts({ parts = {} }: Site): Record<string, RegExp> {
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, isExcept(part) ? part.allowed : part]));
}

/** A browser takes no wildcard for the end of a name, so each country is spelt out. */
function withCountries(spelling: string, { parts = {}, countryDomains = [] }: Site): string[] {
  if (!/:\w+$/.test(spelling)) return [spelling];
  const fits = new RegExp(`^${hostSources(spelling, parts)[0]}$`);
  return countryDomains
    .map((domain) => spelling.slice(0, spelling.indexOf(domain.replace(/\..*/, '.'))) + domain)
    .filter((host) => fits.test(host));
}

function hostOf(spelling: string, site: Site): Host {
  const [, prefix = '', part = '', domain = spelling] = /^(.*:(\w+)\.)(.*)/.exec(spelling) ?? [];
  const wildcard = site.parts?.[part];
  const [prefixSource = ''] = hostSources(prefix, plainParts(site));
  return {
    domain,
    // A counted repeat takes much room, and a longer label is no host of the site's anyway.
    prefix: withoutGroups(prefixSource).replace(/\{\d+,\d+\}/g, '+'),
    excluded: isExcept(wildcard) ? wildcard.reserved.map((word) => spelling.replace(`:${part}`, word)) : [],
  };
}

export const hostsOf = (pattern: string, site: Site): Host[] =>
  spellings(pattern)
    .flatMap((spelling) => withCountries(spelling, site))
    .map((spelling) => hostOf(spelling, site));

const pageHosts = new WeakMap<Site, Host[]>();

/** Hosts that rules act on. Media files and guesses are left out. */
export function pageHostsOf(site: Site): Host[] {
  const known = pageHosts.get(site);
  if (known) return known;
  const pages = site.shapes.filter(({ kind }) => kind !== 'media' && kind !== 'guess');
  const hosts = [...new Set(pages.map(({ host }) => host))].flatMap((host) => hostsOf(host, site));
  pageHosts.set(site, hosts);
  return hosts;
}

export const isWithin = (host: string, domain: string): boolean => host === domain || host.endsWith(`.${domain}`);

/** A pattern's hosts under their shortest domains, so that `www.` and its like need no rules of their own. */
function joined(hosts: Host[]): Host[] {
  const domains = hosts.map(({ domain }) => domain).sort((a, b) => a.length - b.length);
  const baseOf = (domain: string) => domains.find((base) => isWithin(domain, base)) ?? domain;
  const prefix = anyOf(
    hosts.map((host) => host.prefix + escapeRegExp(host.domain.slice(0, -baseOf(host.domain).length))),
  );
  if (sizeOf(prefix) > MAX_PREFIXES_SIZE) return hosts;
  // A prefix may now meet a domain that never had it, but the extension has no permission for such a host.
  const excluded = hosts.flatMap((host) => host.excluded).filter((name) => !domains.includes(name));
  return [...new Set(domains.map(baseOf))].map((domain) => ({ domain, prefix, excluded }));
}

/** With the start of an expression that, by counting labels, keeps the wrong subdomains out. Domains share it. */
export const ruleHostsOf = (pattern: string, site: Site): (Host & { source: string })[] =>
  joined(hostsOf(pattern, site)).map((host) => ({
    ...host,
    source: `^https?://${host.prefix}${labelsOf(host.domain)}`,
  }));

/** The fewest domains that hold all of a site's pages. */
export function domainsOf(site: Site): string[] {
  const domains = [...new Set(pageHostsOf(site).map(({ domain }) => domain))];
  return domains.filter((domain) => !domains.some((other) => domain.endsWith(`.${other}`)));
}
