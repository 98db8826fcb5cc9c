import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import { expect, test } from 'vitest';
import { readSettings } from '../../src/cli/settings.js';
import { run } from '../support/command.js';
import { eventually, spawnCommand, spawnGateway } from '../support/gateway.js';
import { reply, serve } from '../support/servers.js';
import { invented } from '../support/services.js';

test('the defaults are those of the manual', () => {
  expect(readSettings({})).toMatchObject({
    port: 4001,
    host: '127.0.0.1',
    checkCron: '*/5 * * * *',
    probeTimeoutMs: 5000,
    rateLimit: { limit: 60, windowMs: 60_000 },
    redis: undefined,
    trustProxy: undefined,
  });
});

test("Farside's names and values work, and ours win", () => {
  const env = {
    FARSIDE_PORT: '1',
    NEARSIDE_PORT: ' 2 ',
    NEARSIDE_HOST: '',
    FARSIDE_HOST: '::',
    FARSIDE_DB_DIR: '/db',
    FARSIDE_REDIS_PORT: '7',
  };
  const settings = readSettings({ ...env, FARSIDE_CRON: '0', FARSIDE_PRIMARY: '1', NEARSIDE_RATELIMIT: 'off' });
  expect(settings).toMatchObject({ port: 2, host: '::', dataDir: '/db', checkCron: undefined });
  expect(settings.redis.url.href).toBe('redis://127.0.0.1:7');
  expect(settings.warnings).toEqual(['NEARSIDE_RATELIMIT is not a setting. Did you mean NEARSIDE_RATE_LIMIT?']);
  expect(readSettings({ FARSIDE_CRON: '1' }).checkCron).toBe('*/5 * * * *');
});

test.each(
  Object.entries({
    PORT: '70000',
    TEST: 'maybe',
    CRON: 'often',
    SYNC_CRON: '61 * * * *',
    PROBE_TIMEOUT: '5',
    RATE_LIMIT: '10/0s',
    TRUST_PROXY: 'true',
    FOLLOW: 'near.test',
    PROXY: 'socks5://127.0.0.1:1080',
    TOR_PROXY: 'http://127.0.0.1:9050',
    I2P_PROXY: '4444',
    PUBLIC_URL: 'ftp://near.test/path',
    LOG_LEVEL: 'loud',
    REDIS_URL: 'localhost:6379',
    REDIS_CLUSTER: 'a:b',
  }),
)('a bad %s is named with its value and the fix', (name, value) => {
  expect(() => readSettings({ [`FARSIDE_${name}`]: value })).toThrow(`FARSIDE_${name}="${value}" is not valid. Use `);
});

test.each(['redis://:hunter2@host:port', 'redis://me:hun/ter2@host', 'redis://:hunter2%@host', 'redis://:hunter2'])(
  '%s is refused without its password',
  async (REDIS_URL) => {
    const { code, stderr } = await run([], { REDIS_URL });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^NEARSIDE_REDIS_URL=.*\n$/)]);
    expect(stderr).not.toContain('ter2');
  },
);

test('a busy port is one clear line', async () => {
  const { port } = await serve(reply(200));
  expect(await spawnCommand([], { PORT: port, TEST: 1 })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^Port \d+ is already in use.*\n$/),
  });
});

test('--help, --version and a mistyped command', async () => {
  expect((await spawnCommand(['--version'])).stdout.trim()).toBe(JSON.parse(readFileSync('package.json')).version);
  expect((await spawnCommand(['--help'], { PORT: 'bad' })).stdout).toMatch(/validate[\s\S]*RATE_LIMIT/);
  expect(await spawnCommand(['chekc'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("unknown command 'chekc'"),
  });
});

test('logs are JSON off a terminal, and offer a link that works', async () => {
  const gateway = await spawnGateway([invented('invidious')]);
  await eventually(() => expect(gateway.stdout).toMatch(/Checked 1 instance in .* 1 down.*\n/));
  const lines = gateway.stdout.trim().split('\n').map(JSON.parse);
  expect(lines.every(({ level, time, msg }) => level && time && msg)).toBe(true);
  const example = lines.find(({ msg }) => msg.startsWith('Try ')).msg.slice(`Try ${gateway.url}`.length);
  expect((await (await spawnGateway([invented('invidious')], { TEST: 1 })).get(example)).status).toBe(302);
});

test('SIGTERM, even twice, lets a request finish, then exits 0', async () => {
  const gateway = await spawnGateway([invented('redlib')], { TEST: 1 });
  const socket = net.connect(gateway.port, '127.0.0.1');
  socket.write('POST /api/v1/redirect HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: 16\r\n\r\n');
  await once(socket, 'data');
  socket.pause();
  const ended = gateway.stop();
  await eventually(() => expect(gateway.output).toContain('Stopping'));
  gateway.child.kill();
  socket.write('{"url":"redlib"}');
  expect((await socket.toArray()).join('')).toContain('https://redlib0.test/');
  expect(await ended).toBe(0);
});

test("Kubernetes' variables for a Service of our own name are not settings", () => {
  const link = 'tcp://10.0.0.1:4001';
  const env = {
    NEARSIDE_PORT: link,
    NEARSIDE_REDIS_PORT: link,
    NEARSIDE_SERVICE_PORT: '4001',
    NEARSIDE_SERVICE_HOST: '10.0.0.1',
    NEARSIDE_PORT_4001_TCP: link,
  };
  expect(readSettings(env)).toMatchObject({ port: 4001, redis: undefined, warnings: [] });
  expect(readSettings({ ...env, FARSIDE_PORT: '80' }).port).toBe(80);
});

test("other programs' PORT and HTTP_PROXY are not adopted, and get one hint each", () => {
  const env = { PORT: '8080', HTTP_PROXY: 'http://u:secret@a.test', https_proxy: 'http://a.test' };
  const { port, proxy, warnings } = readSettings(env);
  expect([port, proxy]).toEqual([4001, undefined]);
  expect(warnings).toEqual([expect.stringContaining('NEARSIDE_PORT'), expect.stringContaining('NEARSIDE_PROXY')]);
  expect(readSettings({ ...env, NEARSIDE_PORT: '1', NEARSIDE_PROXY: 'http://a.test' }).warnings).toEqual([]);
});
