import { readFileSync, writeFileSync } from 'node:fs';
import Ajv from 'ajv';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { buildCatalog } from '../../src/catalog/catalog.js';
import { parseServices } from '../../src/catalog/services-file.js';
import { run } from '../support/command.js';
import { FRONTENDS } from '../support/frontends.js';
import { eventually, startGateway } from '../support/gateway.js';
import { checking, entriesOf, probeOnce, rounds } from '../support/local.js';
import { html, otherSite, redlib, redlibError, redlibPage, restyled } from '../support/pages.js';
import { byPattern, reply, saved, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

afterEach(() => vi.useRealTimers());

const IDENTITY = { identity: 'id="brand"' };
const moat = reply(503, html('<title>Hold on</title>', '<p>Moat (v2) is checking you.</p>'));

test.each([
  ['redlib', IDENTITY, restyled, { status: 'up', tags: [] }],
  ['redlib', IDENTITY, redlib(), { status: 'up' }],
  ['redlib', IDENTITY, redlibError, { status: 'down', cause: 'blocked' }],
  ['redlib', IDENTITY, otherSite, { status: 'unverified', cause: 'stranger' }],
  ['redlib', IDENTITY, byPattern(/comments/, reply(502), restyled), { status: 'up', tags: ['no-posts'] }],
  ['redlib', { listings: ['no such text', '<article>'] }, reply(200, redlibPage('<article>')), { status: 'up' }],
  ['redlib', { listings: '.*' }, reply(200, redlibPage('<article>')), { status: 'unverified' }],
  ['redlib', { failure: 'Reddit said no' }, reply(200, redlibPage('Reddit said no')), { cause: 'blocked' }],
  ['redlib', { feeds: '<entry>' }, byPattern(/rss/, reply(200, '<feed><entry>'), redlib()), { tags: ['rss'] }],
  ['redlib', { wall: 'Moat (v2)' }, moat, { status: 'guarded' }],
  ['redlib', { wall: 'Otters hold hands' }, redlib(), { status: 'up' }],
  ['searxng', { status: 'healthy' }, reply(200, 'OK'), { status: 'up' }],
  ['homemade', { failure: 'Soup' }, otherSite, { reason: expect.stringContaining('cannot reach the original site') }],
])('a %s with the markers %j (%#)', async (type, markers, handler, expected) =>
  expect(await probeOnce(listed(type, [await serve(handler)], { markers }))).toMatchObject(expected),
);

describe('in a services file', () => {
  const schema = JSON.parse(readFileSync('services.schema.json', 'utf8'));
  const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(schema);

  test.each([
    [{ idenity: 'a' }, 'unknown marker "idenity"; did you mean "identity"?', true],
    [{ videos: 'a' }, 'this service has identity, failure, wall, feeds, listings, posts', true],
    [{ identity: ' ' }, 'marker identity is empty', false],
    [{ posts: [''] }, 'marker posts is empty', false],
    [{ wall: 'a'.repeat(201) }, 'longer than 200 characters', false],
    [{ wall: 7 }, 'must be text or a list of texts', false],
    ['id="brand"', 'markers must map names to texts', false],
  ])('%j is reported and left out', (markers, problem, isWellFormed) => {
    const services = [{ type: 'redlib', markers }];
    const { entries, document } = parseServices('mine.json', JSON.stringify(services));
    expect([entries[0].markers, document.problems]).toEqual([undefined, [expect.stringContaining(problem)]]);
    expect(fitsSchema(services)).toBe(isWellFormed);
  });

  test('sync keeps them, in the copy without Cloudflare too', async () => {
    const registry = await serve(reply(200, ['https://a.example.org']));
    const file = saved([{ type: 'redlib', markers: IDENTITY, sources: [{ format: 'list', url: registry.url }] }]);
    expect((await run(['sync', '--services', file, '--without-cloudflare', `${file}.copy`])).code).toBe(0);
    for (const path of [file, `${file}.copy`])
      expect(JSON.parse(readFileSync(path))).toMatchObject([
        { markers: IDENTITY, instances: ['https://a.example.org'] },
      ]);
  });
});

test('a reload applies them at once, and instances keep their history', async () => {
  const sites = [await serve(restyled), await serve(redlib())];
  const gateway = await startGateway([listed('redlib', sites)], { CRON: 0 });
  await gateway.checked();
  expect(await gateway.statuses()).toEqual(['unverified', 'up']);
  sites[1].handler = reply(502);
  await eventually(async () => {
    writeFileSync(gateway.file, JSON.stringify([listed('redlib', sites, { markers: IDENTITY })]));
    expect(await gateway.statuses()).toEqual(['up', 'down']);
  });
  expect((await gateway.instances())[1].uptime).toBeGreaterThan(0);
});

test.each([
  ['ends a pause of our own', {}, 'guarded'],
  ['waits out a Retry-After', { 'retry-after': '86400' }, 'down'],
])('a new marker %s', async (_, headers, status) => {
  const site = await serve(reply(403, 'Moat is checking you', headers));
  const { pools, round } = checking([listed('redlib', [site])]);
  await rounds(round, 20);
  pools.use(buildCatalog(entriesOf([listed('redlib', [site], { markers: { wall: 'Moat' } })])));
  expect((await round())[0].status).toBe(status);
});

test('a new marker spends no quota on an instance that works', async () => {
  const site = await serve(FRONTENDS.anonymousoverflow[0]);
  const { pools, round } = checking([listed('anonymousoverflow', [site])]);
  await rounds(round, 2);
  pools.use(buildCatalog(entriesOf([listed('anonymousoverflow', [site], { markers: IDENTITY })])));
  await rounds(round, 2);
  expect(site.paths().filter((path) => path.includes('questions'))).toHaveLength(1);
});
