import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { EVERY_SECOND, eventually, spawnGateway, startGateway, urlsOf } from '../support/gateway.js';
import { parked, redlib } from '../support/pages.js';
import { startRedis } from '../support/redis.js';
import { byPattern, hang, reply, scratchFolder, serve, serveMany } from '../support/servers.js';
import { listed } from '../support/services.js';

/** Each probe fails once, and its retry passes. */
function everyOtherFails() {
  let count = 0;
  return byPattern(/^\/r\/[^.]+$/, (...exchange) => (count++ % 2 ? redlib() : reply(502))(...exchange), redlib());
}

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
    a.handler = b.handler = (request) => request.socket.destroy();
    await landsOn(spare);
    spare.handler = parked;
    await eventually(async () => expect((await gateway.get('/redlib')).status).toBe(503));
    a.handler = c.handler = redlib();
    await landsOn(a, c);
  });

  test('visitors go to the steady instances, also after a restart', async (context) => {
    const steady = await serveMany(3, redlib());
    const flapping = await Promise.all([1, 2].map(() => serve(everyOtherFails())));
    const settings = { CRON: EVERY_SECOND, ...(await storeSettings(context)) };
    const first = await startGateway([listed('redlib', [...steady, ...flapping])], settings);
    await eventually(async () =>
      expect(Math.max(...(await first.instances()).slice(3).map((one) => one.weight))).toBeLessThan(0.002),
    );
    await first.stop();
    for (const site of [...steady, ...flapping]) site.handler = hang;
    const second = await startGateway(first.file, { ...settings, PROBE_TIMEOUT: '5m' });
    expect(await second.instances()).toMatchObject([
      ...Array(3).fill({ status: 'up', weight: 1, weight_reason: null, uptime: 1 }),
      ...Array(2).fill({
        status: 'up',
        weight_reason: expect.stringMatching(/^\d+ failures in the last three hours/),
        uptime: 0.5,
      }),
    ]);
    let toSteady = 0;
    for (let visitor = 0; visitor < 200; visitor++)
      toSteady += urlsOf(...steady).includes(new URL((await second.get('/redlib')).location).origin);
    expect(toSteady).toBeGreaterThan(190);
  });

  test('verdicts, latency and uptime survive kill -9', async (context) => {
    const sites = [await serve(redlib()), await serve(reply(502))];
    const settings = await storeSettings(context);
    const first = await spawnGateway([listed('redlib', sites)], settings);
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
  const gateway = await spawnGateway([listed('redlib', [site])], { CRON: EVERY_SECOND, PROBE_TIMEOUT: '1m' });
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
  expect((await gateway.get('/')).text).toContain('own connection may be down');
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
