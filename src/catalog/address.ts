import type { Network } from '../common/networks.js';
import { bareHost, mayBePublic, networkOf } from '../net/host.js';

/** The address of an instance. */
export interface Address {
  /** The origin and base path, normalised and without a trailing slash. */
  url: string;
  /** The address of the instance's API, when it was written as a `page|api` pair. */
  api?: string;
  /** The host and port, by which visitors name an instance in their preferences. */
  host: string;
  network: Network;
  tags: readonly string[];
}

const MAX_LENGTH = 500;
/**
 * Typing mistakes that the URL parser would accept: a space, a scheme without its colon, or two addresses run together.
 */
const MISTYPED = /\s|^https?\/|:\/\/.*:\/\/(?<![?=].*)/i;
const HOST_NAME = /^(?:\[[\da-f:]+\]|[a-z\d_](?:[\w-]*[a-z\d])?(?:\.[a-z\d_](?:[\w-]*[a-z\d])?)*)$/;

/** Reads a web address as people write it. Returns the URL, or a phrase that says what is wrong with it. */
export function parseWebUrl(written: string): URL | string {
  const text = written.trim();
  if (text.length > MAX_LENGTH) return `is longer than ${MAX_LENGTH} characters`;
  const hasScheme = /^[a-z][a-z\d+-]*:(?!\d+(?:\/|$))/i.test(text);
  const url = URL.parse(hasScheme ? text : `https://${text}`);
  if (!url || MISTYPED.test(text)) return 'is not a web address';
  if (url.protocol !== 'https:' && url.protocol !== 'http:') return 'is not an http or https address';
  if (url.hostname.endsWith('.')) url.hostname = bareHost(url.hostname);
  const looksLikeHost = hasScheme || /[.:]/.test(url.host) || url.hostname === 'localhost';
  if (!HOST_NAME.test(url.hostname) || !looksLikeHost) return 'has no valid host name';
  if (url.username || url.password) return 'holds a user name or password';
  if (!hasScheme && ['tor', 'i2p'].includes(networkOf(url.hostname))) url.protocol = 'http:';
  return url;
}

function parseBase(written: string): URL | string {
  const url = parseWebUrl(written);
  if (typeof url === 'string') return url;
  return url.search || url.hash ? 'has a query or fragment; give the base address alone' : url;
}

const baseOf = ({ origin, pathname }: URL): string => origin + pathname.replace(/\/+$/, '');

/**
 * Reads an instance's address or a `page|api` pair. Returns the address, or a phrase that says what is wrong with it.
 */
export function parseAddress(written: string, tags: readonly string[] = []): Address | string {
  const [page = '', api, ...more] = written.split('|', 3).map(parseBase);
  if (more.length > 0) return 'has more than one "|"';
  if (typeof page === 'string') return page;
  if (typeof api === 'string') return `has an API part that ${api}`;
  return { url: baseOf(page), api: api && baseOf(api), host: page.host, network: networkOf(page.hostname), tags };
}

export const formatAddress = ({ url, api }: Address): string => (api ? `${url}|${api}` : url);

/** Whether an address may be taken from a source. Only public https, Tor and I2P addresses may. */
export function isFitToList({ url, api, network }: Address): boolean {
  return [url, api ?? url].every((base) => {
    const { protocol, hostname } = new URL(base);
    if (network === 'yggdrasil' || networkOf(hostname) !== network) return false;
    return network !== 'clearnet' || (protocol === 'https:' && mayBePublic(hostname));
  });
}

/** Whether an `exclude` entry covers an address. A bare host covers everything on it, and a path only that instance. */
export const isExcludedBy = (excluded: Address, { url, host }: Address): boolean =>
  excluded.url === url || (excluded.host === host && excluded.url.endsWith(`//${host}`));
