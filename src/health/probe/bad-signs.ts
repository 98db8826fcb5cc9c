// Signs that a reply is bad, whichever frontend sent it. Each function returns a reason, or undefined if all is well.
import { STATUS_CODES } from 'node:http';
import { printable } from '../../common/text.js';
import type { Reply } from '../../net/client.js';
import { anyOf, attribute, title } from '../../site-kit/markers.js';
import { decodeOnce, splitTarget } from '../../site-kit/query.js';
import { isDownload } from './headers.js';
import { type Page, shows } from './page.js';

/** Code that domain parking services put in their pages. The last fingerprints the visitor before showing adverts. */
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

/** Detects a parked domain. A real page can have a post about a domain for sale, so `mayBeReal` ignores the words. */
export function parked(page: Page, mayBeReal: boolean): string | undefined {
  const toLander = page.short && /location(?:\.href)?\s*=\s*["']\/lander/.test(page.opening);
  const toParkingHost = /^ww\d+\./.test(page.location?.hostname ?? '');
  const hasCode = 'x-adblock-key' in page.headers || shows(page, PARKING_CODE) || page.url.searchParams.has('tr_uuid');
  const isParked = toLander || toParkingHost || hasCode || (!mayBeReal && shows(page, FOR_SALE));
  return isParked ? PARKED : undefined;
}

/** Whether a redirect stays on the instance: within its origin, or from plain http to https. */
export const staysOnHost = (from: URL, to: URL): boolean =>
  to.origin === from.origin || (to.protocol === 'https:' && to.host === from.host);

const FORWARD_IN_PAGE =
  /(?:http-equiv=["']?refresh[^>]*?url=|location(?:\.href\s*=|\s*=|\.replace\())\s*["']?(https?:[^"'\s>]+)/i;

/** Detects a forward to another host, whether by a redirect or by a short page that only sends the browser on. */
export function forwardsElsewhere(page: Page): string | undefined {
  const inPage = page.short ? FORWARD_IN_PAGE.exec(page.opening) : null;
  const refresh = /url=["']?([^"'\s]+)/i.exec(page.headers.refresh ?? '') ?? inPage;
  const to = page.location ?? (refresh ? URL.parse(refresh[1] ?? '', page.url.href) : null);
  if (!to || staysOnHost(page.url, to)) return undefined;
  // If the host is the same, the fault is in the scheme, so the message has to show it.
  const where = to.host === page.url.host ? to.origin : to.host;
  return `forwards elsewhere, to ${printable(where || to.protocol, 80)}`;
}

/** Detects a redirect to some other page. A redirect may tidy the address, but must keep its most specific word. */
export function dropsPath({ requested, url }: Page, expected: string): string | undefined {
  if (url.href === requested.href) return undefined;
  const plain = (text: string) => decodeOnce(text).replaceAll('+', ' ').toLowerCase();
  const [path, search] = splitTarget(expected);
  const words = [path.split('/').findLast(Boolean) ?? '', ...new URLSearchParams(search).values()];
  // On a page such as /search or /watch, the query says what was asked for, and the path may change.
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

/**
 * Detects a login page. A service that we do not know may have a login form on every page, so for those the title has
 * to ask for a login too.
 */
export function asksForLogin(page: Page, isKnownFrontend: boolean): string | undefined {
  const sentToLogin = LOGIN_PATH.test(page.url.pathname) && !LOGIN_PATH.test(page.requested.pathname);
  const isLoginForm = shows(page, PASSWORD_FIELD) && (isKnownFrontend || shows(page, LOGIN_TITLE));
  return sentToLogin || isLoginForm ? 'asks for a login' : undefined;
}

/** Detects a page that a browser would save instead of showing. JSON and short texts are exempt, being for programs. */
export function sentAsDownload(page: Page): string | undefined {
  const isForPrograms = /^\s*(?:[{[]|[\w.+-]{0,40}\s*$)/.test(page.opening);
  return isDownload(page) && !isForPrograms ? 'sent as a download, not as a page' : undefined;
}
