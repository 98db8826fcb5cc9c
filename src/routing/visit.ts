import { behindFarside } from '../links/farside.js';
import { linkIn } from '../links/shared-link.js';
import { softwareNamed } from '../links/translate.js';
import { decodeOnce } from '../site-kit/query.js';
import { decodePreferences, type Preferences } from './preferences.js';
import type { Refusal } from './refusal.js';

/** A request's address with the gateway's own prefixes taken off. */
export interface Visit {
  style: 'redirect' | 'hop' | 'cached';
  preferences: Preferences;
  /** `service/path` or a link. */
  text: string;
  /** It came wrapped in a link to Farside. */
  viaFarside: boolean;
}

export const MAX_URL_LENGTH: number = 16 * 1024;

/** Text that a person typed, made fit for a Location header. Escapes that it already has are kept. */
export const asciiText = (typed: string): string =>
  typed
    .trim()
    .replace(/^<(.*)>$|^"(.*)"$/s, '$1$2')
    .replace(/^\/+/, '')
    .toWellFormed()
    .replace(/[^!-~]+/g, encodeURIComponent);

/** Links to links to Farside are opened this deep. */
const MAX_LAYERS = 8;
/** One that asks for a page, or one that holds preferences. */
const PREFIX = /^(?:(_|@cached)|(?:~|%7e)([^/?]*))(?:\/+|(?=\?)|$)/i;

/** Decoded, unless it is a link that was appended without encoding: that runs to the end, its own `&` included. */
function parameter(search: string, name: string): string {
  const value = new RegExp(`(?:^|&)${name}=(.*)`, 's').exec(search)?.[1] ?? '';
  const first = value.split('&', 1)[0] ?? '';
  if (/^[^+]*\?/.test(first)) return value;
  const isBareLink = /^[^+]*\//.test(first) && name === 'url';
  return decodeOnce(isBareLink ? first : first.replaceAll('+', ' '));
}

/** `service/path`, whose query may well hold a link of its own. */
const isRoute = (text: string): boolean =>
  /^[/_~]|^@cached\//.test(text) || softwareNamed(text.split(/[/?]/, 1)[0]?.toLowerCase() ?? '') !== undefined;

/** What a query asks for: the first link in its `url`, `text` or `title`, or else the first of them as it stands. */
export function sharedIn(search: string): string {
  const values = ['url', 'text', 'title'].map((name) => parameter(search, name).trim()).filter(Boolean);
  const [first = ''] = values;
  const isWhole = /^\S*[/?]/.test(first) && (isRoute(first) || /^[\w-]+\/\S*$/.test(first));
  return asciiText((isWhole ? undefined : values.map(linkIn).find(Boolean)) ?? first);
}

/** The two prefixes may come in either order, and no more than once each. */
function withoutPrefixes(url: string): Pick<Visit, 'style' | 'text'> & { encoded?: string } {
  let text = url.replace(/^\/+/, '');
  let style: Visit['style'] = 'redirect';
  let encoded: string | undefined;
  for (let prefixes = 0; prefixes < 2; prefixes++) {
    const [prefix, page, preferences = ''] = PREFIX.exec(text) ?? [];
    if (prefix === undefined) break;
    if (page) style = page === '_' ? 'hop' : 'cached';
    else encoded = decodeOnce(preferences);
    text = text.slice(prefix.length);
  }
  return { style, text, encoded };
}

/** `stored` comes from the visitor's cookie; a `/~…/` prefix replaces it. */
export function readVisit(url: string, stored: Preferences, layersLeft: number = MAX_LAYERS): Visit | Refusal {
  const { style, text: written, encoded } = withoutPrefixes(url);
  const preferences = encoded === undefined ? stored : decodePreferences(encoded);
  if (typeof preferences === 'string') return { refusal: 'bad-preferences', problem: preferences };
  const go = /^go\/?(?:\?|$)/i.exec(written);
  const text = go ? sharedIn(written.slice(go[0].length)) : written;

  const behind = layersLeft > 0 ? behindFarside(text) : undefined;
  if (behind === undefined) return { style, preferences, text, viaFarside: false };
  const inner = readVisit(behind, preferences, layersLeft - 1);
  if ('refusal' in inner) return inner;
  return { ...inner, style: inner.style === 'redirect' ? style : inner.style, viaFarside: true };
}
