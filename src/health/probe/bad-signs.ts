// What can be wrong with an answer whatever software sent it. Each function gives a reason, or undefined.
import { STATUS_CODES } from 'node:http';
import { printable } from '../../common/text.js';
import type { Reply } from '../../net/client.js';
import { anyOf, attribute, title } from '../../site-kit/markers.js';
import { decodeOnce, splitTarget } from '../../site-kit/query.js';
import { isDownload } from './headers.js';
import { type Page, shows } from './page.js';

/** What parking services put in their pages. The last is a gate that fingerprints the visitor before the adverts. */
const PARKING_CODE = anyOf(
  /\sdata-adblockkey=(?<=<html\s[^<>]{0,600})/,
  /sedoParkingUrl(?<=<script[^<]{0,1500})/,
  /[?&]tr_uuid=(?<=<(?:script|meta)[^<]{0,1500})/,
);
const SALE_WORDS = [
  'domain (?:name )?(?:[\\w.-]{4,80} )?(?:is |may be |might be )?(?:available )?(?:for sale|parked|(?:has )?expired)',
  '(?:buy|purchase|acquire) this domain',
  '[\\w-]\\.[a-z]{2,20} (?:is|may be|might be) (?:available )?for sale',
];
const FOR_SALE = new RegExp(
  `<(?:title|h1|h2)[^<>]{0,200}>(?:\\s{0,200}<\\w[^<>]{0,200}>){0,2}[^<]{0,200}?(?:${SALE_WORDS.join('|')})`,
  'i',
);
const PLACEHOLDER = anyOf(title('Welcome to nginx'), /<title>Apache2 \w{1,20} Default Page/, title('Caddy works!'));

const PASSWORD_FIELD = attribute('type', 'password');
const LOGIN_TITLE = /<title[^<>]{0,80}>[^<]{0,100}\b(?:[Ll]og ?[Ii]n|[Ss]ign ?[Ii]n)\b/;
const LOGIN_PATH = /\/(?:log[_-]?in|sign[_-]?in|sso|oauth2?|auth)(?:[/.]|$)/i;

export const BAD_SIGN_MARKERS: readonly RegExp[] = [PARKING_CODE, FOR_SALE, PLACEHOLDER, PASSWORD_FIELD, LOGIN_TITLE];

const CLOUDFLARE_ORIGIN: Readonly<Record<number, string>> = {
  520: 'gives a broken answer',
  521: 'is down',
  522: 'times out',
  523: 'is unreachable',
  524: 'times out',
  525: 'fails its TLS handshake',
  526: 'has an invalid certificate',
  530: 'cannot be found',
};

export const PARKED = 'parked domain';

/** A page that `mayBeReal` can have a post about a domain for sale, so there the words alone prove nothing. */
export function parked(page: Page, mayBeReal: boolean): string | undefined {
  const toLander = page.short && /location(?:\.href)?\s*=\s*["']\/lander/.test(page.opening);
  const toParkingHost = /^ww\d+\./.test(page.location?.hostname ?? '');
  const hasCode = 'x-adblock-key' in page.headers || shows(page, PARKING_CODE) || page.url.searchParams.has('tr_uuid');
  const isParked = toLander || toParkingHost || hasCode || (!mayBeReal && shows(page, FOR_SALE));
  return isParked ? PARKED : undefined;
}

/** An instance may redirect within its own origin, or from plain http up to https. */
export const staysOnHost = (from: URL, to: URL): boolean =>
  to.origin === from.origin || (to.protocol === 'https:' && to.host === from.host);

const FORWARD_IN_PAGE =
  /(?:http-equiv=["']?refresh[^>]*?url=|location(?:\.href\s*=|\s*=|\.replace\())\s*["']?(https?:[^"'\s>]+)/i;

/** By a redirect, or by a page that does nothing else. */
export function forwardsElsewhere(page: Page): string | undefined {
  const inPage = page.short ? FORWARD_IN_PAGE.exec(page.opening) : null;
  const refresh = /url=["']?([^"'\s]+)/i.exec(page.headers.refresh ?? '') ?? inPage;
  const to = page.location ?? (refresh ? URL.parse(refresh[1] ?? '', page.url.href) : null);
  if (!to || staysOnHost(page.url, to)) return undefined;
  // On its own host, only the scheme says what is wrong.
  const where = to.host === page.url.host ? to.origin : to.host;
  return `forwards elsewhere, to ${printable(where || to.protocol, 80)}`;
}

/** A redirect may tidy the address, but the most telling word of what was asked for has to survive it. */
export function dropsPath({ requested, url }: Page, expected: string): string | undefined {
  if (url.href === requested.href) return undefined;
  const plain = (text: string) => decodeOnce(text).replaceAll('+', ' ').toLowerCase();
  const [path, search] = splitTarget(expected);
  const words = [path.split('/').findLast(Boolean) ?? '', ...new URLSearchParams(search).values()];
  // A query is what was asked for when its page is only a verb, as in /search or /watch.
  const asked = words.length > 1 && path.lastIndexOf('/') === 0 ? words.slice(1) : words;
  const telling = asked.reduce((longest, word) => (word.length > longest.length ? word : longest));
  const survives = plain(url.pathname + url.search).includes(plain(telling));
  return survives ? undefined : 'drops the path: it redirects to another page';
}

export function badStatus({ status, location }: Reply): string {
  if (location) return 'redirect loop';
  if (status in CLOUDFLARE_ORIGIN) return `HTTP ${status}: the server behind Cloudflare ${CLOUDFLARE_ORIGIN[status]}`;
  return status === 429 ? 'HTTP 429: rate limited' : `HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim();
}

export function unusableBody(page: Page): string | undefined {
  if (page.truncated) return 'oversized: no content in the first 2 MiB';
  if (page.opening.startsWith('\x1f\uFFFD\x08')) return 'wrongly compressed answer';
  const onlyScaffold =
    page.short &&
    /^(?:\s|<!doctype[^>]*>|<\/?(?:html|head|body|meta)[^>]*>|<title>[^<]*<\/title>)*$/i.test(page.opening);
  if (page.blank || onlyScaffold) return 'empty page';
  return shows(page, PLACEHOLDER) ? "a web server's placeholder page" : undefined;
}

/** For a page without content. Unknown software may have a login form on every page, so there it takes more. */
export function asksForLogin(page: Page, isKnownSoftware: boolean): string | undefined {
  const sentToLogin = LOGIN_PATH.test(page.url.pathname) && !LOGIN_PATH.test(page.requested.pathname);
  const isLoginForm = shows(page, PASSWORD_FIELD) && (isKnownSoftware || shows(page, LOGIN_TITLE));
  return sentToLogin || isLoginForm ? 'asks for a login' : undefined;
}

/** A browser would save such a page and show nothing. Programs read JSON and short answers however they are sent. */
export function sentAsDownload(page: Page): string | undefined {
  const isForPrograms = /^\s*(?:[{[]|[\w.+-]{0,40}\s*$)/.test(page.opening);
  return isDownload(page) && !isForPrograms ? 'sent as a download, not as a page' : undefined;
}
