// Values move between path and query without being decoded, so that every escape survives exactly once.
import type { Query } from './site.js';

/** The first non-empty value of each parameter in `search`, which has no leading `?`. */
export function parseQuery(search: string): Query {
  const query = new Map<string, string>();
  for (const pair of search === '' ? [] : search.split('&')) {
    const equals = pair.indexOf('=');
    if (equals < 1 || equals === pair.length - 1) continue;
    // Links copied out of HTML source keep their `&amp;`.
    const name = pair.slice(pair.startsWith('amp;') ? 4 : 0, equals);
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

/** Undoes one layer of percent-encoding, leaving malformed escapes as they are. */
export function decodeOnce(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}
