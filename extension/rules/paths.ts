// Turns a site's clauses into expressions for what follows the host. The browser's rules cannot use look-aheads, so
// both the order of clauses and reserved words are expressed as priorities.
import { escapeRegExp, GROUP, isExcept, pathSources, spellings, withoutGroups } from '../../src/site-kit/pattern.js';
import type { Clause } from '../../src/site-kit/rules.js';
import type { Site } from '../../src/site-kit/site.js';
import { hostsOf, plainParts } from './hosts.js';

/** A rule for paths that consist of `start`, one of `choices`, and `end`. */
export interface PathRule {
  host: string;
  taken: boolean;
  priority: number;
  start: string;
  choices: string[];
  end: string;
}

/** The lowest priority of ordinary clauses. It is above all those that are given to clauses with reserved words. */
const ORDERED = 50;
const NEXT_PARAMETER = '(?:[^#]*&)?';
// Expressions match to the end of the link, since Chromium keeps the unmatched rest in a redirect and Firefox drops it.
const AFTER_PATH = '/?(?:[?#].*)?$';
const AFTER_QUERY = '(?:[?&#].*)?$';
const AFTER_WORD = '(?:[/?&#]|$)';

/**
 * The expressions for one alternative: one for each order of its required parameters, of which there are at most two.
 */
function sourcesOf(pattern: string, site: Site): string[] {
  return pathSources(pattern, plainParts(site)).flatMap(({ path, query }) => {
    if (query.length === 0) return path.slice(0, -'/?'.length);
    const pairs = query.map(([name, value]) => `${NEXT_PARAMETER}${name}=${value}`);
    return [...new Set([pairs, pairs.toReversed()].map((order) => `${path}\\?${order.join('&')}`))];
  });
}

/**
 * Rules that allow reserved words. Each ranks just above the clause that reserves it, and below those with longer
 * paths.
 */
function reservationsIn(host: string, source: string, { parts = {} }: Site): PathRule[] {
  return [...source.matchAll(GROUP)].flatMap(({ 1: name = '', index }) => {
    const part = parts[name];
    if (!isExcept(part)) return [];
    const start = withoutGroups(source.slice(0, index));
    const depth = start.replace(/\[.*?\]/g, '').split('/').length;
    return {
      host,
      taken: false,
      priority: 2 * depth,
      start,
      choices: part.reserved.map(escapeRegExp),
      end: AFTER_WORD,
    };
  });
}

function rulesOf({ host, path, taken }: Clause, priority: number, site: Site): PathRule[] {
  const ruleFor = (source: string, priority: number): PathRule => {
    const end = path.includes('?') ? AFTER_QUERY : AFTER_PATH;
    return { host, taken, priority, start: '', choices: [withoutGroups(source)], end };
  };
  const reserves = taken && path.match(/(?<=:)\w+/g)?.some((name) => isExcept(site.parts?.[name]));
  if (!reserves) return sourcesOf(path, site).map((source) => ruleFor(source, priority));
  // Optional pieces are expanded, because a word may be reserved only in one of them.
  return spellings(path)
    .flatMap((spelling) => sourcesOf(spelling, site))
    .flatMap((source) => {
      const reservations = reservationsIn(host, source, site);
      const [first] = reservations;
      return [ruleFor(source, first ? first.priority - 1 : priority), ...reservations];
    });
}

/** Rules whose priorities make the first clause that fits a link decide, as it does in the gateway. */
export function pathRules(clauses: Clause[], site: Site): PathRule[] {
  const ranked: { clause: Clause; priority: number; domains: string[] }[] = [];
  for (const clause of clauses.toReversed()) {
    const domains = hostsOf(clause.host, site).map(({ domain }) => domain);
    const rivals = ranked.filter(
      (later) => later.clause.taken !== clause.taken && later.domains.some((domain) => domains.includes(domain)),
    );
    // A link that is not to be redirected needs a rule only if a later clause would redirect it.
    if (!clause.taken && rivals.length === 0) continue;
    // A clause needs no rule either if a later one takes the same links with fewer required parameters.
    const isCovered = ranked.some(
      ({ clause: later }) => later.host === clause.host && clause.path.startsWith(`${later.path}&`),
    );
    if (isCovered && rivals.length === 0) continue;
    ranked.push({ clause, domains, priority: Math.max(ORDERED, ...rivals.map(({ priority }) => priority + 1)) });
  }
  return ranked.flatMap(({ clause, priority }) => rulesOf(clause, priority, site));
}
