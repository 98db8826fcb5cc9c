// Builds expressions for a link inside a wrapper's query, where its separators may be percent-encoded.
import { hostSources, pathSources, withoutGroups } from './pattern.js';
import type { Site } from './site.js';

const SEPARATORS = '/?#&=:@';
const TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?[:=!]|\)\?|\]\?|./g;

const escapeOf = (character: string): string => `%${character.charCodeAt(0).toString(16)}`;

function wrapClass(source: string): string {
  const escapes = [...SEPARATORS].filter((character) => source.includes(character)).map(escapeOf);
  // An unencoded `&` or `#` ends the parameter, and so the link inside it.
  if (source.startsWith('[^')) return `(?:(?!${[...escapes, '[&#]'].join('|')})${source})`;
  if (source.includes('%')) return `(?:(?!%2f|%3f|%23)${source})`;
  return escapes.length > 0 ? `(?:${[source, ...escapes].join('|')})` : source;
}

/** Rewrites an expression so that it matches each separator whether or not it is percent-encoded. */
export const wrapped = (source: string): string =>
  source.replace(TOKEN, (token) => {
    if (token.startsWith('[')) return wrapClass(token);
    const literal = token === '\\?' || token === '\\/' ? token.slice(1) : token.replace('?', '');
    return literal.length === 1 && SEPARATORS.includes(literal) ? `(?:${token}|${escapeOf(literal)})` : token;
  });

/** Expressions for the wrapper links that browser rules may redirect, each up to where the link inside begins. */
export function wrapperStarts({ wrappers = [], parts = {} }: Site): string[] {
  return wrappers.flatMap(({ host, path: pattern, personal }) => {
    if (personal) return [];
    const hosts = hostSources(host, parts).join('|');
    return pathSources(pattern, parts).flatMap(({ path, query }) =>
      query.map(([name]) => withoutGroups(`https?://(?:${hosts})${path}\\?(?:[^#]*&)?${name}=`)),
    );
  });
}
