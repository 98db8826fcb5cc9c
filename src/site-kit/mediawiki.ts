// What the sites that run MediaWiki share: which titles are content, and which are the wiki's own tools.
import { words } from './pattern.js';
import { decodeOnce, type Query, segmentFromQuery } from './query.js';
import type { Parts, Shape } from './site.js';
import { SPECIAL_NAMESPACES } from './special-namespace.js';

/** The namespaces that people link to most. */
const CONTENT = words(`Category File Help Portal Wikipedia Talk Appendix Kategorie Datei Cat%C3%A9gorie Fichier
  Categor%C3%ADa Categoria Archivo`);
const EDITING = words('edit submit delete protect unprotect watch unwatch rollback revert markpatrolled purge');

/** A colon in an article's name has a space after it. */
export const WIKI_PARTS: Record<string, RegExp> = { namespace: /[^/?&#:]*/, page: /[^_?#][^?#]*/ };

/** As it would stand in a path. */
export function titleOf({ path = '' }: Parts, query: Query): string {
  const inPath = /^\/(?!w\/)[^/]+\/(.+)/.exec(path)?.[1];
  return inPath ?? segmentFromQuery(query.get('title') ?? '').replace(/%2F/gi, '/');
}

/** The title as MediaWiki reads it: composed, with one underscore for any gap, and none at the ends of a namespace. */
function normalised(title: string): string {
  const spaced = decodeOnce(title)
    .normalize()
    .replace(/[\s_]+/g, '_');
  return spaced.replace(/^[_:]+/, '').replace('_:', ':');
}

/** A wiki in a language that is newer than the table could use any word. */
const namespacesIn = (language: string): readonly string[] =>
  SPECIAL_NAMESPACES.get(language) ?? [...SPECIAL_NAMESPACES.values()].flat();

/** The name of the special page, in lower case, that a title is on a wiki in one of `languages`. */
export function specialPageOf(title: string, languages: readonly string[]): string | undefined {
  const [namespace = '', page] = normalised(title).toLowerCase().split(':', 2);
  if (page === undefined) return undefined;
  const isSpecial = namespace === 'special' || languages.some((one) => namespacesIn(one).includes(namespace));
  return isSpecial ? page.replace(/^_|\/.*/g, '') : undefined;
}

/** The editor, and whatever else changes a page. */
export const editingOn = (host: string): Shape => ({
  host,
  path: `/[:rest]?{action={${EDITING}},veaction=:editor}`,
  to: {},
});

/**
 * Shapes for links that are `start` and then a title. `shape` must refuse special pages. Their namespace has too many
 * names for a browser's rules, so those take a title with a namespace only where they know it for content.
 */
export function titlesAfter(start: string, shape: Omit<Shape, 'path'>): Shape[] {
  const namespaced: Shape = { ...shape, path: `${start}:namespace{:,%3A}[:page]`, kind: 'guess' };
  if (start.includes('?')) return [namespaced, { ...shape, path: `${start}:title` }];
  return [
    { ...shape, path: `${start}{${CONTENT}}::rest` },
    namespaced,
    // Not every frontend can show a title that starts with a slash.
    { ...shape, path: `${start}/[:rest]`, kind: 'guess' },
    { ...shape, path: `${start}:rest` },
  ];
}
