import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { ipKeyGenerator } from 'express-rate-limit';
import proxyAddress from 'proxy-addr';
import type { Log } from '../../common/log.js';
import type { TrustProxy } from '../gateway.js';

/** What one customer of an ISP commonly gets. */
const IPV6_SUBNET = 56;

function keyOf(address: string): string {
  if (!address.includes(':')) return address;
  // Reading IPv6 is slow, and a server on `::` sees every IPv4 client in this form.
  if (address.startsWith('::ffff:') && address.includes('.')) return address.slice('::ffff:'.length);
  return ipKeyGenerator(address.replace(/%.*/, ''), IPV6_SUBNET);
}

/** Some proxies add the client's port, which changes with every connection. */
function withoutPort(address: string): string {
  const [, ipv6, ipv4] = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/.exec(address) ?? [];
  return ipv6 ?? ipv4 ?? address;
}

/** Gives the function that names the client of a request for the rate limit. */
export function clientNamer(trustProxy: TrustProxy | undefined, log: Log): (request: IncomingMessage) => string {
  let hinted = false;
  return (request) => {
    if (request.headers['x-forwarded-for'] !== undefined) {
      const forwarded = trustProxy && withoutPort(proxyAddress(request, trustProxy));
      // Copied, since a slice of the header would keep all of it alive in the table.
      if (forwarded && isIP(forwarded)) return keyOf(Buffer.from(forwarded).toString());
      if (!trustProxy && !hinted) {
        hinted = true;
        log.warn(
          'Ignoring X-Forwarded-For. Behind a reverse proxy, set NEARSIDE_TRUST_PROXY, or all visitors share one rate limit.',
        );
      }
    }
    return keyOf(request.socket.remoteAddress ?? '');
  };
}
