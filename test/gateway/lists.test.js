import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { EVERY_SECOND, eventually, spawnGateway, startGateway, urlsOf } from '../support/gateway.js';
import { redlib } from '../support/pages.js';
import { reply, scratchFolder, serve, serveMany } from '../support/servers.js';
import { invented, listed } from '../support/services.js';

const [A, B, C, OWN] = ['a', 'b', 'c', 'own'].map((name) => `https://${name}.example.org`);

test('a running gateway takes up what its registry adds and drops what it removes', async () => {
  const registry = await serve(reply(200, [A, 'https://banned.example.org']));
  // A registry's names are public ones, which a test may not probe, so the verdicts come from another gateway.
  const leader = await serve(reply(200, [{ type: 'scribe', instances: [A, B, C, OWN] }]));
  const service = {
    type: 'scribe',
    instances: [OWN],
    exclude: ['banned.example.org'],
    sources: [{ format: 'list', url: registry.url }],
  };
  const settings = { SYNC_CRON: EVERY_SECOND, FOLLOW: `${leader.url}/state`, DATA_DIR: scratchFolder() };
  const gateway = await startGateway([service], settings);
  const written = readFileSync(gateway.file, 'utf8');
  const landsOn = (...urls) => eventually(async () => expect(await gateway.landings('/scribe')).toEqual(urls));

  await landsOn(A, OWN);
  registry.handler = reply(200, [B, C]);
  await landsOn(B, C, OWN);
  registry.handler = reply(200, []);
  await eventually(() => expect(gateway.output).toContain('lists no usable instance'));
  expect((await gateway.get('/metrics')).text).toMatch(/^nearside_source_failures_total [1-9]/m);
  await gateway.stop();

  const restarted = await startGateway(gateway.file, settings);
  expect(await restarted.landings('/scribe')).toEqual([B, C, OWN]);
  expect(readFileSync(gateway.file, 'utf8')).toBe(written);
});

test('SYNC_CRON=0 contacts no source', async () => {
  const registry = await serve(reply(200, [A]));
  const gateway = await startGateway([{ type: 'scribe', sources: [{ format: 'list', url: registry.url }] }], {
    SYNC_CRON: 0,
  });
  await gateway.checked();
  await sleep(500);
  expect(registry.requests).toEqual([]);
});

test('an edit is taken up and only its newcomers are probed; a broken one changes nothing', async () => {
  const [a, b] = await serveMany(2, redlib());
  const gateway = await startGateway([listed('redlib', [a])]);
  await gateway.checked();
  const requests = a.requests.length;
  writeFileSync(`${gateway.file}.new`, JSON.stringify([listed('redlib', [a, b])]));
  renameSync(`${gateway.file}.new`, gateway.file);
  await eventually(async () => expect(await gateway.statuses()).toEqual(['up', 'up']));
  expect(a.requests).toHaveLength(requests);

  writeFileSync(gateway.file, '[\n{"type" "redlib"}]');
  await eventually(() =>
    expect(gateway.output).toMatch(/services\.json:2:9: not valid JSON.*The previous list stays in use/),
  );
  expect(await gateway.landings('/redlib')).toEqual(urlsOf(a, b));
});

test('SIGHUP reads the file again, and says when nothing has changed', async () => {
  const gateway = await spawnGateway([invented('redlib')], { TEST: 1 });
  gateway.child.kill('SIGHUP');
  await eventually(() => expect(gateway.output).toContain('Nothing has changed'));
  expect(gateway.output).not.toContain('Reloaded');
  expect((await gateway.get('/redlib')).status).toBe(302);
});

test('the full list is used when asked for, by either setting', async () => {
  const sizeWith = async (settings) =>
    (await (await startGateway(undefined, { TEST: 1, ...settings })).instances()).length;
  const [plain, enabled, named] = await Promise.all(
    [{}, { CF_ENABLED: 1 }, { SERVICES_JSON: 'services-full.json' }].map(sizeWith),
  );
  expect(enabled).toBeGreaterThan(plain);
  expect(named).toBe(enabled);
});
