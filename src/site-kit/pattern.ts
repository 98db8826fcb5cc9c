// The pattern language of the site files.
//
// - `:name` is a part, which is captured under that name.
// - `{a,b}` is either a or b, and `[a]` is optional.
// - `?key=:value&x=1` requires query parameters, in any order.
//
// A trailing slash is always allowed. Patterns compile to expressions without `|`, because the same expressions become
// Kagi rules, in which that character is the separator.

export type PartPatterns = Readonly<Record<string, RegExp>>;

/** One alternative of a path pattern, as the sources of regular expressions with a named group for each part. */
export interface PathSource {
  path: string;
  query: [name: string, value: string][];
}

const COMMON_PARTS: PartPatterns = { rest: /[^?#]+/, number: /\d+/ };
const TOKEN = /:([a-z]\w*)|[[\]]|[^:[\]]+|:/g;

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Splits a list that is written as space-separated words, which keeps long lists short in the source. */
export const words = (list: string): string[] => list.trim().split(/\s+/);

/**
 * A part that is anything `allowed` except its `reserved` words. The two are also kept separately, because the
 * extension's rules cannot use look-aheads.
 */
export interface Except extends RegExp {
  reserved: string[];
  allowed: RegExp;
}

/** A host label other than the space-separated words. */
export const labelExcept = (list: string, label: RegExp = /[\w-]+/): Except => except(list, '\\.', label);

/** A path segment other than the space-separated words. */
export const segmentExcept = (list: string, segment: RegExp): Except => except(list, '(?![^/?#])', segment);

function except(list: string, end: string, allowed: RegExp): Except {
  // Words that `allowed` would not match anyway are left out, to keep browser rules short.
  const isName = new RegExp(`^(?:${allowed.source})$`, 'i');
  const reserved = words(list).filter((word) => isName.test(word));
  const refusals = reserved.map((word) => `(?!${escapeRegExp(word)}${end})`);
  return Object.assign(new RegExp(refusals.join('') + allowed.source), { reserved, allowed });
}

export const isExcept = (part: RegExp | undefined): part is Except => part !== undefined && 'reserved' in part;

/** Expands each `{a,b}` in a pattern, and returns all the resulting patterns. */
export function alternatives(pattern: string): string[] {
  const innermost = /\{([^{}]*)\}/.exec(pattern);
  if (!innermost) return [pattern];
  const choices = (innermost[1] ?? '').split(',').map((choice) => pattern.replace(innermost[0], () => choice));
  return [...new Set(choices.flatMap(alternatives))];
}

/** Expands each `{a,b}` and each `[a]` in a pattern, and returns all the resulting patterns. */
export const spellings = (pattern: string): string[] =>
  alternatives(pattern.replaceAll('[', '{,').replaceAll(']', '}'));

function toSource(pattern: string, parts: PartPatterns, anyPart: string): string {
  return pattern.replace(TOKEN, (token, name?: string) => {
    if (name) return `(?<${name}>${(parts[name] ?? COMMON_PARTS[name])?.source ?? anyPart})`;
    if (token === '[') return '(?:';
    return token === ']' ? ')?' : escapeRegExp(token);
  });
}

export const hostSources = (pattern: string, parts: PartPatterns): string[] =>
  alternatives(pattern).map((host) => toSource(host, parts, '[\\w-]+'));

export function pathSources(pattern: string, parts: PartPatterns): PathSource[] {
  return alternatives(pattern).map((alternative) => {
    const [path = '', query] = alternative.split('?');
    const pairs = query?.split('&').map((pair) => pair.split('=')) ?? [];
    return {
      path: `${toSource(path === '/' ? '' : path, parts, '[^/?#]+')}/?`,
      query: pairs.map(([name = '', value = '']) => [name, toSource(value, parts, '[^&#]+')]),
    };
  });
}

/** Matches the start of a part's named group. A part's own expression must not have capture groups. */
export const GROUP: RegExp = /\(\?<(\w+)>/g;

export const withoutGroups = (source: string): string => source.replace(GROUP, '(?:');
