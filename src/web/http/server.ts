import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { UserError } from '../../common/reporting.js';
import { messageOf } from '../../common/text.js';
import { MAX_URL_LENGTH } from '../../routing/visit.js';
import type { Gateway } from '../gateway.js';
import { createListener } from './dispatch.js';

const LIMITS = {
  // Node counts the request line as part of the headers, so this leaves 16 KiB for them beside the longest URL.
  maxHeaderSize: 2 * MAX_URL_LENGTH,
  headersTimeout: 10_000,
  requestTimeout: 15_000,
  connectionsCheckingInterval: 1000,
  // This is longer than reverse proxies keep connections, so they never reuse one that we have just closed.
  keepAliveTimeout: 125_000,
};
const DRAIN_MS = 3000;

async function bind(server: Server, host: string, port: number): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    // "::" means every address, so a machine without IPv6 falls back to every IPv4 address.
    if (host !== '::' || !['EAFNOSUPPORT', 'EADDRNOTAVAIL'].includes(code)) throw error;
    await bind(server, '0.0.0.0', port);
  }
}

function adviceOn(error: NodeJS.ErrnoException, host: string, port: number): string {
  if (error.code === 'EADDRINUSE')
    return `Port ${port} is already in use on ${host}. Stop what is using it, or set NEARSIDE_PORT.`;
  if (error.code === 'EACCES') return `Port ${port} needs more privileges. Set NEARSIDE_PORT to 1024 or above.`;
  return `Cannot listen on NEARSIDE_HOST="${host}" (${messageOf(error)}). Use an address of this machine.`;
}

export async function listen(gateway: Gateway, host: string, port: number): Promise<Server> {
  const server = createServer(LIMITS, createListener(gateway));
  await bind(server, host, port).catch((error) => {
    throw new UserError(adviceOn(error, host, port));
  });
  server.on('error', (error) => gateway.log.error(`Cannot accept a connection: ${messageOf(error)}`));
  return server;
}

/** Stops accepting connections, and gives the requests under way a moment to finish. */
export async function drain(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const cutOff = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  server.prependListener('request', (_, response) => response.setHeader('connection', 'close'));
  await once(server.close(), 'close');
  clearInterval(sweep);
  clearTimeout(cutOff);
}
