// The public `nearside/links` module. Other programs depend on its exports, so they must stay compatible.
import { parseLink } from '../site-kit/link.js';
import { linkIn } from './shared-text.js';
import { translate } from './translate.js';

export interface TranslatedLink {
  /** The original site's name, or undefined if Nearside does not know the link's host. */
  site: string | undefined;
  /** The link that was read. If it only forwards to another, as search results do, this is the link inside. */
  link: string;
  /** For each frontend that can show the link, the path and query to put after an instance's address. */
  paths: Record<string, string>;
}

const MAX_LENGTH = 16 * 1024;

/** Translates the first web link in `text`. Returns undefined if there is none, or `text` is over 16,384 characters. */
export function translateLink(text: string): TranslatedLink | undefined {
  if (typeof text !== 'string') throw new TypeError(`translateLink takes a string, and was given ${typeof text}`);
  if (text.length > MAX_LENGTH) return undefined;
  const parsed = parseLink(linkIn(text) ?? text);
  if (!parsed) return undefined;
  const { site, link, paths } = translate(parsed);
  return { site: site?.name, link: link.href, paths: Object.fromEntries(paths) };
}
