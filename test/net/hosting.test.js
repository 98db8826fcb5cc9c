import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Lookups } from '../../src/net/lookups.js';
import { selfSigned } from '../support/certificate.js';
import { EVERY_SECOND, eventually, request, spawnCommand, startGateway } from '../support/gateway.js';
import { checking, clientOf } from '../support/local.js';
import { resolving } from '../support/names.js';
import { redlib } from '../support/pages.js';
import { need, needNamespaces } from '../support/programs.js';
import { byPattern, freePort, hang, listening, reply, saved, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

describe('PROXY', () => {
  /** Tunnels to the local port given, answers plain http itself, and records what it was asked for. */
  async function proxyTo(port, handler = redlib()) {
    const asked = [];
    const note = ({ url, headers }) => asked.push([url, headers['proxy-authorization']]);
    const server = http.createServer((request, response) => {
      note(request);
      handler(request, response);
    });
    server.on('connect', (request, socket) => {
      note(request);
      socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(net.connect(port, '127.0.0.1').on('error', () => {})).pipe(socket);
    });
    return { asked, host: `127.0.0.1:${await listening(server)}` };
  }

  test('carries https in a tunnel, with its password', async (context) => {
    const certificate = selfSigned(context);
    const proxy = await proxyTo(await listening(https.createServer(certificate, redlib())));
    const file = saved([{ type: 'redlib', instances: ['https://a.example.org'] }]);
    const settings = { PROXY: `http://me:p%40ss@${proxy.host}`, env: { NODE_EXTRA_CA_CERTS: certificate.certFile } };
    expect((await spawnCommand(['check', '--services', file], settings)).stdout).toMatch(/a\.example\.org +up/);
    expect(proxy.asked[0]).toEqual(['a.example.org:443', `Basic ${btoa('me:p@ss')}`]);
  });

  test('carries sources too', async () => {
    const proxy = await proxyTo(0, reply(200, ['http://new.onion']));
    const services = [{ type: 'redlib', sources: [{ format: 'list', url: 'http://list.test/all' }] }];
    const gateway = await startGateway(services, { PROXY: `http://${proxy.host}` });
    await eventually(async () => expect(await gateway.instances()).toMatchObject([{ url: 'http://new.onion' }]));
  });

  test("is never handed a private name or address from a registry's list", async () => {
    const proxy = await proxyTo(0);
    const client = clientOf({ proxy: new URL(`http://${proxy.host}`) });
    for (const url of ['http://127.0.0.1:1/', 'http://localhost/', 'http://db.internal/']) {
      const answer = await client.send({ url, trusted: false, maxBytes: 1, follows: () => true, take() {} });
      expect(answer.reason).toBe('its address is not a public one');
    }
    expect(proxy.asked).toEqual([]);
  });

  const refusing = (socket) => socket.once('data', () => socket.end('HTTP/1.1 407 No\r\ncontent-length: 0\r\n\r\n'));
  test.each([
    ['refuses our password', refusing],
    ['hangs', () => {}],
    ['closes at once', (socket) => socket.end()],
    ['resets the connection', (socket) => socket.once('data', () => socket.resetAndDestroy())],
  ])('that %s condemns no instance, even on a short list', async (_, behave) => {
    const port = await listening(net.createServer((socket) => behave(socket.on('error', () => {}))));
    const options = { proxy: new URL(`http://me:stale@127.0.0.1:${port}`), timeoutMs: 300 };
    const members = await checking(
      [{ type: 'redlib', instances: ['http://a.test', 'https://b.test'] }],
      options,
    ).round();
    expect([members.inDoubt, ...members.map(({ status }) => status)]).toEqual([true, 'unverified', 'unverified']);
  });

  test('that works lets an instance that hangs be found down', async () => {
    const proxy = await proxyTo(0, byPattern(/hangs\.test/, hang, redlib()));
    const services = [{ type: 'redlib', instances: ['http://a.test', 'http://hangs.test'] }];
    const members = await checking(services, { proxy: new URL(`http://${proxy.host}`), timeoutMs: 500 }).round();
    expect(members.map(({ status }) => status)).toEqual(['up', 'down']);
  });

  test('that is away, or cannot get out, condemns no instance', async () => {
    const instances = Array.from({ length: 5 }, (_, n) => `http://name${n}.test`);
    for (const host of [`127.0.0.1:${await freePort()}`, (await proxyTo(0, reply(503))).host]) {
      const members = await checking([{ type: 'redlib', instances }], { proxy: new URL(`http://${host}`) }).round();
      expect([members.inDoubt, ...new Set(members.map(({ status }) => status))]).toEqual([true, 'unverified']);
    }
  });
});

test('hidden services that hang delay no ordinary check', async () => {
  const tor = `socks5://127.0.0.1:${await listening(net.createServer((socket) => socket.on('error', () => {})))}`;
  const site = await serve(redlib());
  const services = [listed('redlib', [site], { tor: ['http://hangs.onion'] })];
  const gateway = await startGateway(services, { CRON: EVERY_SECOND, TOR_PROXY: tor, PROBE_TIMEOUT: '1m' });
  await gateway.nextRound();
  expect(await gateway.statuses()).toEqual(['up', 'unverified']);
});

test('names that hang fail no healthy one, however few threads look names up', async () => {
  const site = await serve(redlib());
  // Node's own pool gives look-ups two threads, and a dead name holds one for longer than a probe's deadline.
  const inThread = pLimit(2);
  let mostWaiting = 0;
  resolving((host) => {
    const lookup = inThread(() => sleep(host.startsWith('dead') ? 700 : 0));
    mostWaiting = Math.max(mostWaiting, inThread.activeCount + inThread.pendingCount - 2);
    const noSuchHost = Object.assign(new Error(), { code: 'ENOTFOUND' });
    return lookup.then(() => (host.startsWith('dead') ? Promise.reject(noSuchHost) : ['127.0.0.1']));
  });
  const names = ['dead', 'alive'].flatMap((name) => [0, 1, 2, 3].map((number) => name + number));
  const instances = names.map((name) => `http://${name}.test:${site.port}`);
  const members = await checking([{ type: 'redlib', instances }], { timeoutMs: 500 }).round();
  expect(members.slice(4).map(({ status, weight }) => [status, weight])).toEqual(Array(4).fill(['up', 1]));
  expect(mostWaiting).toBe(0);
});

describe('a look-up', () => {
  const lookUp = (lookups, host) =>
    new Promise((resolve) =>
      lookups.forSockets(true)(host, { all: true }, (error, found) => resolve(error?.code ?? found)),
    );

  test('is shared while it runs, and others wait for a free thread before their deadline starts', async () => {
    const waiting = [];
    resolving(() => new Promise((resolve) => waiting.push(resolve)));
    const lookups = new Lookups(2);
    for (const host of ['a.test', 'a.test', 'b.test']) lookUp(lookups, host);
    const started = [];
    const turns = ['a.test', 'c.test'].map((host) => lookups.turn(host).then(() => started.push(host)));
    await eventually(() => expect([waiting.length, started]).toEqual([2, ['a.test']]));
    waiting[1](['127.0.0.1']);
    await Promise.all(turns);
    expect(started).toEqual(['a.test', 'c.test']);
  });

  test('drops the addresses that are not public, and keeps the name', async () => {
    resolving((host) => (host === 'mixed.test' ? ['fd00::1', '64:ff9b::102:304'] : ['127.0.0.1']));
    expect(await lookUp(new Lookups(), 'mixed.test')).toEqual([{ address: '64:ff9b::102:304', family: 6 }]);
    expect(await lookUp(new Lookups(), 'inner.test')).toBe('NOT_PUBLIC');
  });
});

test('a host with both families, whose handshake takes a second, is up from a machine without IPv6', async (context) => {
  // Each connection's first packet is dropped, in a network that holds only loopback.
  const rules = `table ip slow { set seen { type inet_service; flags dynamic; }
    chain in { type filter hook input priority 0; tcp dport 8000 tcp sport @seen accept; tcp dport 8000 add @seen { tcp sport } drop; }; }\n`;
  const instance = `require('http').createServer((_, response) => response.end('<a id=redlib></a><div class=post>')).listen(8000, '127.0.0.1', () => console.log('ready'))`;
  const script = `${need(context, 'ip')} link set lo up && echo 1 >/proc/sys/net/ipv6/conf/lo/disable_ipv6 &&
    ${need(context, 'nft')} -f ${saved(rules, 'rules')} && mount --bind ${saved('127.0.0.1 localhost\n::1 localhost\n', 'hosts')} /etc/hosts &&
    "$1" -e "$0" | { read -r _ && "$@"; kill 0; }`;
  const before = ['setsid', ...needNamespaces(context, '--net', '--mount'), 'sh', '-c', script, instance];
  const file = saved([{ type: 'redlib', instances: ['http://localhost:8000'] }]);
  expect((await spawnCommand(['check', '--services', file], { before })).stdout).toMatch(/localhost:8000 +up/);
});

describe('HOST=::', () => {
  test('serves IPv4 as well', async () => {
    const { port } = await startGateway([listed('redlib', [])], { HOST: '::', TEST: 1 });
    expect((await request(port, '/healthz')).text).toBe('OK');
  });

  test('still starts where the kernel has no IPv6', async () => {
    const { listen } = net.Server.prototype;
    const spy = vi.spyOn(net.Server.prototype, 'listen').mockImplementation(function (port, host) {
      if (host !== '::') return listen.call(this, port, host);
      process.nextTick(() => this.emit('error', Object.assign(new Error('no IPv6'), { code: 'EAFNOSUPPORT' })));
      return this;
    });
    onTestFinished(() => spy.mockRestore());
    const gateway = await startGateway([listed('redlib', [])], { HOST: '::', TEST: 1 });
    expect((await gateway.get('/healthz')).text).toBe('OK');
  });
});
