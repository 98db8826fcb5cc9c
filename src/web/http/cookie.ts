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
/** Earlier releases ignore a whole cookie for one word that they do not know, so `stay` has its own. */
const STAY_NAME = 'nearside-stay';
/** The longest that browsers allow. */
const MAX_AGE_SECONDS = 400 * 24 * 60 * 60;

/** A cookie that cannot be read counts as none. */
export function storedPreferences({ headers }: IncomingMessage): Preferences {
  if (!headers.cookie) return DEFAULTS;
  const cookies = parse(headers.cookie);
  const decoded = cookies[NAME] ? decodePreferences(cookies[NAME], 'skip') : DEFAULTS;
  const preferences = typeof decoded === 'string' ? DEFAULTS : decoded;
  const stay = readStay(cookies[STAY_NAME]);
  return stay === undefined ? preferences : { ...preferences, stay };
}

/** The Set-Cookie values that store `value`, or delete the cookie when there is none. */
function cookiesFor(name: string, value: string | undefined, origin: URL, publicUrl: URL | undefined): string[] {
  const cookie = (content: string | undefined, domain?: string) =>
    serialize(name, content ?? '', {
      encode: String,
      // Under a path, the host's other applications have no business with it.
      path: publicUrl?.pathname.slice(0, -1) || '/',
      domain,
      httpOnly: true,
      // Strict would hide it from the very links that it is for, which are followed from other sites.
      sameSite: 'lax',
      secure: origin.protocol === 'https:',
      maxAge: content === undefined ? 0 : MAX_AGE_SECONDS,
    });
  const hasServiceHosts =
    origin.host === publicUrl?.host && origin.hostname.includes('.') && !isIP(bareHost(origin.hostname));
  // <service>.<our host> must see it too. One set before PUBLIC_URL was would hide the new one.
  return hasServiceHosts ? [cookie(undefined), cookie(value, origin.hostname)] : [cookie(value)];
}

/** The Set-Cookie values that put `preferences` in place of those in `request`. The defaults need no cookie. */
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
