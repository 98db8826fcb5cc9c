import { decodeOnce, splitTarget } from './query.js';

const SCHEME = /^(https?):[/\\]*/i;
const STARTS_WITH_HOST = /^[^\s/?#:@.\\]+(?:\.[^\s/?#:@.\\]+)+\.?(?::\d+)?(?:[/?#]|$)/;
const ENCODED_WHOLE = /^(?:https?%3a|[\w.-]+%2f)/i;

/** Whether `text` starts with a web scheme, plain or percent-encoded. */
export const hasScheme = (text: string): boolean => /^(?:%20)*https?(?::|%3a)(?:\/|%2f)/i.test(text);

/** Strips what pasting leaves around a link: spaces, encoded or not, and a pair of brackets or quotes. */
function trim(pasted: string): string {
  const text = pasted.trim();
  let start = 0;
  let end = text.length;
  while (text.startsWith('%20', start)) start += 3;
  while (end > start && text.endsWith('%20', end)) end -= 3;
  return /^[<"']/.test(text) && /[>"']$/.test(text) ? text.slice(1, -1) : text.slice(start, end);
}

/** Rewrites an old link that has its address in the fragment of a front page, as `#!/path` or `#name=value`. */
export function withFragmentAsPath(link: URL): URL {
  if (link.pathname !== '/') return link;
  const [, path, query] = /^#(?:!?(\/.+)|(\w+=.+))/.exec(link.hash) ?? [];
  if (path) return new URL(link.origin + path);
  return query ? new URL(`${link.origin}/?${query}`) : link;
}

/** Reads a web link as people paste it. Returns undefined for anything that is not one. */
export function parseLink(pasted: string): URL | undefined {
  let text = trim(pasted);
  if (ENCODED_WHOLE.test(text)) {
    const [encoded, search] = splitTarget(text);
    text = decodeOnce(encoded).trim();
    if (search) text += `${text.includes('?') ? '&' : '?'}${search}`;
  }
  if (!SCHEME.test(text)) {
    if (text.startsWith('//')) text = text.slice(2);
    if (!STARTS_WITH_HOST.test(text)) return undefined;
    text = `https://${text}`;
  }
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}
