import { afterEach, expect, test, vi } from 'vitest';
import { Registries } from '../../src/catalog/registries.js';
import { systemClock as clock } from '../../src/common/clock.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../src/common/time.js';
import { Pools } from '../../src/health/state/pools.js';
import { MemoryStore } from '../../src/store/memory-store.js';
import { clientOf, entriesOf, recordingLog, roundOn } from '../support/local.js';
import { anubis } from '../support/pages.js';
import { reply, serve, serveMany } from '../support/servers.js';

afterEach(() => vi.useRealTimers());

const [A, B] = ['https://a.example.org', 'https://b.example.org'];
const later = (ms) => vi.setSystemTime(Date.now() + ms);

function following(services, store = new MemoryStore()) {
  const log = recordingLog();
  const registries = new Registries(store, clock, log);
  registries.use(entriesOf(services));
  const urls = () => registries.catalog().map(({ instances }) => instances.map(({ url }) => url));
  return { registries, store, log, urls, refresh: (scope = 'new') => registries.refresh(clientOf(), scope) };
}

test('each URL is fetched once, and then conditionally', async () => {
  const body = { redlib: { clearnet: [A] }, nitter: { clearnet: [B] } };
  const feed = await serve((request, response) =>
    (request.headers['if-none-match'] === '"1"'
      ? reply(304)
      : reply(200, body, { etag: '"1"', 'content-type': 'image/png' }))(request, response),
  );
  const sources = [{ format: 'libredirect', url: feed.url }];
  const { registries, refresh, urls } = following([
    { type: 'redlib', sources },
    { type: 'nitter', sources },
  ]);
  await refresh();
  await refresh();
  expect(feed.requests).toHaveLength(1);
  later(1000);
  await refresh('all');
  expect(feed.requests.map(({ headers }) => headers['if-none-match'])).toEqual([undefined, '"1"']);
  expect([urls(), registries.failures]).toEqual([[[A], [B]], 0]);
});

test("only the operator's own entries may be private", async () => {
  const feed = await serve(reply(200, [A, B]));
  const { registries, refresh } = following([
    { type: 'scribe', instances: [A], sources: [{ format: 'list', url: feed.url }] },
  ]);
  await refresh();
  expect(registries.catalog()[0].instances).toMatchObject([
    { url: A, trusted: true },
    { url: B, trusted: false },
  ]);
});

test('a failing source is reported and tried again within the hour', async () => {
  const feed = await serve(reply(200, [A]));
  const services = [{ type: 'scribe', sources: [{ format: 'list', url: feed.url }] }];
  const first = following(services);
  await first.refresh();
  feed.handler = reply(500);
  later(DAY_MS + 1);
  const { refresh, urls, log } = following(services, first.store);
  await refresh();
  expect([urls(), log.lines]).toEqual([[[A]], [expect.stringContaining('was not used: HTTP 500')]]);
  feed.handler = reply(200, [B]);
  later(HOUR_MS);
  await refresh();
  expect(urls()).toEqual([[B]]);
});

test('a file that was synced since supersedes what the store remembers', async () => {
  const { url } = await serve(reply(200, [A]));
  const first = following([{ type: 'scribe', sources: [{ format: 'list', url }] }]);
  await first.refresh();
  expect(
    following(
      [{ type: 'scribe', instances: [B], sources: [{ format: 'list', url, listed: [B] }] }],
      first.store,
    ).urls(),
  ).toEqual([[B]]);
});

async function membersWith(type, format, sites, feedBody) {
  const feed = await serve((request, response) => reply(200, feedBody())(request, response));
  const { registries, store, refresh } = following([
    { type, instances: sites.map(({ url }) => url), sources: [{ format, url: feed.url }] },
  ]);
  const pools = new Pools(store, {
    clock,
    reaches: () => true,
    finding: (...instance) => registries.finding(...instance),
  });
  await refresh();
  pools.use(registries.catalog());
  await roundOn(pools, clientOf());
  return { pools, feed, refresh, members: pools.all[0].members };
}

test('a fresh finding decides about a guarded instance, and a stale one does not', async () => {
  const sites = [await serve(anubis()), await serve(anubis()), await serve(reply(502))];
  const last_update = new Date().toISOString();
  const hosts = sites.map(({ url }, position) => ({ url, healthy: position !== 1 }));
  const { pools, feed, refresh, members } = await membersWith('nitter', 'nitter', sites, () => ({
    last_update,
    hosts,
  }));
  expect(members).toMatchObject([
    {
      status: 'guarded',
      vouched: true,
      reason: expect.stringContaining(`${feed.host} found it working at`),
      weight: 1,
    },
    { status: 'down', reason: expect.stringContaining(`${feed.host} found it failing`) },
    { status: 'down', reason: 'HTTP 502 Bad Gateway' },
  ]);

  later(15 * MINUTE_MS);
  await refresh();
  expect(feed.requests).toHaveLength(2);
  later(HOUR_MS);
  await refresh();
  pools.reassess();
  expect(members.slice(0, 2)).toMatchObject(Array(2).fill({ status: 'guarded', vouched: false }));
});

test('SearXNG is down when the registry finds that its searches fail', async () => {
  const site = await serve(reply(200, 'OK'));
  const body = {
    metadata: { timestamp: Date.now() / 1000 },
    instances: { [`${site.url}/`]: { timing: { search: { success_percentage: 0 } } } },
  };
  expect((await membersWith('searxng', 'searxng', [site], () => body)).members[0].status).toBe('down');
});

test('after a sleep, or with the clock put back, a plain list is read at once', async () => {
  const feed = await serve(reply(200, [A]));
  const { refresh } = following([{ type: 'scribe', sources: [{ format: 'list', url: feed.url }] }]);
  for (const jumpMs of [0, HOUR_MS, 7 * DAY_MS, -2 * HOUR_MS]) {
    later(jumpMs);
    await refresh();
  }
  expect(feed.requests).toHaveLength(3);
});

test('a list whose source has failed for a week is kept, but marked as outdated', async () => {
  const feed = await serve(reply(200, [A]));
  const { registries, refresh, log } = following([{ type: 'scribe', sources: [{ format: 'list', url: feed.url }] }]);
  await refresh();
  feed.handler = reply(404);
  const outdated = [];
  for (const days of [1, 6, 1]) {
    later(days * DAY_MS);
    await refresh();
    outdated.push(registries.catalog()[0].instances[0].outdated);
  }
  expect([outdated, log.lines.at(-1)]).toEqual([[false, false, true], expect.stringContaining('over a week')]);
});

test("a registry's copy of Invidious's status page counts for what that page would", async () => {
  const playbacks = [
    { ratio: 0.95, successfulRequests: 380, totalRequests: 400 },
    { totalRequests: 400, successfulRequests: 40, ratio: 0.1 },
    {},
    { totalRequests: 400, successfulRequests: 0, ratio: 0 },
    { totalRequests: 900, successfulRequests: 2, ratio: 0 },
  ];
  const sites = await serveMany(playbacks.length, anubis());
  const rows = sites.map(({ url, host }, position) => [host, { uri: url, stats: { playback: playbacks[position] } }]);
  expect((await membersWith('invidious', 'invidious', sites, () => rows)).members).toMatchObject([
    { vouched: true, weight: 1 },
    { vouched: true, weight: 0.2 },
    { vouched: true, weight: 0.2, reason: expect.stringContaining('found it running') },
    { status: 'guarded', vouched: true, weight: 0.2 },
    { status: 'guarded', vouched: true, weight: 0.2 },
  ]);
});
