// Translates a site's host patterns into the terms of the browser's declarativeNetRequest rules.
import { escapeRegExp, hostSources, isExcept, spellings, withoutGroups } from '../../src/site-kit/pattern.js';
import type { Site } from '../../src/site-kit/site.js';
import { compactAlternation, sizeOf } from './size.js';

export interface Host {
  /** The value for `requestDomains`, which also matches every subdomain. */
  domain: string;
  /** An expression for the labels before `domain`. */
  prefix: string;
  /** Subdomains that fit the expression but are the site's own, and so must not be redirected. */
  excluded: string[];
}

/** If the expression for several hosts is larger than this, it leaves too little room for paths (see size.ts). */
const MAX_PREFIXES_SIZE = 26;

const labelsOf = (domain: string): string => domain.replace(/[^.]+/g, '[^./]+').replaceAll('+.', '+\\.');

/** A site's parts without their reserved words, because the browser's rules cannot use look-aheads. */
export function plainParts({ parts = {} }: Site): Record<string, RegExp> {
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, isExcept(part) ? part.allowed : part]));
}

/** Permissions cannot have a wildcard at the end of a host name, so each country's domain is listed. */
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
    // A counted repeat takes much room in a rule. `+` is harmless, since the site has no hosts with longer labels.
    prefix: withoutGroups(prefixSource).replace(/\{\d+,\d+\}/g, '+'),
    excluded: isExcept(wildcard) ? wildcard.reserved.map((word) => spelling.replace(`:${part}`, word)) : [],
  };
}

export const hostsOf = (pattern: string, site: Site): Host[] =>
  spellings(pattern)
    .flatMap((spelling) => withCountries(spelling, site))
    .map((spelling) => hostOf(spelling, site));

const pageHosts = new WeakMap<Site, Host[]>();

/** The hosts that rules act on. Those that serve only media files or guesses are left out. */
export function pageHostsOf(site: Site): Host[] {
  const known = pageHosts.get(site);
  if (known) return known;
  const pages = site.shapes.filter(({ kind }) => kind !== 'media' && kind !== 'guess');
  const hosts = [...new Set(pages.map(({ host }) => host))].flatMap((host) => hostsOf(host, site));
  pageHosts.set(site, hosts);
  return hosts;
}

export const isWithin = (host: string, domain: string): boolean => host === domain || host.endsWith(`.${domain}`);

/** Groups a pattern's hosts under their shortest domains, so that `www.` and the like need no rules of their own. */
function joined(hosts: Host[]): Host[] {
  const domains = hosts.map(({ domain }) => domain).sort((a, b) => a.length - b.length);
  const baseOf = (domain: string) => domains.find((base) => isWithin(domain, base)) ?? domain;
  const prefix = compactAlternation(
    hosts.map((host) => host.prefix + escapeRegExp(host.domain.slice(0, -baseOf(host.domain).length))),
  );
  if (sizeOf(prefix) > MAX_PREFIXES_SIZE) return hosts;
  // Joining can pair a prefix with a domain that never had it. That is harmless, as we have no permission for such a
  // host.
  const excluded = hosts.flatMap((host) => host.excluded).filter((name) => !domains.includes(name));
  return [...new Set(domains.map(baseOf))].map((domain) => ({ domain, prefix, excluded }));
}

/**
 * A pattern's hosts, each with the start of its expression. That counts labels and does not spell the domain out, so
 * that several domains can share one rule.
 */
export const ruleHostsOf = (pattern: string, site: Site): (Host & { source: string })[] =>
  joined(hostsOf(pattern, site)).map((host) => ({
    ...host,
    source: `^https?://${host.prefix}${labelsOf(host.domain)}`,
  }));

/** The fewest domains that cover all of a site's pages. */
export function domainsOf(site: Site): string[] {
  const domains = [...new Set(pageHostsOf(site).map(({ domain }) => domain))];
  return domains.filter((domain) => !domains.some((other) => domain.endsWith(`.${other}`)));
}
