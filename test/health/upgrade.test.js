// The first probes after an upgrade, from verdicts in the shapes that earlier releases stored.
import { afterEach, expect, test, vi } from 'vitest';
import { HOUR_MS, MINUTE_MS } from '../../src/common/time.js';
import { verdictSchema } from '../../src/health/state/verdict.js';
import { FRONTENDS, tweet } from '../support/frontends.js';
import { checking, rounds } from '../support/local.js';
import { redlib } from '../support/pages.js';
import { reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

afterEach(() => vi.useRealTimers());

const UP = { status: 'up', reason: 'serves real content' };

/**
 * Stores a verdict as an earlier release did. `notesFor` gives its fields, from the time and the instance's address.
 */
async function upgraded(type, handler, notesFor) {
  const site = await serve(handler);
  const { pools, round } = checking([listed(type, [site])]);
  const now = Date.now();
  const stored = {
    ...UP,
    tags: [],
    checkedAt: now - 5 * MINUTE_MS,
    since: now - 9 * HOUR_MS,
    ...notesFor(now, site.url),
  };
  pools.verdicts.put(pools.listed()[0].target.id, verdictSchema.parse(stored));
  const asked = (pattern) => site.paths().filter((path) => pattern.test(path));
  return Object.assign(site, { asked, after: async (count) => (await rounds(round, count)).at(-1) });
}

test.each([
  ['one that noted it', (now) => ({ kinds: { questions: { ...UP, sampled: { ...UP, at: now - 3 * HOUR_MS } } } }), 12],
  ['one that asked in every round', () => ({}), 47],
])('a costly page waits as long as it would have, after %s', async (_, notesFor, roundsLeft) => {
  const site = await upgraded('anonymousoverflow', FRONTENDS.anonymousoverflow[0], notesFor);
  expect([(await site.after(roundsLeft)).status, site.asked(/questions/)]).toEqual(['up', []]);
  await site.after(1);
  expect(site.asked(/questions/)).toHaveLength(1);
});

test('a quota that had run out is not asked for early', async () => {
  const blocked = { status: 'down', reason: 'blocked upstream', cause: 'blocked' };
  const site = await upgraded('anonymousoverflow', FRONTENDS.anonymousoverflow[0], (now) => ({
    ...blocked,
    kinds: { questions: { ...blocked, sampled: { ...blocked, at: now - 5 * MINUTE_MS } } },
  }));
  expect([(await site.after(12)).status, site.asked(/questions/)]).toEqual(['down', []]);
  expect((await site.after(1)).status).toBe('up');
});

test("a kind's Retry-After and its tag hold", async () => {
  const site = await upgraded('redlib', redlib(), (now) => ({
    tags: ['no-posts'],
    kinds: { listings: UP, posts: { status: 'down', reason: 'HTTP 429', cause: 'refused', notBefore: now + HOUR_MS } },
  }));
  expect([(await site.after(12)).tags, site.asked(/comments/)]).toEqual([['no-posts'], []]);
  expect((await site.after(1)).tags).toEqual([]);
});

test.each([
  [
    'for its address',
    (now, url) => ({ optionalNotBefore: now + HOUR_MS, ownNotBefore: { [`${url}/r/privacy.rss`]: now + HOUR_MS } }),
  ],
  ['for all extras', (now) => ({ optionalNotBefore: now + HOUR_MS })],
  ['as a pause', (now) => ({ notBefore: now + HOUR_MS })],
])("an extra's Retry-After holds, stored %s", async (_, notesFor) => {
  const site = await upgraded('redlib', redlib(), notesFor);
  await site.after(12);
  expect(site.asked(/rss|info|health/)).toEqual([]);
  await site.after(2);
  expect(site.asked(/rss/)).toHaveLength(1);
});

test('failures go on costing weight, and tags hold without a new request', async () => {
  const site = await upgraded('redlib', redlib(), (now) => ({
    tags: ['rss', 'sfw'],
    failedAt: [now - 1.5 * HOUR_MS],
    inspectedAt: now - HOUR_MS,
    kinds: { listings: UP, posts: UP },
  }));
  expect(await site.after(1)).toMatchObject({ tags: ['rss', 'sfw'], weight: 0.6 });
  expect(site.asked(/rss|info/)).toEqual([]);
});

test('samples go on from where they were', async () => {
  const site = await upgraded('nitter', tweet, (now) => ({
    rotation: { turn: 1, suspects: [], gone: { '/jack/status/20': now } },
  }));
  await site.after(1);
  expect(site.asked(/status/)).toEqual(['/BarackObama/status/266031293945503744']);
});

test('rules for us in robots.txt are read again, since the samples may be new', async () => {
  const site = await upgraded('redlib', redlib(), (now) => ({ robots: { at: now, forbidden: [], namesUs: true } }));
  site.robots = reply(200, 'User-agent: Nearside\nDisallow: /r/');
  await site.after(3);
  expect(site.paths()).toEqual(['/robots.txt']);
});
