import { behindFarside } from '../links/farside.js';
import { linkIn } from '../links/shared-text.js';
import { frontendNamed } from '../links/translate.js';
import { decodeOnce } from '../site-kit/query.js';
import { decodePreferences, type Preferences } from './preferences.js';
import type { Refusal } from './refusal.js';

/** A request's address, split into the gateway's own prefixes and the rest. */
export interface Visit {
  style: 'redirect' | 'hop' | 'cached';
  preferences: Preferences;
  /** What the visitor asks for, as `service/path` or a link. */
  text: string;
  /** The request was a link to Farside. */
  viaFarside: boolean;
}

export const MAX_URL_LENGTH: number = 16 * 1024;

/** Encodes text that a person typed so that it can go in a Location header. Its existing escapes are kept. */
export const asciiText = (typed: string): string =>
  typed
    .trim()
    .replace(/^<(.*)>$|^"(.*)"$/s, '$1$2')
    .replace(/^\/+/, '')
    .toWellFormed()
    .replace(/[^!-~]+/g, encodeURIComponent);

/** How many Farside links may be nested inside each other. */
const MAX_LAYERS = 8;
/** Matches `_/` or `@cached/`, which ask for a page of ours, or `~…/`, which holds preferences. */
const PREFIX = /^(?:(_|@cached)|(?:~|%7e)([^/?]*))(?:\/+|(?=\?)|$)/i;

/** A parameter's decoded value. A link that was appended without encoding is taken whole, including its own `&`. */
function parameter(search: string, name: string): string {
  const value = new RegExp(`(?:^|&)${name}=(.*)`, 's').exec(search)?.[1] ?? '';
  const first = value.split('&', 1)[0] ?? '';
  if (/^[^+]*\?/.test(first)) return value;
  const isBareLink = /^[^+]*\//.test(first) && name === 'url';
  return decodeOnce(isBareLink ? first : first.replaceAll('+', ' '));
}

/** Whether text is `service/path`. Its query may hold a link, which must not be mistaken for the request. */
const isRoute = (text: string): boolean =>
  /^[/_~]|^@cached\//.test(text) || frontendNamed(text.split(/[/?]/, 1)[0]?.toLowerCase() ?? '') !== undefined;

/** What a query asks for: the first link in its `url`, `text` or `title`, or else the first of those values. */
export function sharedIn(search: string): string {
  const values = ['url', 'text', 'title'].map((name) => parameter(search, name).trim()).filter(Boolean);
  const [first = ''] = values;
  const isWhole = /^\S*[/?]/.test(first) && (isRoute(first) || /^[\w-]+\/\S*$/.test(first));
  return asciiText((isWhole ? undefined : values.map(linkIn).find(Boolean)) ?? first);
}

/** Takes the prefixes off an address. There are at most two, and they may come in either order. */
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

/** Reads a request's address. `stored` is the preferences from the visitor's cookie, which a `/~…/` prefix replaces. */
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
