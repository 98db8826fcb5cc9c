// Works out from the text of a request which services could answer it, and at which paths.
import { nearest } from '../common/nearest.js';
import type { Pool } from '../health/state/pool.js';
import type { Pools } from '../health/state/pools.js';
import { behindFarside } from '../links/farside.js';
import {
  frontendFormerlyOn,
  frontendNamed,
  frontendsWithSamePath,
  type KnownFrontend,
  type Translation,
  translateCustomDomain,
  translateKnown,
  translatePath,
} from '../links/translate.js';
import { hasScheme, parseLink } from '../site-kit/link.js';
import type { Site } from '../site-kit/site.js';
import { accountOwnerOf, isAccountPath } from './account-paths.js';
import { findInstance, hostsOf, pathBelow } from './instance-links.js';
import { DEFAULTS } from './preferences.js';
import type { Refusal } from './refusal.js';
import { readVisit } from './visit.js';

/** A service, and the path at which it shows what was asked for. */
export interface Route {
  pool: Pool;
  path: string;
}

/** What a request asks for, and the services that can show it. */
export interface Lookup {
  site?: Site;
  /** The route on the service that the request named, if it named one. */
  named?: Route;
  /** The routes on all other services. This is a function because they are seldom needed when a service is named. */
  others(): Route[];
  /** The same content on the original site, if it has such a page. */
  translation(): Translation | undefined;
  /** If the link was to an instance, that instance's host. The visitor wants a different one. */
  cameFrom?: string;
  /** The request comes from a program, which can neither pass a bot wall nor run a page's scripts. */
  fromProgram?: boolean;
}

/** What the name in a route means: a service in the services file, a frontend that we know, or both. */
interface Name {
  listed?: Pool;
  frontend?: KnownFrontend;
}

interface Context {
  pools: Pools;
  hasBody: boolean;
  /** How many more nested Farside links may be opened. */
  layersLeft: number;
}

const MAX_LAYERS = 4;

/** The link to offer on the original site: the same content if it is known, and otherwise the front page. */
export const originalOf = ({ site, translation }: Pick<Lookup, 'site' | 'translation'>): URL | undefined =>
  translation()?.link ?? (site && new URL(site.home));

function routesFor(pools: Pools, paths: Iterable<[frontend: string, path: string]>, fragment = ''): Route[] {
  const routes: Route[] = [];
  for (const [name, path] of paths) {
    const pool = pools.named(name);
    if (pool && !routes.some((route) => route.pool === pool)) routes.push({ pool, path: path + fragment });
  }
  return routes;
}

/** Puts the service that the visitor named first, if it can show the content. */
function preferring(pools: Pools, lookup: Lookup, { listed, frontend }: Name): Lookup {
  const pool = listed ?? pools.named(frontend?.successor ?? '');
  if (!pool || lookup.named?.pool === pool) return lookup;
  const routes = [...(lookup.named ? [lookup.named] : []), ...lookup.others()];
  const named = routes.find((route) => route.pool === pool);
  return named ? { ...lookup, named, others: () => routes.filter((route) => route !== named) } : lookup;
}

function lookUpPath({ pools, hasBody }: Context, { listed, frontend }: Name, path: string): Lookup | Refusal {
  if (!frontend) return { named: listed && { pool: listed, path }, others: () => [], translation: () => undefined };
  if (isAccountPath(frontend, path)) return { refusal: 'account-path', frontend };
  const { site } = frontend;
  const fragmentAt = path.includes('#') ? path.indexOf('#') : path.length;
  const translation = () => translatePath(frontend.name, path.slice(0, fragmentAt));
  const everyRoute = (): Route[] => {
    const withSamePath = new Map(frontendsWithSamePath(frontend, path).map((name) => [name, path]));
    const unchanged = routesFor(pools, withSamePath);
    // A request's body is written for one frontend's form, so it can go only to frontends with the same paths.
    if (hasBody) return unchanged;
    const translated = routesFor(pools, translation()?.paths ?? [], path.slice(fragmentAt));
    return [...unchanged, ...translated.filter(({ pool }) => !unchanged.some((route) => route.pool === pool))];
  };
  const besides = (named: Route): Lookup => ({
    site,
    named,
    others: () => everyRoute().filter(({ pool }) => pool !== named.pool),
    translation,
  });
  if (listed) return besides({ pool: listed, path });

  const routes = everyRoute();
  const successor = pools.named(frontend.successor ?? '');
  if (successor) return besides(routes.find(({ pool }) => pool === successor) ?? { pool: successor, path });
  if (routes.length > 0) return { site, others: () => routes, translation };
  return { refusal: 'not-listed', frontend, link: translation()?.link };
}

/** Looks up a link to an instance, so that the same page can be opened on another. */
function lookUpOnAnotherInstance(context: Context, name: Name, path: string, cameFrom: string): Lookup | Refusal {
  const owner = accountOwnerOf(path);
  if (owner) return { refusal: 'account-path', frontend: owner };
  const lookup = lookUpPath(context, name, path);
  return 'refusal' in lookup ? lookup : { ...lookup, cameFrom };
}

function lookUpTranslated({ pools }: Context, translation: Translation): Lookup | Refusal {
  const { link, site, paths } = translation;
  const routes = routesFor(pools, paths, link.hash);
  if (routes.length === 0) return { refusal: 'unsupported-link', link, site, showable: paths.size > 0 };
  return { site, others: () => routes, translation: () => translation };
}

/**
 * Looks up a link whose host is no original site. It may be Farside, a known or former instance, a publisher's own
 * domain, or an unknown instance of the frontend that the visitor named. These are tried in that order.
 */
function lookUpOtherHost(context: Context, link: URL, name: Name | undefined): Lookup | Refusal {
  const { pools, layersLeft } = context;
  const behind = layersLeft > 0 ? behindFarside(link.href) : undefined;
  if (behind !== undefined) {
    const visit = readVisit(behind, DEFAULTS);
    return 'refusal' in visit ? visit : lookUpText({ ...context, layersLeft: layersLeft - 1 }, visit.text);
  }
  const instance = findInstance(pools.all, link);
  if (instance) {
    const { pool, path, host } = instance;
    return lookUpOnAnotherInstance(context, { listed: pool, frontend: pool.service.frontend }, path, host);
  }
  const former = hostsOf(link).map(frontendFormerlyOn).find(Boolean);
  if (former)
    return lookUpOnAnotherInstance(
      context,
      { listed: pools.named(former.name), frontend: former },
      pathBelow(link),
      link.host,
    );
  const published = translateCustomDomain(link, name?.frontend?.name);
  if (published) return lookUpTranslated(context, published);
  return name
    ? lookUpOnAnotherInstance(context, name, pathBelow(link), link.host)
    : { refusal: 'unsupported-link', link, showable: false };
}

function lookUpLink(context: Context, link: URL, name?: Name): Lookup | Refusal {
  const translation = translateKnown(link, name?.frontend?.name);
  // A link inside a wrapper could be to any site, so it is never assumed to be an instance of the named frontend.
  const nameOfHost = translation.link === link ? name : undefined;
  const lookup = translation.site
    ? lookUpTranslated(context, translation)
    : lookUpOtherHost(context, translation.link, nameOfHost);
  return name && !('refusal' in lookup) ? preferring(context.pools, lookup, name) : lookup;
}

function lookUpText(context: Context, text: string): Lookup | Refusal {
  const { pools } = context;
  const nameEnd = text.search(/[/?#]|$/);
  const word = text.slice(0, nameEnd).toLowerCase();
  const listed = pools.named(word);
  const frontend = listed ? listed.service.frontend : frontendNamed(word);
  if (!listed && !frontend) {
    const link = parseLink(text);
    if (link) return lookUpLink(context, link);
    const meant = nearest(word, pools.names);
    return { refusal: 'unknown-name', text, suggestion: meant && meant + text.slice(nameEnd) };
  }
  const rest = text.slice(nameEnd).replace(/^\/+/, '');
  const link = frontend && hasScheme(rest) ? parseLink(rest) : undefined;
  return link ? lookUpLink(context, link, { listed, frontend }) : lookUpPath(context, { listed, frontend }, `/${rest}`);
}

/** Looks up a request. `text` is `service/path` or a link, in ASCII and without a leading slash. */
export const lookUp = (pools: Pools, text: string, hasBody: boolean): Lookup | Refusal =>
  lookUpText({ pools, hasBody, layersLeft: MAX_LAYERS }, text);
