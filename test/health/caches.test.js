import { crc32 } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { HOUR_MS, MINUTE_MS } from '../../src/common/time.js';
import { frontends } from '../../src/links/sites.js';
import { FRONTENDS, invidious, nitter, player, quetre, SECOND_KINDS, tweet } from '../support/frontends.js';
import { checking, rounds } from '../support/local.js';
import { html, otherSite, redlib } from '../support/pages.js';
import { byPattern, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

afterEach(() => vi.useRealTimers());

const statusesOf = (members) => [...new Set(members.map(({ status }) => status))];

/** A frontend that keeps each good page for `keepMs` after its last use, by path and the video in its query. */
async function caching(type, keepMs) {
  const [good, bad] = FRONTENDS[type];
  const usedAt = new Map();
  const site = await serve((request, response) => {
    const key = request.url.replace(/&.*/, '');
    const isCached = Date.now() - (usedAt.get(key) ?? 0) < keepMs;
    if (site.blocked && !isCached) return bad(request, response);
    usedAt.set(key, Date.now());
    good(request, response);
  });
  return site;
}

test.each(
  Object.entries({ invidious: 10, librey: 25, libremdb: 30, teddit: 10, dumb: 24 * 60 }).concat(
    ['quetre', 'wikiless', 'rimgo', 'proxitok', 'priviblur', 'kittygram'].map((type) => [type, 60]),
  ),
)('a block on %s is seen in the next round, through a cache of %i minutes', async (type, minutes) => {
  const site = await caching(type, minutes * MINUTE_MS);
  const { round } = checking([listed(type, [site])]);
  expect(statusesOf(await rounds(round, 20))).toEqual(['up']);
  site.blocked = true;
  expect(statusesOf(await rounds(round, 20))).toEqual(['down']);
});

test.each([{ age: '900' }, { 'cf-cache-status': 'HIT' }, { 'cache-status': 'cdn; hit' }])(
  'a cache in front that says %j is asked past',
  async (headers) => {
    const site = await serve((request, response) => {
      if (request.url !== '/r/popular') return reply(502)(request, response);
      redlib()(request, response.setHeaders(new Headers(headers)));
    });
    expect(statusesOf(await rounds(checking([listed('redlib', [site])]).round, 3))).toEqual(['down']);
    expect(site.paths().filter((path) => path === '/r/popular')).toHaveLength(1);
    expect(new Set(site.paths()).size).toBe(site.paths().length);
  },
);

test('no cached sample is a page that Farside or Fastside asks for', () => {
  const theirs =
    /Z-boson|H8M4rcp|tt0133093|wiki\/Wikipedia\?|Naughty-boy|cant-stop|Ch2WRmiLMjj|DSjn9gtkRjq|dQw4w9WgXcQ|eBGIQ7ZuuiU|r\/popular/;
  const cached = frontends.flatMap(({ check }) => check.kinds.filter((kind) => kind.cached || kind.seldom));
  expect(cached.flatMap(({ samples }) => samples.filter((path) => theirs.test(path)))).toEqual([]);
});

describe('a canary', () => {
  const missing = quetre(404, '<p class="error__code">404</p>');
  const withPage = (page) => (request, response) => (/No-such/.test(request.url) ? missing : page)(request, response);

  test("that gets the frontend's own 404 keeps it up, with a real page now and then", async () => {
    const site = await serve(withPage(FRONTENDS.quetre[0]));
    expect(statusesOf(await rounds(checking([listed('quetre', [site])]).round, 18))).toEqual(['up']);
    expect(site.paths().filter((path) => !/No-such|robots/.test(path))).toHaveLength(2);
  });

  test("is not covered for by a page that another gateway's probes keep cached", async () => {
    const [good] = FRONTENDS.quetre;
    const site = await serve(withPage(good));
    const { round } = checking([listed('quetre', [site])]);
    await rounds(round, 1);
    site.handler = withPage(byPattern(/called-Quora/, good, quetre(500, '<p class="error__code">500</p>')));
    expect((await rounds(round, 17)).at(-1).status).toBe('down');
  });

  test('never makes up for real pages that fail', async () => {
    const site = await serve(withPage(quetre(500, '<p class="error__code">500</p>')));
    expect(statusesOf(await rounds(checking([listed('quetre', [site])]).round, 4))).toEqual(['down']);
  });

  test('lets a bad page drop out of a cache that every request renews', async () => {
    const [good, , withoutAnswers] = FRONTENDS.quetre;
    const cache = new Map();
    let page = withoutAnswers;
    const site = await serve(
      withPage((request, response) => {
        const kept = cache.get(request.url);
        cache.set(request.url, { page: Date.now() - kept?.at < HOUR_MS ? kept.page : page, at: Date.now() });
        cache.get(request.url).page(request, response);
      }),
    );
    const { round } = checking([listed('quetre', [site])]);
    expect(statusesOf(await rounds(round, 2))).toEqual(['down']);
    page = good;
    expect((await rounds(round, 12)).at(-1).status).toBe('up');
  });

  test('whose answer proves nothing leaves it to the real page', async () => {
    const site = await serve((request, response) =>
      (request.url === '/a/TcBmP' ? FRONTENDS.rimgo[0] : reply(500))(request, response),
    );
    expect((await rounds(checking([listed('rimgo', [site])]).round, 2))[1]).toMatchObject({ status: 'up', weight: 1 });
  });
});

describe.each([
  ['anonymousoverflow', /^\/questions\//],
  ['whoogle', /^\/search/],
])("%s's daily quota", (type, costly) => {
  const [good, bad] = FRONTENDS[type];
  const spent = (site) => site.paths().filter((path) => costly.test(path)).length;

  test('is spent on six pages a day', async () => {
    const site = await serve(good);
    const members = await rounds(checking([listed(type, [site])]).round, 144);
    expect([statusesOf(members), members.at(-1).reason]).toEqual([['up'], expect.stringContaining('when last asked')]);
    expect(spent(site)).toBe(3);
  });

  test.each([
    ['is missing', reply(404, 'Not found')],
    ['is some other page', otherSite],
  ])('is not spent faster where the stand-in %s', async (_, standIn) => {
    const site = await serve(byPattern(costly, good, standIn));
    expect([statusesOf(await rounds(checking([listed(type, [site])]).round, 48)), spent(site)]).toEqual([['up'], 1]);
  });

  test("is not spent faster on an operator's own page", async () => {
    const site = await serve(good);
    const own = {
      whoogle: { test_url: '/search?q=otter', search_string: 'a.test' },
      anonymousoverflow: { test_url: '/questions/1/a', search_string: 'Q' },
    };
    const members = await rounds(checking([listed(type, [site], own[type])]).round, 48);
    expect([statusesOf(members), spent(site)]).toEqual([['up'], 1]);
  });

  test('is not spent on outages that come and go', async () => {
    const site = await serve(good);
    const { round } = checking([listed(type, [site])]);
    for (let outage = 0; outage < 5; outage++) for (site.handler of [good, reply(502)]) await rounds(round, 1);
    expect(spent(site)).toBe(1);
  });

  test('is not spent faster once it has run out, and the instance stays down until it is back', async () => {
    const site = await serve(byPattern(costly, bad, good));
    const { round } = checking([listed(type, [site])]);
    expect([statusesOf(await rounds(round, 36)), spent(site)]).toEqual([['down'], 4]);
    site.handler = good;
    expect((await rounds(round, 13)).at(-1).status).toBe('up');
  });

  test('does not delay the news of an outage, or of its end', async () => {
    const site = await serve(good);
    const { round } = checking([listed(type, [site])]);
    const statuses = [];
    for (site.handler of [good, reply(502), good, otherSite]) statuses.push((await rounds(round, 1))[0].status);
    expect(statuses).toEqual(['up', 'down', 'up', 'unverified']);
  });
});

describe('a probe page that is deleted upstream', () => {
  async function without(type, deleted, error, good, count) {
    const site = await serve((request, response) => (request.url.includes(deleted) ? error : good)(request, response));
    const members = await rounds(checking([listed(type, [site])]).round, count);
    return { members, asked: site.paths().filter((path) => path.includes(deleted)).length };
  }
  const error = (status) => invidious(status, '', '<title>Error - Invidious</title>');

  test('costs nothing when the frontend says 404, and is left out', async () => {
    const { members, asked } = await without('invidious', 'watch?v=jNQXAC9IVRw', error(404), player, 24);
    expect([statusesOf(members), members.at(-1).weight, asked]).toEqual([['up'], 1, 2]);
  });

  test('costs one failure when it gives another error', async () => {
    const { members, asked } = await without('invidious', 'watch?v=OPf0YbXqDm0', error(500), player, 24);
    expect([statusesOf(members), members.at(-1).verdict.failedAt.length, asked]).toEqual([['up'], 1, 2]);
  });

  test('gives way to a spare where pages do not rotate', async () => {
    const gone = nitter(404, '<div class="error-panel">Tweet not found</div>');
    const { members, asked } = await without('nitter', '/jack/status/20', gone, tweet, 6);
    expect([statusesOf(members), members.at(-1).weight, asked]).toEqual([['up'], 1, 2]);
  });
});

test("an operator's own page is asked for every time, while a copy of ours rotates", async () => {
  async function pagesFor(test_url) {
    const site = await serve(player);
    await rounds(checking([listed('invidious', [site], { test_url })]).round, 3);
    return [...new Set(site.paths().filter((path) => path.startsWith('/watch')))];
  }
  expect(await pagesFor('/watch?v=mine')).toEqual(['/watch?v=mine']);
  expect(await pagesFor('/watch?v=jNQXAC9IVRw')).toHaveLength(3);
});

test('the weight falls steeply with each failure, and is back three hours after the last', async () => {
  let failures = 0;
  const site = await serve((request, response) => (failures-- > 0 ? reply(502) : redlib())(request, response));
  const { round } = checking([listed('redlib', [site])]);
  const weights = [];
  for (const [fails, afterMs] of [
    [0, 0],
    [1, 0],
    [1, 0],
    [0, 1.5 * HOUR_MS],
    [0, 1.5 * HOUR_MS],
  ]) {
    vi.setSystemTime(Date.now() + afterMs);
    failures = fails;
    weights.push((await round())[0].weight);
  }
  expect(weights).toEqual([1, 0.2, 0.04, 0.36, 1]);
});

test('a block on Painterest and its end are seen, though it keeps its last 32 pins for ever', async () => {
  const { path, good, bad } = SECOND_KINDS.painterest;
  const cache = new Map();
  let fetched = good;
  function pin(request, response) {
    const page = cache.get(request.url) ?? fetched;
    cache.delete(request.url);
    cache.set(request.url, page);
    if (cache.size > 32) cache.delete(cache.keys().next().value);
    page(request, response);
  }
  function search(request, response) {
    const pins = [1, 2, 3].map(
      (place) => `<a href="/pin/${crc32(request.url)}${place}/"><img alt="Pinner Avatar"></a>`,
    );
    reply(200, html('<title>a - Painterest</title>', pins.join('')))(request, response);
  }
  const { round } = checking([listed('painterest', [await serve(byPattern(path, pin, search))])]);
  await rounds(round, 120);
  const tags = [];
  for (fetched of [bad, good]) tags.push((await rounds(round, 4)).at(-1).tags);
  expect(tags).toEqual([['no-pins'], []]);
});
