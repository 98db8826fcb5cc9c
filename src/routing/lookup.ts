// From the text of a request to the services that could answer it.
import { nearest } from '../common/nearest.js';
import type { Pool } from '../health/state/pool.js';
import type { Pools } from '../health/state/pools.js';
import { behindFarside } from '../links/farside.js';
import {
  type Software,
  softwareFormerlyOn,
  softwareNamed,
  type Translation,
  translateCustomDomain,
  translateKnown,
  translatePath,
  twinsOf,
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

/** What a request is for, and where that can be seen. */
export interface Lookup {
  site?: Site;
  /** On the service that the request named, if any. */
  named?: Route;
  /** On every other service. A function, since a named service seldom needs them. */
  others(): Route[];
  /** The same content on the original site, where there is such a page. */
  translation(): Translation | undefined;
  /** The host of the instance that the link was on. The visitor wants another. */
  cameFrom?: string;
  /** The request is a program's, which can neither pass a wall nor run a page's scripts. */
  fromProgram?: boolean;
}

/** A name in a route: a listed service, software that we know, or both. */
interface Name {
  listed?: Pool;
  software?: Software;
}

interface Context {
  pools: Pools;
  hasBody: boolean;
  /** How many more links to Farside may be opened. */
  layersLeft: number;
}

const MAX_LAYERS = 4;

/** What to offer on the original site: the same content, or else its front page. */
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

/** With the service that `name` stands for put first, if it can show the content. */
function preferring(pools: Pools, lookup: Lookup, { listed, software }: Name): Lookup {
  const pool = listed ?? pools.named(software?.frontend.successor ?? '');
  if (!pool || lookup.named?.pool === pool) return lookup;
  const routes = [...(lookup.named ? [lookup.named] : []), ...lookup.others()];
  const named = routes.find((route) => route.pool === pool);
  return named ? { ...lookup, named, others: () => routes.filter((route) => route !== named) } : lookup;
}

function lookUpPath({ pools, hasBody }: Context, { listed, software }: Name, path: string): Lookup | Refusal {
  if (!software) return { named: listed && { pool: listed, path }, others: () => [], translation: () => undefined };
  if (isAccountPath(software, path)) return { refusal: 'account-path', software };
  const { site, frontend } = software;
  const fragmentAt = path.includes('#') ? path.indexOf('#') : path.length;
  const translation = () => translatePath(frontend.name, path.slice(0, fragmentAt));
  const everyRoute = (): Route[] => {
    const onTwins = new Map(twinsOf(software, path).map((name) => [name, path]));
    const unchanged = routesFor(pools, onTwins);
    // A request body is written for one frontend's form, so it goes only where paths are the same.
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
  return { refusal: 'not-listed', software, link: translation()?.link };
}

/** The same page on another instance. */
function rescue(context: Context, name: Name, path: string, cameFrom: string): Lookup | Refusal {
  const owner = accountOwnerOf(path);
  if (owner) return { refusal: 'account-path', software: owner };
  const lookup = lookUpPath(context, name, path);
  return 'refusal' in lookup ? lookup : { ...lookup, cameFrom };
}

function lookUpTranslated({ pools }: Context, translation: Translation): Lookup | Refusal {
  const { link, site, paths } = translation;
  const routes = routesFor(pools, paths, link.hash);
  if (routes.length === 0) return { refusal: 'unsupported-link', link, site, showable: paths.size > 0 };
  return { site, others: () => routes, translation: () => translation };
}

/** For a host that belongs to no original site, from the surest reading to the least. */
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
    return rescue(context, { listed: pool, software: pool.service.software }, path, host);
  }
  const former = hostsOf(link).map(softwareFormerlyOn).find(Boolean);
  if (former)
    return rescue(context, { listed: pools.named(former.frontend.name), software: former }, pathBelow(link), link.host);
  const published = translateCustomDomain(link, name?.software?.frontend.name);
  if (published) return lookUpTranslated(context, published);
  return name
    ? rescue(context, name, pathBelow(link), link.host)
    : { refusal: 'unsupported-link', link, showable: false };
}

function lookUpLink(context: Context, link: URL, name?: Name): Lookup | Refusal {
  const translation = translateKnown(link, name?.software?.frontend.name);
  // A wrapper's target is whatever its page linked to, so only a link that was given as such can be an instance.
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
  const software = listed ? listed.service.software : softwareNamed(word);
  if (!listed && !software) {
    const link = parseLink(text);
    if (link) return lookUpLink(context, link);
    const meant = nearest(word, pools.names);
    return { refusal: 'unknown-name', text, suggestion: meant && meant + text.slice(nameEnd) };
  }
  const rest = text.slice(nameEnd).replace(/^\/+/, '');
  const link = software && hasScheme(rest) ? parseLink(rest) : undefined;
  return link ? lookUpLink(context, link, { listed, software }) : lookUpPath(context, { listed, software }, `/${rest}`);
}

/** `text` is `service/path` or a link, in ASCII and without a leading slash. */
export const lookUp = (pools: Pools, text: string, hasBody: boolean): Lookup | Refusal =>
  lookUpText({ pools, hasBody, layersLeft: MAX_LAYERS }, text);
