import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { messageOf } from '../../common/text.js';
import { UserError } from '../../common/user-error.js';
import { MAX_URL_LENGTH } from '../../routing/visit.js';
import type { Gateway } from '../gateway.js';
import { createListener } from './dispatch.js';

const LIMITS = {
  // Node counts the request line as a header, so this leaves 16 KiB beside the longest target.
  maxHeaderSize: 2 * MAX_URL_LENGTH,
  headersTimeout: 10_000,
  requestTimeout: 15_000,
  connectionsCheckingInterval: 1000,
  // Longer than reverse proxies keep theirs, so that they never reuse a connection that we have just closed.
  keepAliveTimeout: 125_000,
};
const DRAIN_MS = 3000;

export async function listen(gateway: Gateway, host: string, port: number): Promise<Server> {
  const server = createServer(LIMITS, createListener(gateway));
  const listenOn = (address: string) => once(server.listen(port, address), 'listening');
  // "::" means every address, of which a machine without IPv6 still has some.
  const withoutIpv6 = (error: NodeJS.ErrnoException) =>
    host === '::' && ['EAFNOSUPPORT', 'EADDRNOTAVAIL'].includes(error.code ?? '')
      ? listenOn('0.0.0.0')
      : Promise.reject(error);
  await listenOn(host)
    .catch(withoutIpv6)
    .catch((error) => {
      const advice = {
        EADDRINUSE: `Port ${port} is already in use on ${host}. Stop what is using it, or set NEARSIDE_PORT.`,
        EACCES: `Port ${port} needs more privileges. Set NEARSIDE_PORT to 1024 or above.`,
      }[String(error.code)];
      throw new UserError(
        advice ?? `Cannot listen on NEARSIDE_HOST="${host}" (${messageOf(error)}). Use an address of this machine.`,
      );
    });
  server.on('error', (error) => gateway.log.error(`Cannot accept a connection: ${messageOf(error)}`));
  return server;
}

/** Takes no new connections, and gives the requests under way a moment to finish. */
export async function drain(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const cutOff = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  server.prependListener('request', (_, response) => response.setHeader('connection', 'close'));
  await once(server.close(), 'close');
  clearInterval(sweep);
  clearTimeout(cutOff);
}
