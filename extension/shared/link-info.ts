// Works out what an address is for. This is done in the browser, so that the gateway learns nothing from it.

import { behindFarside } from '../../src/links/farside.js';
import {
  frontendFormerlyOn,
  frontendNamed,
  frontendsWithSamePath,
  type KnownFrontend,
  type Translation,
  translate,
  translatePath,
} from '../../src/links/translate.js';
import { isAccountPath } from '../../src/routing/account-paths.js';
import { hasScheme, parseLink } from '../../src/site-kit/link.js';
import { ESCAPE_FRAGMENT } from '../../src/site-kit/rules.js';
import type { Frontend, Site } from '../../src/site-kit/site.js';
import { PICKING_PAGE } from './browser.js';
import { instanceAt } from './instances.js';
import type { Settings } from './settings.js';

export interface LinkInfo {
  /** The address, without any gateway or picking page in front of it. */
  link: string;
  site: Site;
  /** The same content on the original site, or else its front page. */
  original: URL;
  /** The path on each frontend that can show it. This is empty for sign-in pages and the like. */
  paths: ReadonlyMap<string, string>;
  /** Only the paths that a site file produced. `paths` may also hold one that was taken unchanged from a link. */
  translatedPaths: ReadonlyMap<string, string>;
  /** Set if the address is a page on an instance. */
  instance?: { host: string; frontend: Frontend };
}

/** If `address` asks the gateway to redirect a link, that link. */
export function linkInVisit(address: string, gateway: string): string | undefined {
  if (!address.startsWith(`${gateway}/`)) return undefined;
  return /^(?:\/(?:_|~[^/]*)){0,2}\/(https?:.*)/i.exec(address.slice(gateway.length))?.[1];
}

function linkAt(address: string, { gateway }: Settings): string {
  const isOurs = address.startsWith(PICKING_PAGE);
  const link = isOurs ? new URL(address).hash.slice(1) : (linkInVisit(address, gateway) ?? address);
  return link.endsWith(ESCAPE_FRAGMENT) ? link.slice(0, -ESCAPE_FRAGMENT.length) : link;
}

const withFragment = (paths: Translation['paths'], fragment: string): LinkInfo['paths'] =>
  new Map([...paths].map(([name, path]) => [name, path + fragment]));

/** Any wrapper around the link, such as a sign-in prompt, is dropped so that the gateway never sees it. */
function onSite(link: URL): LinkInfo | undefined {
  const { site, link: original, paths: translated } = translate(link);
  const paths = withFragment(translated, original.hash);
  return site && { link: original.href, site, original, paths, translatedPaths: paths };
}

function onFrontend(link: URL, frontend: KnownFrontend, path: string): LinkInfo {
  const { site } = frontend;
  const translation = translatePath(frontend.name, path);
  const original = translation?.link ?? new URL(site.home);
  if (translation) original.hash = link.hash;
  // A token for one instance's account must not go to another.
  if (isAccountPath(frontend, path))
    return { link: link.href, site, original, paths: new Map(), translatedPaths: new Map() };
  const paths = new Map(translation?.paths);
  for (const name of [frontend.name, ...frontendsWithSamePath(frontend, path)]) paths.set(name, path);
  const translatedPaths = withFragment(translation?.paths ?? new Map(), link.hash);
  return { link: link.href, site, original, paths: withFragment(paths, link.hash), translatedPaths };
}

function onFarside(link: URL, route: string): LinkInfo | undefined {
  const [, name = '', rest = ''] = /^(?:_\/+)?([^/?#]*)\/*([^#]*)/.exec(route) ?? [];
  const frontend = frontendNamed(name.toLowerCase());
  if (frontend && !hasScheme(rest)) return onFrontend(link, frontend, `/${rest}`);
  const inner = parseLink(frontend ? rest : route.replace(/^_\/+/, ''));
  return inner && onSite(inner);
}

/** Describes an address. Undefined if it belongs to no known site or instance. */
export function describeLink(address: string, settings: Settings): LinkInfo | undefined {
  const link = URL.parse(linkAt(address, settings));
  if (!link || !/^https?:$/.test(link.protocol)) return undefined;
  const route = behindFarside(link.href);
  if (route !== undefined) return onFarside(link, route);
  const { frontend: name = '', base = '' } = instanceAt(link, settings) ?? {};
  const frontend = frontendNamed(name) ?? frontendFormerlyOn(link.hostname.replace(/^www\./, ''));
  if (!frontend) return onSite(link);
  const path = `/${link.pathname.slice(base.length).replace(/^\/+/, '')}${link.search}`;
  return { ...onFrontend(link, frontend, path), instance: { host: link.host, frontend } };
}
