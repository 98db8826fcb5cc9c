import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const reply =
  (status, body = '', headers = {}) =>
  (_, response) =>
    response
      .writeHead(status, headers)
      .end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));

export const byPath = (routes, otherwise) => (request, response) =>
  (routes[request.url.split('?')[0]] ?? otherwise)(request, response);

export const byPattern = (pattern, handler, otherwise) => (request, response) =>
  (pattern.test(request.url) ? handler : otherwise)(request, response);

export const hang = () => {};

/** Listens on loopback until the test ends. Returns the port. */
export async function listening(server, port = 0) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket));
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/** A local site whose `handler` and `robots` can be changed as the test goes. */
export async function serve(handler, robots = reply(404), wantedPort = 0) {
  const site = { handler, robots, requests: [] };
  const port = await listening(
    http.createServer((request, response) => {
      site.requests.push({ url: request.url, headers: request.headers, method: request.method });
      (request.url.endsWith('/robots.txt') ? site.robots : site.handler)(request, response);
    }),
    wantedPort,
  );
  const paths = () => site.requests.map(({ url }) => url);
  return Object.assign(site, { port, host: `127.0.0.1:${port}`, url: `http://127.0.0.1:${port}`, paths });
}

export const serveMany = (count, handler) => Promise.all(Array.from({ length: count }, () => serve(handler)));

const PORTS_PER_WORKER = 500;
let portsTaken = 0;

/**
 * A port from this worker's own range, which is below the system's, so that no other test can be given it meanwhile.
 */
export async function freePort() {
  for (;;) {
    const port = 12_000 + Number(process.env.VITEST_POOL_ID) * PORTS_PER_WORKER + (portsTaken++ % PORTS_PER_WORKER);
    const server = net.createServer().listen(port, '127.0.0.1');
    const isFree = await once(server, 'listening').catch(() => false);
    await new Promise((resolve) => server.close(resolve));
    if (isFree) return port;
  }
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'nearside-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export function saved(content, name = 'services.json') {
  const path = join(scratchFolder(), name);
  writeFileSync(
    path,
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
  );
  return path;
}
