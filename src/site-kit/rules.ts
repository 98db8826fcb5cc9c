// The site files' link shapes as rules for browser tools. A rule matches only what a listed frontend can show.
import { alternatives, hostSources, pathSources, spellings, withoutGroups } from './pattern.js';
import { BEFORE_PARAMETER, signInNames } from './sign-in.js';
import type { Shape, Site } from './site.js';
import { rewriteFor, unlessFor } from './translator.js';

/** Ends a link that must reach the original site. As a fragment, it is never sent there. */
export const ESCAPE_FRAGMENT = '#nearside-original';
/** No such host can exist, so this link leads anywhere only through a rule. */
export const TEST_HOST = 'nearside.invalid';

export type IsListed = (frontend: string) => boolean;

/** One alternative of a shape, as a tool should treat it. */
export interface Clause extends Pick<Shape, 'host' | 'path' | 'kind'> {
  /** False for links that the gateway would refuse, though a later clause fits them. */
  taken: boolean;
}

/** What a site goes by in addresses and in the extension's options. */
export const slugOf = ({ name }: Site): string =>
  name
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-') ?? '';

export const revivedHostsOf = ({ frontends }: Site): string[] =>
  frontends.flatMap(({ revivedHosts = [] }) => revivedHosts);

/** Signing in ends on a site's front page, so that is never taken over. */
function withoutFrontPage(path: string): string[] {
  const isFront = (spelling: string) => /^\/?$|^\/:(?:lang|locale)$/.test(spelling);
  return alternatives(path).flatMap((one) =>
    spellings(one).some(isFront) ? spellings(one).filter((each) => !isFront(each)) : one,
  );
}

/** A site's clauses in order. The first that fits a link decides. */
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

/** For each host, expressions for what may follow it. */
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

/** A look-ahead for the first ending that fits being a taken one. It has no `|`: "a or b" is "not (not a and not b)". */
function decision(endings: Endings): string {
  const refusals = endings.reduceRight(
    (later, { ending, taken }) => (taken ? `(?!${ending})${later}` : later && `(?!(?!${ending})(?!${later}))`),
    '',
  );
  return `(?!${refusals})`;
}

/** An expression for the start of every link that is taken over. Undefined when nothing can be served. */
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

/** One expression for each host, without `|`, and with the link as its only group. */
export const hostPatterns = (site: Site, isListed: IsListed): string[] =>
  endingsByHost(site, isListed).map(([host, endings]) => `^${leftAlone(site)}(https?://${host}${decision(endings)}.*)`);
