import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { EVERY_SECOND, eventually, listed, startGateway, urlsOf } from '../support/gateway.js';
import { anubis, parked, redlib } from '../support/pages.js';
import { startRedis } from '../support/redis.js';
import { byPath, hang, reply, scratchFolder, serve, serveMany } from '../support/servers.js';

describe.each(['file', 'Redis'])('with the %s store', (store) => {
  const storeSettings = async (context) =>
    store === 'file' ? { DATA_DIR: scratchFolder() } : { REDIS_PORT: (await startRedis(context)).port };

  test('visitors follow instances as they die and return', async (context) => {
    const [a, b, c, spare] = await serveMany(4, redlib());
    c.handler = reply(502);
    const gateway = await startGateway([listed('redlib', [a, b, c], { fallback: spare.url })], {
      CRON: EVERY_SECOND,
      ...(await storeSettings(context)),
    });
    const landsOn = (...sites) =>
      eventually(async () => expect(await gateway.landings('/redlib')).toEqual(urlsOf(...sites)));
    await landsOn(a, b);
    expect((await gateway.json('/state'))[0].instances.sort()).toEqual(urlsOf(a, b));
    expect(spare.requests).toEqual([]);
    a.handler = b.handler = (request) => request.socket.destroy();
    await landsOn(spare);
    spare.handler = parked;
    await eventually(async () => expect((await gateway.get('/redlib')).status).toBe(503));
    a.handler = c.handler = redlib();
    await landsOn(a, c);
  });

  test('verdicts, latency and uptime survive kill -9', async (context) => {
    const sites = [await serve(redlib()), await serve(reply(502))];
    const settings = await storeSettings(context);
    const first = await startGateway([listed('redlib', sites)], settings);
    await first.checked();
    const before = await first.instances();
    expect(before).toMatchObject([
      { status: 'up', uptime: 1, latency_ms: expect.any(Number) },
      { status: 'down', uptime: 0 },
    ]);
    await sleep(1000);
    await first.stop('SIGKILL');
    for (const site of sites) site.handler = hang;
    const second = await startGateway(first.file, { ...settings, PROBE_TIMEOUT: '5m' });
    expect(await second.instances()).toEqual(before);
  });
});

test('it answers before the first round ends, and never runs two rounds at once', async () => {
  const site = await serve(hang);
  const gateway = await startGateway([listed('redlib', [site])], { CRON: EVERY_SECOND, PROBE_TIMEOUT: '1m' });
  expect((await gateway.get('/redlib')).location).toBe(`${site.url}/`);
  await sleep(2500);
  expect((await gateway.json('/api/v1/services')).checked_at).toBeNull();
  expect((await gateway.get('/metrics')).text).not.toMatch(/^nearside_round_age_seconds/m);
  expect(site.paths()).toEqual(['/robots.txt', '/r/popular']);
  expect(await gateway.stop()).toBe(0);
});

test('with no uplink at all, the shipped list is served and the status page says why', async () => {
  const gateway = await startGateway(undefined);
  await gateway.checked();
  expect((await gateway.get('/https://youtu.be/abc')).location).toMatch(/^https:\/\/.*\/watch\?v=abc$/);
  expect((await gateway.get('/')).text).toContain('uplink is in doubt');
  expect(new Set(await gateway.statuses())).toEqual(new Set(['unverified']));
});

test('TEST contacts nothing and saves nothing', async () => {
  const site = await serve(reply(502));
  const DATA_DIR = scratchFolder();
  const gateway = await startGateway([listed('redlib', [site], { sources: [{ format: 'list', url: site.url }] })], {
    TEST: 1,
    DATA_DIR,
  });
  expect(await gateway.statuses()).toEqual(['up']);
  await sleep(600);
  await gateway.stop();
  expect([site.requests, readdirSync(DATA_DIR)]).toEqual([[], []]);
});

describe('FOLLOW', () => {
  test('takes the verdicts of another Nearside, and probes only what that one does not list', async () => {
    const shared = [await serve(redlib()), await serve(redlib(anubis())), await serve(reply(502))];
    const own = await serve(redlib());
    const leader = await startGateway([listed('redlib', shared)]);
    await leader.checked();
    const requests = shared.map((site) => site.requests.length);
    const follower = await startGateway([listed('redlib', [...shared, own])], { FOLLOW: leader.url });
    await follower.checked();
    expect(await follower.instances()).toMatchObject([
      { status: 'up', version: '0.36.0', reason: expect.stringContaining(`according to 127.0.0.1:${leader.port}`) },
      { status: 'guarded', vouched: true },
      { status: 'down' },
      { status: 'up', reason: 'serves real content' },
    ]);
    expect(shared.map((site) => site.requests.length)).toEqual(requests);
  });

  test("takes Farside's state, keeps it for three silent rounds, probes, and follows again", async () => {
    const [a, b] = await serveMany(2, redlib());
    const state = byPath(
      { '/state': reply(200, [{ type: 'redlib', fallback: '', instances: [a.url, 'https://stranger.test'] }]) },
      reply(400),
    );
    const farside = await serve(state);
    const gateway = await startGateway([listed('redlib', [a, b])], { FOLLOW: farside.url, CRON: EVERY_SECOND });
    await gateway.checked();
    expect([await gateway.landings('/redlib'), a.requests, b.requests]).toEqual([urlsOf(a), [], []]);
    farside.handler = reply(502);
    await eventually(async () => expect(await gateway.statuses()).toEqual(['up', 'up']));
    expect(gateway.output.match(/Its last ones stand/g)).toHaveLength(3);
    farside.handler = state;
    await eventually(async () => expect(await gateway.statuses()).toEqual(['up', 'down']));
  });
});

test('what an instance or a followed gateway says stays text', async () => {
  const instance = {
    url: 'https://a.test',
    status: 'down',
    reason: '<b>x\u001b[31m',
    version: '\u001b[2J',
    tags: ['<b>x'],
  };
  const leader = await serve(reply(200, { checked_at: null, services: [{ type: 'redlib', instances: [instance] }] }));
  const gateway = await startGateway([{ type: 'redlib', instances: ['a.test'] }], { FOLLOW: leader.url });
  await gateway.checked();
  const { text } = await gateway.get('/');
  expect(text).toContain('&lt;b&gt;x');
  expect(text).not.toContain('<b>x');
  expect(JSON.stringify(await gateway.instances())).not.toContain('u001b');
});
