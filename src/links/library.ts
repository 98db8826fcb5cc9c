// The public `nearside/links` module. What it exports is released for good.
import { parseLink } from '../site-kit/link.js';
import { linkIn } from './shared-link.js';
import { translate } from './translate.js';

export interface TranslatedLink {
  /** The original site's name, or undefined for a host that belongs to none that Nearside knows. */
  site: string | undefined;
  /** The link that was read. For a wrapper, such as a search result's, it is the link inside. */
  link: string;
  /** By frontend, the path and query to put after an instance's address. Empty when none can show it. */
  paths: Record<string, string>;
}

const MAX_LENGTH = 16 * 1024;

/** Translates the first web link in `text`. Undefined when there is none, or `text` is over 16,384 characters. */
export function translateLink(text: string): TranslatedLink | undefined {
  if (typeof text !== 'string') throw new TypeError(`translateLink takes a string, and was given ${typeof text}`);
  if (text.length > MAX_LENGTH) return undefined;
  const parsed = parseLink(linkIn(text) ?? text);
  if (!parsed) return undefined;
  const { site, link, paths } = translate(parsed);
  return { site: site?.name, link: link.href, paths: Object.fromEntries(paths) };
}
