// Shared by the sites that run MediaWiki: which titles are content, and which are the wiki's own tools.
import { words } from './pattern.js';
import { decodeOnce, type Query, segmentFromQuery } from './query.js';
import type { Parts, Shape } from './site.js';
import { SPECIAL_NAMESPACES } from './special-namespace.js';

/** The namespaces that people link to most. */
const CONTENT = words(`Category File Help Portal Wikipedia Talk Appendix Kategorie Datei Cat%C3%A9gorie Fichier
  Categor%C3%ADa Categoria Archivo`);
const EDITING = words('edit submit delete protect unprotect watch unwatch rollback revert markpatrolled purge');

/** A colon in an article's title is followed by a space, written `_`, while a namespace's colon is not. */
export const WIKI_PARTS: Record<string, RegExp> = { namespace: /[^/?&#:]*/, page: /[^_?#][^?#]*/ };

/** The title of the page that a link is for, encoded as it would be in a path. */
export function titleOf({ path = '' }: Parts, query: Query): string {
  const inPath = /^\/(?!w\/)[^/]+\/(.+)/.exec(path)?.[1];
  return inPath ?? segmentFromQuery(query.get('title') ?? '').replace(/%2F/gi, '/');
}

/**
 * The title as MediaWiki reads it: in Unicode NFC, with one underscore for any run of spaces, and none around the
 * namespace. See "Manual:Page title" on mediawiki.org.
 */
function normalised(title: string): string {
  const spaced = decodeOnce(title)
    .normalize()
    .replace(/[\s_]+/g, '_');
  return spaced.replace(/^[_:]+/, '').replace('_:', ':');
}

/** The words for "Special" in a language. For a language that is not in our table, it could be any of them. */
const namespacesIn = (language: string): readonly string[] =>
  SPECIAL_NAMESPACES.get(language) ?? [...SPECIAL_NAMESPACES.values()].flat();

/** If `title` is a special page on a wiki in one of `languages`, the name of that page in lower case. */
export function specialPageOf(title: string, languages: readonly string[]): string | undefined {
  const [namespace = '', page] = normalised(title).toLowerCase().split(':', 2);
  if (page === undefined) return undefined;
  const isSpecial = namespace === 'special' || languages.some((one) => namespacesIn(one).includes(namespace));
  return isSpecial ? page.replace(/^_|\/.*/g, '') : undefined;
}

/** A shape that refuses the editor, and every other action that changes a page. */
export const editingOn = (host: string): Shape => ({
  host,
  path: `/[:rest]?{action={${EDITING}},veaction=:editor}`,
  to: {},
});

/**
 * Shapes for links that are `start` followed by a title. `shape` itself must refuse special pages. Browser rules cannot
 * hold every language's word for "Special", so they take a title with a namespace only if it is in `CONTENT`.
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
