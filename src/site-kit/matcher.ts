import { GROUP, hostSources, type PartPatterns, pathSources } from './pattern.js';
import { type Query, queryFromSegment, segmentFromQuery } from './query.js';
import type { Parts, Rewrite } from './site.js';

export interface Match {
  parts: Parts;
  /** Each required query parameter, with the name of the part that it gave, if any. */
  fromQuery: ReadonlyMap<string, string | undefined>;
  /** Parameters after a second `?`, where careless scripts append their tracking. */
  appended: string;
}

/** Returns the parts of a host, or undefined if the host does not fit the pattern. */
export type HostMatcher = (host: string) => Parts | undefined;
export type PathMatcher = (inHost: Parts, path: string, query: Query) => Match | undefined;
export type Filler = (match: Match, query: Query) => string | undefined;

const whole = (source: string): RegExp => new RegExp(`^${source}$`, 'i');

export function compileHost(pattern: string, patterns: PartPatterns): HostMatcher {
  const hosts = hostSources(pattern, patterns).map(whole);
  return (host) => {
    const found = hosts.find((candidate) => candidate.test(host))?.exec(host);
    return found ? { host, ...found.groups } : undefined;
  };
}

/** Turns named groups into numbered ones, which V8 matches several times as fast. */
function numbered(source: string): { expression: RegExp; names: string[] } {
  const names = [...source.matchAll(GROUP)].map(([, name = '']) => name);
  return { expression: whole(source.replace(GROUP, '(')), names };
}

function copyGroups(names: string[], found: RegExpExecArray, parts: Record<string, string | undefined>): void {
  names.forEach((name, position) => {
    parts[name] = found[position + 1] ?? parts[name];
  });
}

export function compilePath(pattern: string, patterns: PartPatterns): PathMatcher {
  const alternatives = pathSources(pattern, patterns).map(({ path, query }) => {
    const required = query.map(([name, value]) => ({ name, ...numbered(`${value}(?:\\?(?<appended>.*))?`) }));
    const fromQuery = new Map(query.map(([name, value]) => [name, numbered(value).names[0]]));
    const { expression, names } = numbered(path);
    return { expression, names, required, fromQuery };
  });

  return (inHost, path, query) => {
    for (const { expression, names, required, fromQuery } of alternatives) {
      const inPath = expression.exec(path);
      if (!inPath) continue;
      const parts: Record<string, string | undefined> = Object.assign({ path }, inHost);
      copyGroups(names, inPath, parts);
      const hasAll = required.every((parameter) => {
        const inQuery = parameter.expression.exec(query.get(parameter.name) ?? '');
        if (inQuery) copyGroups(parameter.names, inQuery, parts);
        return inQuery;
      });
      if (hasAll) return { parts, fromQuery, appended: parts.appended ?? '' };
    }
    return undefined;
  };
}

function compileTemplate(template: string): (match: Match) => string {
  // Splitting on a capture group leaves the names of parts at the odd positions.
  const pieces = template.split(/:([a-z]\w*)/);
  const firstInQuery = template.includes('?') ? pieces.findIndex((piece) => piece.includes('?')) : pieces.length;

  return ({ parts, fromQuery }) =>
    pieces.reduce((text, piece, position) => {
      if (position % 2 === 0) return text + piece;
      const value = parts[piece] ?? '';
      const cameInQuery = fromQuery.size > 0 && [...fromQuery.values()].includes(piece);
      const goesInQuery = position > firstInQuery;
      if (cameInQuery === goesInQuery) return text + value;
      return text + (cameInQuery ? segmentFromQuery(value) : queryFromSegment(value));
    }, '');
}

/** Compiles a shape's `to`. `wrap` is applied to the text inside `<…>`. */
export function compileRewrite(rewrite: Rewrite, wrap: (text: string) => string = encodeURIComponent): Filler {
  if (typeof rewrite === 'function') return ({ parts }, query) => rewrite(parts, query);
  const [outside = '', inside] = rewrite.split(/[<>]/);
  if (inside === undefined) return compileTemplate(outside);
  const [fillOutside, fillInside] = [compileTemplate(outside), compileTemplate(inside)];
  return (match) => fillOutside(match) + wrap(fillInside(match));
}
