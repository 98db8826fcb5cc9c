import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { ipKeyGenerator } from 'express-rate-limit';
import proxyAddress from 'proxy-addr';
import type { Log } from '../../common/reporting.js';
import type { TrustProxy } from '../gateway.js';

/** ISPs commonly give each customer a /56, so that counts as one client. */
const IPV6_SUBNET = 56;

function keyOf(address: string): string {
  if (!address.includes(':')) return address;
  // A server on `::` sees every IPv4 client in this form. It gets a shortcut, because parsing IPv6 is slow.
  if (address.startsWith('::ffff:') && address.includes('.')) return address.slice('::ffff:'.length);
  return ipKeyGenerator(address.replace(/%.*/, ''), IPV6_SUBNET);
}

/** Some proxies add the client's port, which changes with every connection. */
function withoutPort(address: string): string {
  const [, ipv6, ipv4] = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/.exec(address) ?? [];
  return ipv6 ?? ipv4 ?? address;
}

const WARNINGS = {
  unset:
    'Ignoring X-Forwarded-For. Behind a reverse proxy, set NEARSIDE_TRUST_PROXY, or all visitors share one rate limit.',
  // The sender's address is not logged, because it may be a visitor who has set the header.
  untrusted:
    'Ignoring X-Forwarded-For from an address that is not in NEARSIDE_TRUST_PROXY. If it came from your reverse proxy, ' +
    "all visitors share one rate limit. Under Docker, a proxy on the host arrives from the bridge's address, and not from 127.0.0.1.",
  otherHeader:
    'A request had X-Real-IP or Forwarded, which are not read. Have your reverse proxy send X-Forwarded-For and set ' +
    'NEARSIDE_TRUST_PROXY, or all visitors share one rate limit.',
};

/** Returns a function that gives the key under which a request is counted for the rate limit. */
export function clientNamer(trustProxy: TrustProxy | undefined, log: Log): (request: IncomingMessage) => string {
  const given = new Set<string>();
  function warnOnce(warning: string): void {
    if (!given.has(warning)) log.warn(warning);
    given.add(warning);
  }
  function forwardedFor(request: IncomingMessage, peer: string): string | undefined {
    if (!trustProxy) return void warnOnce(WARNINGS.unset);
    const forwarded = proxyAddress(request, trustProxy);
    if (forwarded === peer && !trustProxy(peer, 0)) warnOnce(WARNINGS.untrusted);
    const address = withoutPort(forwarded);
    // The address is copied, because V8 would keep the whole header in memory for as long as a slice of it is stored.
    return isIP(address) ? Buffer.from(address).toString() : undefined;
  }
  return (request) => {
    const { headers, socket } = request;
    const peer = socket.remoteAddress ?? '';
    if (headers['x-forwarded-for'] !== undefined) return keyOf(forwardedFor(request, peer) ?? peer);
    if (headers['x-real-ip'] ?? headers.forwarded) warnOnce(WARNINGS.otherHeader);
    return keyOf(peer);
  };
}
