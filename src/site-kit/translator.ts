import {
  compileHost,
  compilePath,
  compileRewrite,
  type Filler,
  type HostMatcher,
  type PathMatcher,
} from './matcher.js';
import { compileKeep, type Keep, type Parameter, reverse } from './parameters.js';
import { hostSources, spellings, withoutGroups } from './pattern.js';
import { decodeOnce, parseQuery, type Query, splitTarget, withSearch } from './query.js';
import type { Frontend, Parts, Rewrite, Shape, Site } from './site.js';

/** For each frontend by name, the path and query at which it shows a link. */
export type Paths = ReadonlyMap<string, string>;

/** A frontend's entry in a table that is keyed by name. A discontinued one with `samePaths` uses its successor's. */
function entryFor<Value>(
  table: Readonly<Record<string, Value>>,
  { name, samePaths, successor = '' }: Frontend,
): Value | undefined {
  return table[samePaths && !(name in table) ? successor : name];
}

/** How `frontend` shows links of this shape, or undefined when it cannot. */
export function rewriteFor({ to = ':path', not }: Shape, frontend: Frontend): Rewrite | undefined {
  if (not?.includes(frontend.name)) return undefined;
  return typeof to === 'object' ? (entryFor(to, frontend) ?? undefined) : to;
}

export const unlessFor = ({ unless = {} }: Shape, frontend: Frontend): string[] => entryFor(unless, frontend) ?? [];

function keepFor({ keep = [] }: Shape, frontend: Frontend): Keep {
  if (keep === 'all' || Array.isArray(keep)) return keep as Keep;
  return entryFor(keep as Record<string, Keep>, frontend) ?? [];
}

/** How one frontend shows links of one shape. */
interface Output {
  name: string;
  fill: Filler;
  unless: string[];
  garbles?: RegExp;
  /** Writes the parameters that are kept. Undefined if the whole query is kept. */
  kept?: (query: Query) => string;
  keptWhenNamed?: (query: Query) => string;
}

interface Compiled {
  matchHost: HostMatcher;
  matchPath: PathMatcher;
  outputs: Output[];
}

function outputsOf(shape: Shape, frontends: Frontend[]): Output[] {
  return frontends.flatMap((frontend) => {
    const rewrite = rewriteFor(shape, frontend);
    if (!rewrite) return [];
    const keep = keepFor(shape, frontend);
    // A parameter that the template sets must not be set a second time from the link.
    const own = (frontend.ownParameters ?? []).filter((name) => !String(rewrite).includes(`${name}=`));
    return {
      name: frontend.name,
      garbles: frontend.garbles,
      fill: compileRewrite(rewrite),
      unless: unlessFor(shape, frontend),
      kept: keep === 'all' ? undefined : compileKeep(keep),
      keptWhenNamed: keep === 'all' ? undefined : compileKeep([...own, ...keep]),
    };
  });
}

/** A value of 0 counts as unset, because links use it for the first page, or for no filter. */
const isSet = (value: string | undefined): boolean => value !== undefined && value !== '0';

function canShow({ garbles, unless }: Output, query: Query): boolean {
  const garblesIt = garbles?.test(decodeOnce(query.get('q') ?? ''));
  return !garblesIt && !unless.some((parameter) => isSet(query.get(parameter)));
}

/** The query to send to the frontend. `search` is the link's query as it was written. */
function searchFor({ name, kept, keptWhenNamed }: Output, query: Query, search: string, named?: string): string {
  const keep = name === named ? keptWhenNamed : kept;
  return keep ? keep(query) : search.replaceAll('&amp;', '&');
}

/** Translates one site's links, with its patterns compiled once. */
export class Translator {
  /** The site's hosts that have no variable part. */
  readonly fixedHosts: string[];
  readonly #anyHost: RegExp;
  readonly #shapes: Compiled[];
  readonly #shapesByHost = new Map<string, [Compiled, inHost: Parts][]>();
  readonly #wrappers: { matchHost: HostMatcher; matchPath: PathMatcher; isPersonal: boolean }[];
  readonly #originals = new Map<string, { rules: [PathMatcher, Filler][]; parameters: Parameter[] }>();

  constructor(readonly site: Site) {
    const { parts = {}, shapes, wrappers = [], frontends } = site;
    const hosts = [...new Set([...shapes, ...wrappers].map(({ host }) => host))];
    this.fixedHosts = hosts.flatMap(spellings).filter((host) => !host.includes(':'));
    this.#anyHost = new RegExp(`^(?:${withoutGroups(hosts.flatMap((host) => hostSources(host, parts)).join('|'))})$`);
    this.#shapes = shapes.map((shape) => ({
      matchHost: compileHost(shape.host, parts),
      matchPath: compilePath(shape.path, parts),
      outputs: outputsOf(shape, frontends),
    }));
    this.#wrappers = wrappers.map(({ host, path, personal }) => ({
      matchHost: compileHost(host, parts),
      matchPath: compilePath(path, parts),
      isPersonal: personal ?? false,
    }));
    for (const frontend of frontends) {
      const rules = Object.entries(frontend.originals ?? {}).map(([path, link]): [PathMatcher, Filler] => [
        compilePath(path, parts),
        compileRewrite(link, decodeOnce),
      ]);
      const parameters = shapes
        .map((shape) => keepFor(shape, frontend))
        .flatMap((keep) => (keep === 'all' ? [] : keep));
      this.#originals.set(frontend.name, { rules, parameters });
    }
  }

  hasHost(host: string): boolean {
    return this.#anyHost.test(host);
  }

  /** Each frontend's path for a link, which may be none. `named` is the frontend that the visitor asked for, if any. */
  paths(host: string, path: string, search: string, named?: string): Paths {
    const paths = new Map<string, string>();
    const written = parseQuery(search);
    for (const [{ matchPath, outputs }, inHost] of this.#shapesOn(host)) {
      const found = matchPath(inHost, path, written);
      if (!found) continue;
      const query = found.appended ? new Map([...parseQuery(found.appended), ...written]) : written;
      for (const output of outputs) {
        const filled = canShow(output, query) ? output.fill(found, query) : undefined;
        if (filled !== undefined) paths.set(output.name, withSearch(filled, searchFor(output, query, search, named)));
      }
      break;
    }
    return paths;
  }

  /** The link inside a wrapper link. */
  unwrap(host: string, path: string, search: string): { inside: string; isPersonal: boolean } | undefined {
    const query = parseQuery(search);
    for (const { matchHost, matchPath, isPersonal } of this.#wrappers) {
      const inHost = matchHost(host);
      const link = inHost && matchPath(inHost, path, query)?.parts.link;
      if (link) return { inside: decodeOnce(link).replace(/^\/(?!\/)/, `https://${host}/`), isPersonal };
    }
    return undefined;
  }

  /** The link on the original site that a frontend's path would stand for. */
  original(frontend: string, pathAndQuery: string): string {
    const { rules = [], parameters = [] } = this.#originals.get(frontend) ?? {};
    const [path, search] = splitTarget(pathAndQuery);
    const query = parseQuery(search);
    const rest = (used?: ReadonlyMap<string, unknown>) =>
      [...query]
        .filter(([name]) => name !== '' && !used?.has(name))
        .map((pair) => reverse(parameters, pair).join('='))
        .join('&');
    for (const [match, fill] of rules) {
      const found = match({}, path, query);
      if (found) return withSearch(fill(found, query) ?? '', rest(found.fromQuery));
    }
    return withSearch(this.site.home + path, rest());
  }

  /** The shapes that fit a host. They are cached only for fixed hosts, so that visitors cannot make the cache grow. */
  #shapesOn(host: string): [Compiled, Parts][] {
    const known = this.#shapesByHost.get(host);
    if (known) return known;
    const shapes = this.#shapes.flatMap((shape): [Compiled, Parts][] => {
      const inHost = shape.matchHost(host);
      return inHost ? [[shape, inHost]] : [];
    });
    if (this.fixedHosts.includes(host)) this.#shapesByHost.set(host, shapes);
    return shapes;
  }
}
