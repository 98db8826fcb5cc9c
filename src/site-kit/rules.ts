// Turns the site files' link shapes into rules for Redirector, Kagi and our extension. A rule matches only links that a
// frontend on the gateway's list can show.
import { alternatives, hostSources, pathSources, spellings, withoutGroups } from './pattern.js';
import { BEFORE_PARAMETER, signInNames } from './sign-in.js';
import type { Shape, Site } from './site.js';
import { rewriteFor, unlessFor } from './translator.js';

/** Marks a link that should reach the original site, past any rule. Browsers do not send a fragment to the site. */
export const ESCAPE_FRAGMENT = '#nearside-original';
/**
 * The host of the set-up page's test link. It cannot exist (RFC 2606), so the link works only if a rule redirects it.
 */
export const TEST_HOST = 'nearside.invalid';

/** Whether a gateway has any instance of a frontend. */
export type IsListed = (frontend: string) => boolean;

export const hasListedFrontend = ({ frontends }: Site, isListed: IsListed): boolean =>
  frontends.some(({ name }) => isListed(name));

/** One alternative of a shape, and whether a browser rule should redirect it. */
export interface Clause extends Pick<Shape, 'host' | 'path' | 'kind'> {
  /** False for links that the gateway would refuse. Such a clause keeps a later, wider one from taking them. */
  taken: boolean;
}

/** A site's name as it is written in addresses and in the extension's options, such as `x-twitter`. */
export const slugOf = ({ name }: Site): string =>
  name
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-') ?? '';

export const revivedHostsOf = ({ frontends }: Site): string[] =>
  frontends.flatMap(({ revivedHosts = [] }) => revivedHosts);

/** Removes the front page from a pattern. Signing in often ends there, and redirecting it would break that. */
function withoutFrontPage(path: string): string[] {
  const isFront = (spelling: string) => /^\/?$|^\/:(?:lang|locale)$/.test(spelling);
  return alternatives(path).flatMap((one) =>
    spellings(one).some(isFront) ? spellings(one).filter((each) => !isFront(each)) : one,
  );
}

/** A site's clauses in order. The first one that fits a link decides. */
export function clausesOf(site: Site, isListed: IsListed): Clause[] {
  const listed = site.frontends.filter(({ name }) => isListed(name));
  const clauses = site.shapes.flatMap((shape): Clause[] => {
    const { host, kind } = shape;
    const able = kind === 'guess' ? [] : listed.filter((frontend) => rewriteFor(shape, frontend));
    const [first] = able;
    const defeatAll = first
      ? unlessFor(shape, first).filter((name) => able.every((one) => unlessFor(shape, one).includes(name)))
      : [];
    return (kind === 'home' ? alternatives(shape.path) : withoutFrontPage(shape.path)).flatMap((path) => [
      ...defeatAll.map((name) => ({
        host,
        kind,
        path: `${path}${path.includes('?') ? '&' : '?'}${name}=:value`,
        taken: false,
      })),
      { host, kind, path, taken: first !== undefined },
    ]);
  });
  return clauses.slice(0, clauses.findLastIndex(({ taken }) => taken) + 1);
}

type Endings = { ending: string; taken: boolean }[];

/** For each of a site's hosts, expressions for the paths and queries that may follow it. */
function endingsByHost(site: Site, isListed: IsListed): [host: string, Endings][] {
  const { parts = {} } = site;
  const byHost = new Map<string, Endings>();
  for (const { host: hosts, path: pattern, taken } of clausesOf(site, isListed)) {
    const endings = pathSources(pattern, parts).map(({ path, query }) => {
      const required = query.map(([name, value]) => `(?=[^#]*[?&]${name}=${value}(?![^?&#]))`);
      return { ending: withoutGroups(`${path}(?![^?#])${required.join('')}`), taken };
    });
    for (const host of hostSources(hosts, parts).map(withoutGroups))
      byHost.set(host, [...(byHost.get(host) ?? []), ...endings]);
  }
  return [...byHost].filter(([, endings]) => endings.some(({ taken }) => taken));
}

/**
 * A look-ahead that succeeds if the first ending to fit is one that is taken. Kagi rules cannot contain `|`, so "a or
 * b" is written as "not (not a and not b)".
 */
function decision(endings: Endings): string {
  const refusals = endings.reduceRight(
    (later, { ending, taken }) => (taken ? `(?!${ending})${later}` : later && `(?!(?!${ending})(?!${later}))`),
    '',
  );
  return `(?!${refusals})`;
}

/**
 * An expression for the start of every link that should be redirected. Undefined if no listed frontend serves the site.
 */
export function sitePattern(site: Site, isListed: IsListed): string | undefined {
  const hostsByDecision = new Map<string, string[]>();
  for (const [host, endings] of endingsByHost(site, isListed)) {
    const decided = decision(endings);
    hostsByDecision.set(decided, [...(hostsByDecision.get(decided) ?? []), host]);
  }
  const choices = [...hostsByDecision].map(([decided, hosts]) => `(?:${hosts.join('|')})${decided}`);
  const noSignIn = `(?!.*${BEFORE_PARAMETER}(?:${signInNames(site.leftover).join('|')})=)`;
  return choices.length > 0 ? `https?://${noSignIn}(?:${choices.join('|')})` : undefined;
}

const leftAlone = ({ leftover }: Site): string =>
  [ESCAPE_FRAGMENT, ...signInNames(leftover).map((name) => `${BEFORE_PARAMETER}${name}=`)]
    .map((mark) => `(?!.*${mark})`)
    .join('');

/** Kagi's rules: one expression for each host, without `|`, that captures the whole link. */
export const hostPatterns = (site: Site, isListed: IsListed): string[] =>
  endingsByHost(site, isListed).map(([host, endings]) => `^${leftAlone(site)}(https?://${host}${decision(endings)}.*)`);
