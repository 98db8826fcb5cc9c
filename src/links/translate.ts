import { parseLink, withFragmentAsPath } from '../site-kit/link.js';
import { isSignIn } from '../site-kit/sign-in.js';
import type { Frontend, Site } from '../site-kit/site.js';
import { type Paths, Translator } from '../site-kit/translator.js';
import { sites } from './sites.js';

export interface Translation {
  /** The link itself or, if it only forwards to another, the link inside. */
  link: URL;
  /** Undefined when the host belongs to no site that we know. */
  site: Site | undefined;
  paths: Paths;
}

/** A frontend together with the site that it stands in for. */
export interface KnownFrontend extends Frontend {
  site: Site;
}

const MAX_WRAPPERS = 4;
const NO_PATHS: Paths = new Map();

const translators: readonly Translator[] = sites.map((site) => new Translator(site));
const byFixedHost = new Map(translators.flatMap((one) => one.fixedHosts.map((host) => [host, one] as const)));
const knownFrontends = translators.flatMap((translator) =>
  translator.site.frontends.map((frontend) => ({ ...frontend, site: translator.site, translator })),
);
// The list is reversed so that a frontend which serves several sites maps to the first of them.
const byName = new Map(knownFrontends.toReversed().map((frontend) => [frontend.name, frontend]));
const byFormerHost = new Map(
  knownFrontends.flatMap((frontend) => frontend.formerHosts?.map((host) => [host, frontend] as const) ?? []),
);
const withCustomDomains = translators.filter(({ site }) => site.customDomains);

export const frontendNamed = (name: string): KnownFrontend | undefined => byName.get(name);

export const frontendFormerlyOn = (host: string): KnownFrontend | undefined => byFormerHost.get(host);

/** The other frontends on which this frontend's `path` works unchanged, such as a fork or a successor. */
export function frontendsWithSamePath(frontend: KnownFrontend, path: string): string[] {
  if (frontend.ownPaths?.test(path)) return [];
  if (frontend.successor) return frontend.samePaths ? [frontend.successor] : [];
  if (frontend.forkOf) return [frontend.forkOf];
  return frontend.site.frontends.filter(({ forkOf }) => forkOf === frontend.name).map(({ name }) => name);
}

function hostOf({ hostname, port }: URL): string {
  if (port !== '' && port !== '80' && port !== '443') return '';
  return hostname.endsWith('.') ? hostname.slice(0, -1) : hostname;
}

const pathOf = ({ pathname }: URL): string => pathname.replace(/^\/{2,}|(?<!\/)\/{2,}$/g, '/');

/** Whether a link is a site's front page. A blog's home has the path `/` too, but not once it has been translated. */
const isFrontPage = ({ paths }: Translation): boolean => [...paths.values()].includes('/');

/**
 * Translates a link whose host belongs to a site that we know, opening any wrapper links on the way. `named` is the
 * frontend that the visitor asked for, if any.
 */
export function translateKnown(given: URL, named?: string, wrappersLeft: number = MAX_WRAPPERS): Translation {
  const host = hostOf(given);
  const translator = byFixedHost.get(host) ?? translators.find((candidate) => candidate.hasHost(host));
  if (!translator) return { link: given, site: undefined, paths: NO_PATHS };
  const link = withFragmentAsPath(given);
  const [path, search] = [pathOf(link), link.search.slice(1)];
  const { site } = translator;
  const isRefused = isSignIn(given, site.leftover) || site.refusedFragments?.test(given.hash);
  const paths = isRefused ? NO_PATHS : translator.paths(host, path, search, named);
  const asItIs = { link, site, paths };
  const wrapper = paths.size === 0 && wrappersLeft > 0 ? translator.unwrap(host, path, search) : undefined;
  const inside = wrapper && parseLink(wrapper.inside);
  if (!inside) return asItIs;
  const opened = translateKnown(inside, named, wrappersLeft - 1);
  const namesContent = opened.paths.size > 0 && !isFrontPage(opened);
  return wrapper.isPersonal && !namesContent ? asItIs : opened;
}

/** Translates a link on an unknown host, if it looks like a publisher's own domain on a site such as Medium. */
export function translateCustomDomain(link: URL, named?: string): Translation | undefined {
  if (isSignIn(link)) return undefined;
  const path = pathOf(link);
  for (const translator of withCustomDomains) {
    const { site } = translator;
    if (!site.customDomains?.test(path) && !site.frontends.some(({ name }) => name === named)) continue;
    const paths = translator.paths(new URL(site.home).host, path, link.search.slice(1), named);
    if (paths.size > 0) return { link, site, paths };
  }
  return undefined;
}

/** Translates a link to each frontend's path for it. */
export function translate(link: URL, named?: string): Translation {
  const known = translateKnown(link, named);
  return known.site ? known : (translateCustomDomain(known.link, named) ?? known);
}

/** Translates a frontend's path back to the original link. Undefined for pages that only the frontend has. */
export function translatePath(name: string, path: string): Translation | undefined {
  const frontend = byName.get(name);
  const link = frontend && parseLink(frontend.translator.original(name, path));
  if (!link) return undefined;
  const translation = translateKnown(link, undefined, 0);
  const isItsOwn = translation.site?.frontends.some((one) => one.name === name) && translation.paths.size > 0;
  return isItsOwn ? translation : undefined;
}
