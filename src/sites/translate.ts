import { sites } from './index.js';
import { parseLink } from './kit/link.js';
import type { Frontend, Site } from './kit/site.js';
import { type Paths, Translator } from './kit/translator.js';

export interface Translation {
  /** The link itself, or what it wrapped. */
  link: URL;
  /** Undefined when the host belongs to no site that we know. */
  site: Site | undefined;
  paths: Paths;
}

/** A frontend together with the site that it stands in for. */
export interface Software {
  site: Site;
  frontend: Frontend;
}

const MAX_WRAPPERS = 4;
const NO_PATHS: Paths = new Map();

const translators: readonly Translator[] = sites.map((site) => new Translator(site));
const byName: ReadonlyMap<string, Software & { translator: Translator }> = new Map(
  translators.flatMap((translator) =>
    translator.site.frontends.map(
      (frontend) => [frontend.name, { site: translator.site, frontend, translator }] as const,
    ),
  ),
);

export const softwareNamed = (name: string): Software | undefined => byName.get(name);

function hostOf({ hostname, port }: URL): string {
  if (port !== '' && port !== '80' && port !== '443') return '';
  return hostname.endsWith('.') ? hostname.slice(0, -1) : hostname;
}

const pathOf = ({ pathname }: URL): string => pathname.replace(/^\/{2,}/, '/');

/** Each frontend's path for a link. `asked` is the frontend that the visitor named, if any. */
export function translate(link: URL, asked?: string, wrappersLeft: number = MAX_WRAPPERS): Translation {
  const host = hostOf(link);
  const search = link.search.slice(1);
  const translator = translators.find((candidate) => candidate.hasHost(host));
  if (!translator) {
    const named = byName.get(asked ?? '');
    if (!named?.site.customDomains) return { link, site: undefined, paths: NO_PATHS };
    return {
      link,
      site: named.site,
      paths: named.translator.paths(new URL(named.site.home).host, pathOf(link), search),
    };
  }
  const paths = translator.paths(host, pathOf(link), search);
  const wrapped =
    paths.size === 0 && wrappersLeft > 0 && parseLink(translator.unwrap(host, pathOf(link), search) ?? '');
  return wrapped ? translate(wrapped, asked, wrappersLeft - 1) : { link, site: translator.site, paths };
}

/** Reads a frontend's own path back into the link that it shows. Undefined for pages that only the frontend has. */
export function translatePath(name: string, target: string): Translation | undefined {
  const named = byName.get(name);
  const link = named && parseLink(named.translator.original(named.frontend, target));
  const translation = link && translate(link, undefined, 0);
  return translation && translation.site === named?.site && translation.paths.size > 0 ? translation : undefined;
}
