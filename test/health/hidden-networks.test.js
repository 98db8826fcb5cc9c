import { once } from 'node:events';
import https from 'node:https';
import net from 'node:net';
import { expect, test } from 'vitest';
import { selfSigned } from '../support/certificate.js';
import { spawnCommand } from '../support/gateway.js';
import { probeOnce } from '../support/local.js';
import { redlib } from '../support/pages.js';
import { freePort, listening, reply, saved, serve } from '../support/servers.js';

/** A SOCKS5 proxy that leads the names in `ports` to local servers, and records what it was asked for. */
async function socksProxy(ports) {
  const asked = [];
  const server = net.createServer(async (client) => {
    client.on('error', () => {});
    await once(client, 'data');
    client.write(Buffer.from([5, 0]));
    const [request] = await once(client, 'data');
    const name = request[3] === 3 ? request.toString('latin1', 5, 5 + request[4]) : 'an address';
    asked.push(`${name}:${request.readUInt16BE(request.length - 2)}`);
    client.write(Buffer.from([5, ports[name] ? 0 : 4, 0, 1, 0, 0, 0, 0, 0, 0]));
    if (ports[name]) client.pipe(net.connect(ports[name], '127.0.0.1').on('error', () => {})).pipe(client);
  });
  return { asked, url: new URL(`socks5://127.0.0.1:${await listening(server)}`) };
}

const redlibAt = (url) => ({ type: 'redlib', instances: [url] });

test('without a proxy, hidden services stay unverified', async () => {
  for (const url of ['http://a.onion', 'http://a.i2p', 'http://[200::1]']) {
    expect(await probeOnce(redlibAt(url))).toMatchObject({
      status: 'unverified',
      reason: expect.stringContaining('this gateway cannot reach'),
    });
  }
});

test('an onion name is resolved by the proxy, and gets a longer deadline', async () => {
  const slow = await serve((request, response) =>
    setTimeout(redlib(), request.url === '/r/popular' ? 700 : 0, request, response),
  );
  const proxy = await socksProxy({ 'a.onion': slow.port });
  const options = { torProxy: proxy.url, timeoutMs: 500 };
  expect(await probeOnce(redlibAt('http://a.onion'), options)).toMatchObject({ status: 'up', tags: ['tor'] });
  expect(await probeOnce(redlibAt('http://gone.onion'), options)).toMatchObject({
    status: 'down',
    reason: 'not reachable through the proxy',
  });
  expect(new Set(proxy.asked)).toEqual(new Set(['a.onion:80', 'gone.onion:80']));
});

test('https works inside the tunnel', async (context) => {
  const certificate = selfSigned(context);
  const proxy = await socksProxy({ 'secure.onion': await listening(https.createServer(certificate, redlib())) });
  const settings = {
    TOR_PROXY: proxy.url.href.replace('socks5', 'socks5h'),
    env: { NODE_EXTRA_CA_CERTS: certificate.certFile },
  };
  const { stdout } = await spawnCommand(['check', '--services', saved([redlibAt('https://secure.onion')])], settings);
  expect(stdout).toMatch(/secure\.onion +up/);
});

test('an I2P instance is asked for through the HTTP proxy', async () => {
  const proxy = await serve(redlib());
  expect((await probeOnce(redlibAt('http://a.b32.i2p'), { i2pProxy: new URL(proxy.url) })).status).toBe('up');
  expect(proxy.paths()).toContain('http://a.b32.i2p/r/popular');
});

test("a proxy's refusal of our password is not the instance's fault", async () => {
  const socks = net.createServer((client) =>
    client.on('error', () => {}).once('data', () => client.end('\x05\xff', 'latin1')),
  );
  const torProxy = new URL(`socks5://127.0.0.1:${await listening(socks)}`);
  const i2pProxy = new URL((await serve(reply(407), reply(407))).url);
  for (const url of ['http://a.onion', 'http://a.i2p']) {
    expect(await probeOnce(redlibAt(url), { torProxy, i2pProxy })).toMatchObject({
      status: 'unverified',
      reason: "this gateway's proxy refuses its password",
    });
  }
});

test("a dead proxy is not the instance's fault", async () => {
  const port = await freePort();
  const options = { torProxy: new URL(`socks5://127.0.0.1:${port}`), i2pProxy: new URL(`http://127.0.0.1:${port}`) };
  for (const url of ['http://a.onion', 'http://a.i2p']) {
    expect(await probeOnce(redlibAt(url), options)).toMatchObject({
      status: 'unverified',
      reason: "this gateway's proxy does not answer",
    });
  }
});
