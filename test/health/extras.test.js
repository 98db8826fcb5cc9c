// A tag or a sign of life must end when the answer that gave it no longer holds.
import { afterEach, expect, test, vi } from 'vitest';
import { nitter, tweet } from '../support/frontends.js';
import { checking, rounds } from '../support/local.js';
import { anubis, feed } from '../support/pages.js';
import { byPath, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

afterEach(() => vi.useRealTimers());

const ROUNDS_IN_SIX_HOURS = 72;
const health = reply(200, { sessions: { total: 4, limited: 0 } });
const cutOff = (request) => request.socket.destroy();

async function watching(routes, pages) {
  const site = await serve((request, response) => byPath(site.routes, site.pages)(request, response));
  const { round } = checking([listed('nitter', [Object.assign(site, { routes, pages })])]);
  return Object.assign(site, { after: async (count) => (await rounds(round, count)).at(-1) });
}

test.each([
  ['one temporary fault', nitter(429, '<div class="error-panel">Rate limited</div>'), [['rss'], []]],
  ['no other failure', reply(404), [[], []]],
])("a feed's tag survives %s", async (_, failure, expected) => {
  const site = await watching({ '/jack/rss': feed }, tweet);
  expect((await site.after(1)).tags).toEqual(['rss']);
  site.routes['/jack/rss'] = failure;
  const tags = [(await site.after(ROUNDS_IN_SIX_HOURS)).tags, (await site.after(ROUNDS_IN_SIX_HOURS)).tags];
  expect(tags).toEqual(expected);
});

test('a tag lapses after twelve hours in which its feed could not be asked for', async () => {
  const site = await watching({ '/jack/rss': feed }, tweet);
  await site.after(1);
  site.pages = reply(502);
  expect((await site.after(2 * ROUNDS_IN_SIX_HOURS - 1)).tags).toEqual(['rss']);
  expect((await site.after(1)).tags).toEqual([]);
});

test('an app that stops answering behind its wall stops being vouched at once', async () => {
  const site = await watching({ '/.health': health, '/jack/rss': feed }, anubis());
  expect(await site.after(2)).toMatchObject({ vouched: true, weight: 1 });
  site.routes = { '/.health': cutOff, '/jack/rss': cutOff };
  expect(await site.after(1)).toMatchObject({ status: 'guarded', vouched: false, tags: ['rss'] });
});

test('where a feed is the only sign of life, its end is seen within 15 minutes', async () => {
  const site = await watching({ '/jack/rss': feed }, anubis());
  expect(await site.after(4)).toMatchObject({ vouched: true, weight: 1 });
  site.routes = { '/jack/rss': reply(502) };
  expect(await site.after(3)).toMatchObject({ status: 'guarded', vouched: false });
});

test('behind a wall that denies us, the status page is still watched while the pages wait', async () => {
  const site = await watching({ '/.health': health }, anubis(false));
  await site.after(36);
  site.requests.length = 0;
  expect(await site.after(12)).toMatchObject({ vouched: true });
  expect(site.paths().filter((path) => !/health|robots/.test(path))).toHaveLength(2);
  site.routes['/.health'] = reply(502);
  expect((await site.after(1)).status).toBe('down');
});

test('a status page that keeps answering with Retry-After does not starve the feed', async () => {
  const site = await watching({ '/.health': reply(429, '', { 'retry-after': '3600' }), '/jack/rss': feed }, tweet);
  expect((await site.after(14)).tags).toEqual(['rss']);
});
