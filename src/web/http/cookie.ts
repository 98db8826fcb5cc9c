import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { parse, serialize } from 'cookie';
import { bareHost } from '../../net/host.js';
import {
  DEFAULTS,
  decodePreferences,
  encodePreferences,
  type Preferences,
  readStay,
} from '../../routing/preferences.js';

const NAME = 'nearside';
/** `stay` has its own cookie, because earlier releases ignore a whole cookie if it has a word that they do not know. */
const STAY_NAME = 'nearside-stay';
/** Browsers limit a cookie's life to 400 days (RFC 6265bis). */
const MAX_AGE_SECONDS = 400 * 24 * 60 * 60;

/** The preferences in a request's cookies. A cookie that cannot be read is ignored. */
export function storedPreferences({ headers }: IncomingMessage): Preferences {
  if (!headers.cookie) return DEFAULTS;
  const cookies = parse(headers.cookie);
  const decoded = cookies[NAME] ? decodePreferences(cookies[NAME], 'skip') : DEFAULTS;
  const preferences = typeof decoded === 'string' ? DEFAULTS : decoded;
  const stay = readStay(cookies[STAY_NAME]);
  return stay === undefined ? preferences : { ...preferences, stay };
}

/** The Set-Cookie values that store `value`, or delete the cookie if it is undefined. */
function cookiesFor(name: string, value: string | undefined, origin: URL, publicUrl: URL | undefined): string[] {
  const cookie = (content: string | undefined, domain?: string) =>
    serialize(name, content ?? '', {
      encode: String,
      // If the gateway lives under a path, other applications on the same host should not get the cookie.
      path: publicUrl?.pathname.slice(0, -1) || '/',
      domain,
      httpOnly: true,
      // With Strict, browsers would not send the cookie with links from other sites, which is where it is needed.
      sameSite: 'lax',
      secure: origin.protocol === 'https:',
      maxAge: content === undefined ? 0 : MAX_AGE_SECONDS,
    });
  const hasServiceHosts =
    origin.host === publicUrl?.host && origin.hostname.includes('.') && !isIP(bareHost(origin.hostname));
  // Service hosts need a domain cookie. A host-only one from before PUBLIC_URL was set would hide it, so that is
  // deleted.
  return hasServiceHosts ? [cookie(undefined), cookie(value, origin.hostname)] : [cookie(value)];
}

/** The Set-Cookie values that replace the request's preferences. Default preferences are stored as no cookie. */
export function preferenceCookies(
  request: IncomingMessage,
  { stay, ...preferences }: Preferences,
  origin: URL,
  publicUrl: URL | undefined,
): string[] {
  const value = encodePreferences(preferences);
  const cookies = cookiesFor(NAME, value === encodePreferences(DEFAULTS) ? undefined : value, origin, publicUrl);
  const concernsStay = stay !== undefined || storedPreferences(request).stay !== undefined;
  return concernsStay ? [...cookies, ...cookiesFor(STAY_NAME, stay?.toString(), origin, publicUrl)] : cookies;
}
