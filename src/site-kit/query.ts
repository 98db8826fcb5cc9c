// Helpers for queries. Values move between path and query without being decoded, so that no escape is lost or doubled.

/** Parameters by name, still percent-encoded as they arrived. */
export type Query = ReadonlyMap<string, string>;

/**
 * The first non-empty value of each parameter in `search`, which has no leading `?`. A word without `=` is named ''.
 */
export function parseQuery(search: string): Query {
  const query = new Map<string, string>();
  for (const written of search === '' ? [] : search.split('&')) {
    // Links copied from HTML source still have `&amp;`, sometimes escaped twice.
    const pair = written.startsWith('amp;') ? written.replace(/^(?:amp;)+/, '') : written;
    const equals = pair.indexOf('=');
    if (equals === 0 || equals === pair.length - 1) continue;
    const name = pair.slice(0, Math.max(equals, 0));
    if (!query.has(name)) query.set(name, pair.slice(equals + 1));
  }
  return query;
}

export function splitTarget(target: string): [path: string, search: string] {
  const mark = target.indexOf('?');
  return mark < 0 ? [target, ''] : [target.slice(0, mark), target.slice(mark + 1)];
}

export const withSearch = (target: string, search: string): string =>
  search === '' ? target : `${target}${target.includes('?') ? '&' : '?'}${search}`;

export const segmentFromQuery = (value: string): string =>
  value.replaceAll('+', '%20').replaceAll('/', '%2F').replaceAll('?', '%3F').replaceAll('\\', '%5C');

export const queryFromSegment = (segment: string): string => segment.replaceAll('+', '%2B').replaceAll('&', '%26');

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

function decodeEscapes(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return utf8.decode(Uint8Array.from(escapes.slice(1).split('%'), (hex) => Number.parseInt(hex, 16)));
  }
}

/** Undoes one layer of percent-encoding, leaving malformed escapes as they are. */
export const decodeOnce = (text: string): string => text.replace(/(?:%[\da-f]{2})+/gi, decodeEscapes);
