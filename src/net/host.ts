import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Network } from '../common/networks.js';

const YGGDRASIL_RANGE = ipaddr.parseCIDR('200::/7');
const GLOBAL_IPV6_RANGE = ipaddr.parseCIDR('2000::/3');
/** The prefix under which DNS64 maps hosts that have only an IPv4 address (RFC 6052). */
const NAT64_RANGE = ipaddr.parseCIDR('64:ff9b::/96');
const NOT_IN_PUBLIC_DNS = /(?:^|\.)(?:localhost|local|localdomain|internal|lan|home|corp|arpa|loki|ygg)$/;

/** A URL's host name, without a final dot or the brackets of an IPv6 address. */
export const bareHost = (hostname: string): string => hostname.replace(/^\[|\]$|\.$/g, '');

export function networkOf(hostname: string): Network {
  const host = bareHost(hostname);
  if (host.endsWith('.onion')) return 'tor';
  if (host.endsWith('.i2p')) return 'i2p';
  // Lists put names such as inv-ygg.example.org among ordinary ones, although they resolve only inside Yggdrasil.
  const onYggdrasil =
    isIP(host) === 6 ? ipaddr.parse(host).match(YGGDRASIL_RANGE) : /(?:^|[.-])ygg(?:[.-]|$)/.test(host);
  return onYggdrasil ? 'yggdrasil' : 'clearnet';
}

export function isPublicAddress(ip: string): boolean {
  if (!isIP(ip)) return false;
  const address = ipaddr.process(ip);
  if (address.kind() === 'ipv6' && address.match(NAT64_RANGE))
    return isPublicAddress(address.toByteArray().slice(12).join('.'));
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || address.match(GLOBAL_IPV6_RANGE));
}

/** Whether a host could be public, judging by its name alone. Its addresses are checked at each look-up. */
export function mayBePublic(hostname: string): boolean {
  const host = bareHost(hostname);
  return isIP(host) ? isPublicAddress(host) : host.includes('.') && !NOT_IN_PUBLIC_DNS.test(host);
}
