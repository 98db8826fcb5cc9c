// The fixtures are what a release has stored. They never change: a new format gets a migration, and its own folder.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readSettings } from '../../src/cli/settings.js';
import { assemble, readServices } from '../../src/cli/wiring.js';
import { CAUSES, STATUSES } from '../../src/health/state/status.js';
import { verdictSchema } from '../../src/health/state/verdict.js';
import { servicesText } from '../../src/web/api/services-json.js';
import { storedPreferences } from '../../src/web/http/cookie.js';
import { recordingLog } from '../support/local.js';
import { startRedis } from '../support/redis.js';
import { saved } from '../support/servers.js';

const STATE = readFileSync('test/fixtures/format-1/state.json', 'utf8');
const { entries } = JSON.parse(STATE);

async function expectWhole(env) {
  vi.setSystemTime('2026-12-18T12:01:00Z');
  onTestFinished(() => vi.useRealTimers());
  const log = recordingLog();
  const settings = readSettings({ ...env, NEARSIDE_SERVICES_JSON: 'test/fixtures/format-1/services.json' });
  const { gateway, stop } = await assemble(settings, await readServices(settings), log);
  onTestFinished(stop);
  const { pools, lastRound } = gateway;

  expect(log.lines).toEqual([]);
  expect(lastRound()).toMatchObject({ finishedAt: Date.parse('2026-12-18T12:00:00Z'), durationMs: 1500 });
  expect(JSON.parse(await servicesText(pools.all)).services.flatMap(({ instances }) => instances)).toMatchObject([
    { url: 'https://own.example.org', status: 'up', tags: ['rss'], uptime: 0.5 },
    { url: 'http://hidden.onion', status: 'unverified' },
    { url: 'https://walled.example.org', status: 'guarded', vouched: true, tags: ['cloudflare'] },
    { url: 'https://added.example.org', status: 'down', reason: 'parked domain' },
    { url: 'https://page.example.org', status: 'up' },
  ]);
  expect(pools.named('birdsite').fallback.instance.url).toBe('https://own.example.org');
  const verdicts = pools.all.flatMap(({ members }) => members.flatMap(({ verdict }) => verdict ?? []));
  const stored = Object.entries(entries).flatMap(([key, { value }]) => (key.startsWith('verdict ') ? value : []));
  expect(verdicts).toMatchObject(stored);
}

test('the state file and the services file open whole', () =>
  expectWhole({ NEARSIDE_DATA_DIR: dirname(saved(STATE, 'state.json')) }));

test('the Redis keys open whole', async (context) => {
  const redis = await startRedis(context);
  for (const [position, [key, entry]] of Object.entries(entries).entries()) {
    redis.cli('HSET', 'nearside:v1:{nearside}:entries', key, JSON.stringify(entry));
    redis.cli('ZADD', 'nearside:v1:{nearside}:changes', position + 1, key);
  }
  await expectWhole({ NEARSIDE_REDIS_URL: redis.url });
});

test('a word from a later release reads as absent, and costs nothing else', () => {
  const [, { value }] = Object.entries(entries).find(([key, { value }]) => key.startsWith('verdict ') && value.history);
  const later = { status: 'asleep', cause: 'eclipse' };
  const kinds = { posts: { ...later, turn: 3 } };
  expect(verdictSchema.parse({ ...value, ...later, kinds })).toEqual({
    ...value,
    status: 'unverified',
    kinds: { posts: { status: 'unverified', turn: 3 } },
  });
  const cookie = 'nearside=v1~tor~dark~font=serif~avoid=b.test';
  expect(storedPreferences({ headers: { cookie } })).toMatchObject({ network: 'tor', avoid: ['b.test'] });
});

test('a verdict holds no status or cause that an earlier replica would drop it for', () =>
  expect([...STATUSES, ...CAUSES].join(' ')).toBe(
    'up guarded unverified down silent refused blocked foreign stranger opted-out overdue',
  ));

test('the cookie opens whole', () => {
  const cookie = 'nearside=v1~tor~fastest~manual~use=piped~prefer=a.test~avoid=b.test:8080~no=walled~only=rss';
  expect(storedPreferences({ headers: { cookie } })).toMatchObject({
    network: 'tor',
    fastest: true,
    manual: true,
    frontends: ['piped'],
    prefer: ['a.test'],
    avoid: ['b.test:8080'],
    avoidTags: ['walled'],
    requireTags: ['rss'],
  });
});
