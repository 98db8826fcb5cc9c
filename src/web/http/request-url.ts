import type { IncomingMessage } from 'node:http';
import { RESERVED_NAMES } from '../../catalog/entry.js';
import { frontendNamed } from '../../links/translate.js';
import { escapeRegExp } from '../../site-kit/pattern.js';
import { splitTarget } from '../../site-kit/query.js';
import type { Gateway } from '../gateway.js';

type Marked = IncomingMessage & { onServiceHost?: true };

const OWN_NAMES = RESERVED_NAMES.filter((name) => name !== 'go').map(escapeRegExp);
const OWN_ROUTE = new RegExp(`^/(?:\\?|$|(?:${OWN_NAMES.join('|')})(?:[/?]|$))`);

export const isOwnRoute = (path: string): boolean => OWN_ROUTE.test(path);

export const hasBody = ({ method }: IncomingMessage): boolean => method !== 'GET' && method !== 'HEAD';

export const isPreflight = ({ method, headers }: IncomingMessage): boolean =>
  method === 'OPTIONS' && 'access-control-request-method' in headers;

export const queryOf = ({ url = '' }: IncomingMessage): URLSearchParams => new URLSearchParams(splitTarget(url)[1]);

export const isOnServiceHost = (request: Marked): boolean => request.onServiceHost === true;

/** The request's path and query, in ASCII. */
export function plainUrl({ url = '/' }: IncomingMessage): string {
  // A client may send an absolute URL, as it would to a proxy (RFC 9112, section 3.2.2).
  const path = url.startsWith('/') ? url : `/${url.replace(/^[a-z]+:\/\/[^/?]*\/?/i, '')}`;
  // Node gives each raw byte of the request line as one character.
  return path.replace(/[^!-~]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
}

/** Turns a request for `<service>.<our host>/<path>` into one for `/<service>/<path>`. */
export function withServiceHost(request: Marked, path: string, { pools, settings }: Gateway): string {
  if (!settings.publicUrl) return path;
  const [, name = '', domain] = /^([^.]+)\.([^:]+?)\.?(?::\d+)?$/.exec(request.headers.host?.toLowerCase() ?? '') ?? [];
  if (domain !== settings.publicUrl.hostname || !(pools.named(name) ?? frontendNamed(name))) return path;
  request.onServiceHost = true;
  return `/${name}${path}`;
}
