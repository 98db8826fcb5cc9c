import { isIP, type LookupFunction } from 'node:net';
import type { SecureContext } from 'node:tls';
import { SocksClient } from 'socks';
import { Agent, buildConnector, type Dispatcher, ProxyAgent } from 'undici';
import { bareHost, isPublicAddress } from './host.js';
import { type Lookups, notPublic } from './lookups.js';

// Connections stay open just long enough for one probe's requests to share them.
const SHORT_KEEP_ALIVE = { keepAliveTimeout: 1000, keepAliveMaxTimeout: 1000 };
/**
 * How long to try each of a host's addresses. Node's default of 250 ms is too short for distant hosts, and it then
 * abandons the attempt. See `autoSelectFamilyAttemptTimeout` in the documentation of node:net.
 */
const DEADLINE_SHARE_PER_ADDRESS = 0.4;

export interface Connecting {
  timeoutMs: number;
  lookups: Lookups;
  /** Shared by all connections, since Node would otherwise build a TLS context for each one. */
  secureContext: SecureContext;
}

const connector = ({ timeoutMs, secureContext }: Connecting, lookup?: LookupFunction) =>
  buildConnector({
    timeout: timeoutMs,
    lookup,
    secureContext,
    autoSelectFamily: true,
    autoSelectFamilyAttemptTimeout: Math.ceil(timeoutMs * DEADLINE_SHARE_PER_ADDRESS),
  });

export const directDispatcher = (connecting: Connecting): Dispatcher =>
  new Agent({ ...SHORT_KEEP_ALIVE, connect: connector(connecting, connecting.lookups.forSockets(false)) });

export function publicOnlyDispatcher(connecting: Connecting): Dispatcher {
  const connect = connector(connecting, connecting.lookups.forSockets(true));
  return new Agent({
    ...SHORT_KEEP_ALIVE,
    connect(options, done) {
      // Node does not call `lookup` for an IP address, so those are checked here.
      const host = bareHost(options.hostname);
      if (isIP(host) && !isPublicAddress(host)) done(notPublic(), null);
      else connect(options, done);
    },
  });
}

/**
 * Connects through a SOCKS5 proxy. undici's own support is not used, because its fixed 5 s limit is too short for Tor.
 */
export function socksDispatcher(proxy: URL, connecting: Connecting): Dispatcher {
  const startTls = connector(connecting);
  return new Agent({
    ...SHORT_KEEP_ALIVE,
    connect(options, done) {
      const secure = options.protocol === 'https:';
      SocksClient.createConnection({
        command: 'connect',
        timeout: connecting.timeoutMs,
        destination: { host: options.hostname, port: Number(options.port) || (secure ? 443 : 80) },
        proxy: {
          type: 5,
          host: bareHost(proxy.hostname),
          port: Number(proxy.port) || 1080,
          userId: decodeURIComponent(proxy.username),
          password: decodeURIComponent(proxy.password),
        },
      }).then(
        ({ socket }) => (secure ? startTls({ ...options, httpSocket: socket }, done) : done(null, socket)),
        // The socks package keeps the error code only in its message. We need it to tell a dead proxy from a dead
        // instance.
        (error: Error) =>
          done(Object.assign(error, { code: /\bE[A-Z_]{4,}\b/.exec(error.message)?.[0] ?? 'SOCKS' }), null),
      );
    },
  });
}

/**
 * Connects through an HTTP proxy. Only https is tunnelled, because proxies commonly allow tunnels to port 443 alone.
 */
export function httpProxyDispatcher(proxy: URL, { timeoutMs, secureContext }: Connecting): Dispatcher {
  const credentials = `${decodeURIComponent(proxy.username)}:${decodeURIComponent(proxy.password)}`;
  return new ProxyAgent({
    ...SHORT_KEEP_ALIVE,
    uri: proxy.origin,
    token: proxy.username ? `Basic ${Buffer.from(credentials).toString('base64')}` : undefined,
    proxyTunnel: false,
    connectTimeout: timeoutMs,
    requestTls: { secureContext },
  });
}
