import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { DAY_MS } from '../../src/common/time.js';
import { RedisStore } from '../../src/store/redis/redis-store.js';
import { leaderOf, sharePicks } from '../support/fleet.js';
import { EVERY_SECOND, eventually, spawnGateway, startGateway, urlsOf } from '../support/gateway.js';
import { recordingLog } from '../support/local.js';
import { redlib } from '../support/pages.js';
import { startRedis } from '../support/redis.js';
import { hang, reply, serve, serveMany } from '../support/servers.js';
import { invented, listed } from '../support/services.js';

const pairOn = (redis, services, settings, start = startGateway) =>
  Promise.all([1, 2].map(() => start(services, { REDIS_URL: redis.url, ...settings })));

test('one replica probes and syncs, and both have its verdicts, lists and picks', async (context) => {
  const sites = await serveMany(3, redlib());
  const registry = await serve(reply(200, ['http://new.onion']));
  const pair = await pairOn(await startRedis(context), [
    listed('redlib', sites, { sources: [{ format: 'list', url: registry.url }] }),
  ]);
  for (const replica of pair)
    await eventually(async () => expect(await replica.statuses()).toEqual(['up', 'up', 'up', 'unverified']));
  expect([registry.requests.length, sites[0].paths().filter((path) => path === '/r/popular').length]).toEqual([1, 1]);
  await sharePicks(pair);
});

test('the rate limit is shared, under keys that name no address and expire', async (context) => {
  const redis = await startRedis(context);
  const pair = await pairOn(redis, [invented('redlib')], {
    TEST: 1,
    RATE_LIMIT: '5/1h',
    TRUST_PROXY: 1,
    REDIS_PREFIX: 'ours',
  });
  const statuses = [];
  for (let n = 0; n < 8; n++)
    statuses.push((await pair[n % 2].get('/redlib', { headers: { 'x-forwarded-for': '192.0.2.7' } })).status);
  expect(statuses).toEqual([302, 302, 302, 302, 302, 429, 429, 429]);
  const keys = redis.cli('keys', '*').split('\n');
  expect(keys.filter((key) => !key.startsWith('ours:v1:') || key.includes('192.0.2'))).toEqual([]);
  expect(
    Number(
      redis.cli(
        'ttl',
        keys.find((key) => key.includes(':hits:')),
      ),
    ),
  ).toBeGreaterThan(0);
});

test('gateways with different lists share one Redis, even about the same address', async (context) => {
  const { url: REDIS_URL } = await startRedis(context);
  const [a, b] = await serveMany(2, redlib());
  const lists = [listed('redlib', [a]), listed('redlib', [a, b], { search_string: 'absent' })];
  const [first, second] = await Promise.all(
    lists.map((list) => startGateway([list], { REDIS_URL, CRON: EVERY_SECOND })),
  );
  await Promise.all([first.nextRound(), second.nextRound()]);
  expect([await first.statuses(), await second.statuses()]).toEqual([['up'], ['down', 'down']]);
});

test.for(['SIGKILL', 'SIGTERM'])(
  'after %s of the leader in mid-round, another replica finishes the job',
  async (signal, context) => {
    const site = await serve(hang);
    const pair = await pairOn(
      await startRedis(context),
      [listed('redlib', [site])],
      { PROBE_TIMEOUT: '1m' },
      spawnGateway,
    );
    await eventually(() => expect(site.paths()).toContain('/r/popular'));
    const leader = await leaderOf(pair);
    site.handler = redlib();
    await leader.stop(signal);
    await eventually(async () => expect(await pair.find((replica) => replica !== leader).statuses()).toEqual(['up']));
  },
);

test('a paused leader that wakes does not undo newer verdicts', async (context) => {
  const waiting = [];
  const [steady, site] = [await serve(redlib()), await serve((...exchange) => waiting.push(exchange))];
  const pair = await pairOn(
    await startRedis(context),
    [listed('redlib', [steady, site])],
    { PROBE_TIMEOUT: '1m' },
    spawnGateway,
  );
  await eventually(() => expect(waiting).toHaveLength(1));
  const sleeper = await leaderOf(pair);
  const other = pair.find((replica) => replica !== sleeper);
  sleeper.child.kill('SIGSTOP');
  redlib()(...waiting[0]);
  site.handler = reply(502);
  await eventually(async () => expect(await other.statuses()).toEqual(['up', 'down']));
  sleeper.child.kill('SIGCONT');
  await sleep(1500);
  for (const replica of pair)
    await eventually(async () => expect(await replica.landings('/redlib')).toEqual(urlsOf(steady)));
  expect(await leaderOf(pair)).toBe(other);
});

test("one list's pruning is no loss to another list's leader, though an emptied Redis is", async (context) => {
  const redis = await startRedis(context);
  const open = (listId) =>
    RedisStore.open({ url: new URL(redis.url), prefix: 'p' }, { listId, mayLead: true }, recordingLog());
  const [first, second] = [await open('first'), await open('second')];
  onTestFinished(() => Promise.all([first.close(), second.close()]));
  const keysAfterBeats = async () => {
    for (const store of [first, second, second]) await store.flush();
    return redis.cli('hkeys', 'p:v1:{p}:entries').split('\n').sort();
  };
  first.put('fresh', { at: Date.now(), value: 1 });
  first.put('old', { at: Date.now() - 30 * DAY_MS, value: 1 });
  expect(await keysAfterBeats()).toEqual(['fresh', 'old']);
  first.drop('old');
  expect(await keysAfterBeats()).toEqual(['fresh']);
  redis.cli('del', 'p:v1:{p}:entries');
  expect(await keysAfterBeats()).toContain('fresh');
});

test('Redis itself refuses a write from a replica without the lease, however new', async (context) => {
  const redis = await startRedis(context);
  const open = () =>
    RedisStore.open({ url: new URL(redis.url), prefix: 'p' }, { listId: 'list', mayLead: true }, recordingLog());
  const [leader, other] = [await open(), await open()];
  onTestFinished(() => Promise.all([leader.close(), other.close()]));
  leader.put('key', { at: 1, value: 'leader' });
  other.put('key', { at: 2, value: 'other' });
  await Promise.all([leader.flush(), other.flush()]);
  expect([leader.leads(), other.leads()]).toEqual([true, false]);
  expect(redis.cli('hget', 'p:v1:{p}:entries', 'key')).toBe('{"at":1,"value":"leader"}');
});
