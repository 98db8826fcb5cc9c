import type { Check } from './check.js';
import type { Keep } from './parameters.js';
import type { Query } from './query.js';
import type { Leftover } from './sign-in.js';

/** An original site and the frontends that stand in for it. docs/adding-a-site.md is the guide. */
export interface Site {
  name: string;
  /** Origin of the site, without a trailing slash. */
  home: string;
  frontends: Frontend[];
  /** What each `:name` in a pattern may hold. Unnamed here, it is one host label, path segment or query value. */
  parts?: Record<string, RegExp>;
  /** Tried in order; a link that fits none is refused. */
  shapes: Shape[];
  wrappers?: Wrapper[];
  leftover?: Leftover;
  /** Fragments by which old links name content that no frontend can find. */
  refusedFragments?: RegExp;
  /**
   * Publishers bring their own domains. A link on an unknown host is this site's when its path fits, or when the
   * visitor names the frontend.
   */
  customDomains?: RegExp;
  /** Where a host pattern leaves the country open: the domains that the extension asks for. */
  countryDomains?: string[];
  /** People work there or rely on it, so set-up leaves it unticked. */
  optIn?: true;
  /** Link to its path: one for all current frontends, one for each that can show it, or null when refused. */
  examples: Record<string, string | Record<string, string> | null>;
}

/** One kind of link. `host` and `path` are patterns, described in pattern.ts. */
export interface Shape {
  host: string;
  path: string;
  /** Query parameters to carry over, on every frontend or on each by name. All others are dropped. */
  keep?: Keep | Record<string, Keep>;
  /** Where it goes: on every frontend, or only on those named, so `{}` refuses it. The default is the link's own path. */
  to?: Rewrite | Record<string, Rewrite | null>;
  /** Frontends that have no such page. */
  not?: string[];
  /** By frontend, parameters that it cannot honour. A link that has one is not shown there. */
  unless?: Record<string, string[]>;
  /**
   * For browser rules. A `guess` could be one of the site's own pages, so no rule takes it over. A `home` is one
   * blog's, artist's or wiki's, and so is content, unlike the site's front page.
   */
  kind?: 'embed' | 'media' | 'guess' | 'home';
}

/**
 * A template in which `:name` is a matched part, `:path` the link's path, and a final `<…>` is percent-encoded as one
 * piece. Or a function, for the odd cases.
 */
export type Rewrite = string | ((parts: Parts, query: Query) => string | undefined);

/** Matched parts, still percent-encoded as they arrived. */
export type Parts = Readonly<Record<string, string | undefined>>;

/** A link that only forwards to the link, or the path on its own host, in its `:link` part. */
export interface Wrapper extends Pick<Shape, 'host' | 'path'> {
  /**
   * A sign-in wall or a link in an email. No browser rule takes it over, and it is opened only when it names a page
   * that a frontend can show.
   */
  personal?: true;
}

/** Where a frontend's markers and routes can be checked. */
interface Source {
  url: string;
  /** The date of the newest commit that the markers were checked against, where that is known. */
  checked?: string;
  /** That commit was in somebody else's copy of the repository, which may differ from what instances run. */
  copy?: true;
}

export interface Frontend {
  /** The `type` in services files and the first segment of a route. */
  name: string;
  title: string;
  source: Source;
  /** Set on a frontend that has ended: the one that takes its links. */
  successor?: string;
  /** Its paths work unchanged on the successor. */
  samePaths?: true;
  /** The exceptions to `samePaths`, which are read through `originals`. */
  ownPaths?: RegExp;
  /** A frontend that is still in use too. Paths work unchanged on both. */
  forkOf?: string;
  /** Path pattern to link template, for paths that differ from the original site's. Here `<…>` decodes. */
  originals?: Record<string, string>;
  /** Its own query parameters, which a link keeps when the visitor names this frontend. */
  ownParameters?: string[];
  /** Characters that it cuts a search at, or changes. It is not offered a search that has one. */
  garbles?: RegExp;
  /** Well-known hosts that once ran it or led to it, and that old links still name. */
  formerHosts?: string[];
  /** Those of them that have closed and are so widely linked to that browser rules take their links over. */
  revivedHosts?: string[];
  /** Paths that carry a credential for one instance, and so must never go to a random one. */
  accountPaths?: RegExp;
  check: Check;
}
