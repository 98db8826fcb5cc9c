import type { Check } from './check.js';
import type { Keep } from './parameters.js';
import type { Query } from './query.js';
import type { Leftover } from './sign-in.js';

/** An original site and its privacy frontends. docs/site-files.md is the guide to writing one. */
export interface Site {
  name: string;
  /** The site's origin, without a trailing slash. */
  home: string;
  frontends: Frontend[];
  /**
   * What each `:name` in a pattern may hold. One that is not listed holds a host label, path segment or query value.
   */
  parts?: Record<string, RegExp>;
  /** The forms that the site's links take. They are tried in order, and a link that fits none is refused. */
  shapes: Shape[];
  wrappers?: Wrapper[];
  leftover?: Leftover;
  /** A link with such a fragment is refused, because the fragment names content that no frontend can find. */
  refusedFragments?: RegExp;
  /**
   * For a site whose publishers use their own domains. A link on an unknown host is taken for this site's if its path
   * matches, or if the visitor names the frontend.
   */
  customDomains?: RegExp;
  /** For host patterns that leave the country open: the domains for which the extension asks permission. */
  countryDomains?: string[];
  /** The site starts unticked on the set-up page, because people work there or rely on its full version. */
  optIn?: true;
  /**
   * Links and what they must translate to, which the tests check. The value is one path for all current frontends, an
   * object with a path for each frontend that can show the link, or null if it is refused.
   */
  examples: Record<string, string | Record<string, string> | null>;
}

/** One form of link. `host` and `path` are patterns, as described in pattern.ts. */
export interface Shape {
  host: string;
  path: string;
  /** The query parameters to keep, either for all frontends or for each by name. All others are dropped. */
  keep?: Keep | Record<string, Keep>;
  /**
   * The path on the frontend, which by default is the link's own. An object gives one for each frontend that can show
   * the link, so `{}` refuses it.
   */
  to?: Rewrite | Record<string, Rewrite | null>;
  /** Frontends that have no such page. */
  not?: string[];
  /** For each frontend, parameters that it cannot honour. A link that has one is not sent to that frontend. */
  unless?: Record<string, string[]>;
  /**
   * Tells browser rules how to treat the link.
   * - `embed` is meant for a frame, and is the only kind that the extension redirects there.
   * - `media` is a picture or video file, which the extension leaves alone.
   * - `guess` could also be one of the site's own pages, so no rule redirects it.
   * - `home` is the home page of a blog, artist or wiki, and is redirected although a site's front page is not.
   */
  kind?: 'embed' | 'media' | 'guess' | 'home';
}

/**
 * A template for a path, or a function where a template will not do. In a template, `:name` is a matched part, `:path`
 * is the link's whole path, and a final `<…>` is percent-encoded as one piece.
 */
export type Rewrite = string | ((parts: Parts, query: Query) => string | undefined);

/** The matched parts of a link, still percent-encoded as they arrived. */
export type Parts = Readonly<Record<string, string | undefined>>;

/**
 * A link that only forwards to another, such as google.com/url?q=…. Its `:link` part is a link or a path on its host.
 */
export interface Wrapper extends Pick<Shape, 'host' | 'path'> {
  /**
   * The link is a sign-in prompt or comes from an email. Browser rules leave it alone, and the gateway opens it only if
   * it leads to a page that a frontend can show.
   */
  personal?: true;
}

/** The repository in which a frontend's markers and routes can be checked. File names in comments refer to it. */
interface Source {
  url: string;
  /** The date of the newest commit that the markers were checked against, where that is known. */
  checked?: string;
  /** The markers were checked in someone else's copy of the repository, which may differ from what instances run. */
  copy?: true;
}

export interface Frontend {
  /** The frontend's `type` in services files, which is also the first segment of its route. */
  name: string;
  title: string;
  source: Source;
  /** For a discontinued frontend: the name of the frontend that takes its links. */
  successor?: string;
  /** This frontend's paths work unchanged on its successor. */
  samePaths?: true;
  /** The paths to which `samePaths` does not apply. They are translated through `originals` instead. */
  ownPaths?: RegExp;
  /** The frontend that this is a fork of, if both are in use. Paths work unchanged on both. */
  forkOf?: string;
  /**
   * Translates this frontend's paths back to the original site's links, where they differ. Each key is a path pattern,
   * and each value a template in which `<…>` is percent-decoded.
   */
  originals?: Record<string, string>;
  /** The frontend's own query parameters, which a link keeps when the visitor asks for this frontend by name. */
  ownParameters?: string[];
  /** Characters that the frontend mishandles in a search. A search that has one is not sent to it. */
  garbles?: RegExp;
  /** Well-known hosts that once ran this frontend or redirected to it, and that old links still name. */
  formerHosts?: string[];
  /** Former hosts that have closed and are so widely linked to that browser rules redirect their links too. */
  revivedHosts?: string[];
  /** Paths that carry a credential for one instance, and so must never be sent to a random one. */
  accountPaths?: RegExp;
  check: Check;
}
