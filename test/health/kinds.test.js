import { afterEach, describe, expect, test, vi } from 'vitest';
import { HOUR_MS } from '../../src/common/time.js';
import { FRONTENDS, nitter, timeline } from '../support/frontends.js';
import { checking, rounds } from '../support/local.js';
import { anubis, pagesAsked, parked, redlib, redlibError, redlibPage, redlibPost } from '../support/pages.js';
import { byPattern, hang, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

afterEach(() => vi.useRealTimers());

const POST = /\/comments\//;
const withPosts = (posts, rest = redlib()) => byPattern(POST, posts, rest);
const listingOf = (...links) =>
  redlib(reply(200, redlibPage(links.map((link) => redlibPost(`<a href="${link}">Otters</a>`)).join(''))));
const summaries = (members) => [
  ...new Set(members.map(({ status, tags, weight }) => [status, ...tags, weight].join(' '))),
];

async function watching(handler, type = 'redlib', options) {
  const site = await serve(handler);
  const { round, pools } = checking([listed(type, [site])], options);
  return Object.assign(site, { pools, after: async (count) => summaries(await rounds(round, count)), round });
}

test.each([
  ['pinless', '/pin/1'],
  ['painterest', '/pin/1/'],
  ['mezzo', '/view/a'],
  ['soprano', '/view/a'],
  ['neuters', '/world/a-story-2026-03-14/'],
  ['suds', '/fact-check/a/'],
  ['soundcloak', '/herons/low-tide'],
  ['pixivfe', '/artworks/1'],
  ['vixipy', '/artworks/1'],
  ['skunkyart', '/post/ann/1'],
  ['librarian', '/@Barn:4/radio:9'],
])("%s's listing leads to %s", async (type, path) => {
  const site = await watching(FRONTENDS[type][0], type);
  await site.round();
  expect(site.paths()).toContain(path);
});

test.each([
  ['redlib', withPosts(redlibError), 'no-posts'],
  ['redlib', withPosts(reply(403)), 'no-posts'],
  ['redlib', withPosts(redlib(), redlib(redlibError)), 'no-listings'],
  ['nitter', byPattern(/\/status\//, nitter(429, '<div class="error-panel">No</div>'), timeline), 'no-posts'],
])(
  'a %s that fails one kind is up with a tag from the first round, at full weight (%#)',
  async (type, handler, tag) => {
    const site = await watching(handler, type);
    expect(await site.after(1)).toEqual([`up ${tag} 1`]);
    site.requests.length = 0;
    expect(await site.after(12)).toEqual([`up ${tag} 1`]);
    expect(site.requests.length).toBeLessThanOrEqual(16);
  },
);

test('the reason names the kind, and the tag comes and goes within two rounds', async () => {
  const site = await watching(redlib());
  expect(await site.after(3)).toEqual(['up 1']);
  site.handler = withPosts(redlibError);
  expect(await site.after(2)).toEqual(['up 1', 'up no-posts 1']);
  expect((await site.round())[0].reason).toBe(
    'serves real content; posts fail (blocked upstream: it runs, but cannot reach Reddit)',
  );
  site.handler = redlib();
  expect((await site.round())[0].tags).toEqual([]);
});

test.each([1, 2])('when all kinds fail it is down at once, whichever has its turn (%i)', async (before) => {
  for (const first of [redlib(), withPosts(redlibError)]) {
    const site = await watching(first);
    await site.after(before);
    site.handler = reply(502);
    expect((await site.round())[0]).toMatchObject({ status: 'down', tags: [] });
    site.handler = withPosts(redlibError);
    await site.round();
    expect((await site.round())[0]).toMatchObject({ status: 'up', tags: ['no-posts'] });
  }
});

test('a kind that hangs is told from a host that does', async () => {
  const site = await watching(withPosts(hang), 'redlib', { timeoutMs: 700 });
  expect(await site.after(3)).toEqual(['up no-posts 1']);
  site.handler = hang;
  expect((await rounds(site.round, 2)).at(-1)).toMatchObject({ status: 'down', cause: 'silent', tags: [] });
});

test('a wall on one kind alone leaves it up, and known to be walled', async () =>
  expect(await (await watching(withPosts(anubis()))).after(4)).toEqual(['up walled 1']));

test('a kind whose marker has gone stale is not taken for failing', async () =>
  expect(await (await watching(withPosts(reply(200, redlibPage('<article>New</article>'))))).after(4)).toEqual([
    'up 1',
  ]));

test('a Retry-After on one kind holds back that kind', async () => {
  const site = await watching(withPosts(reply(429, '', { 'retry-after': '3600' })));
  expect(await site.after(12)).toEqual(['up no-posts 1']);
  expect(site.paths().filter((path) => POST.test(path))).toHaveLength(1);
  site.handler = redlib();
  expect((await rounds(site.round, 3)).at(-1)).toMatchObject({ status: 'up', tags: [] });
});

test('after a long gap, an old pass keeps nothing up', async () => {
  const site = await watching(withPosts(redlibError));
  await site.after(1);
  site.handler = redlib(redlibError);
  vi.setSystemTime(Date.now() + HOUR_MS);
  expect((await site.round())[0].status).toBe('down');
});

describe('a sample from the listing', () => {
  const [NEW, NEWER] = ['/r/otters/comments/a1/new/', '/r/otters/comments/b2/newer/'];

  test('goes before our own, and follows the listing', async () => {
    const site = await watching(listingOf(NEW));
    await site.after(2);
    site.handler = listingOf(NEWER);
    await site.after(3);
    expect(pagesAsked(site)).toEqual(['/r/popular', NEW, '/r/popular', NEW, '/r/popular', NEWER]);
  });

  test('may have letters outside ASCII', async () => {
    const site = await watching(listingOf('/r/de/comments/a1/für_euch/', NEW));
    await site.after(1);
    expect(pagesAsked(site)).toEqual(['/r/popular', '/r/de/comments/a1/f%C3%BCr_euch/']);
  });

  test('that was deleted condemns nothing', async () => {
    const site = await watching(withPosts(byPattern(/b2/, redlib(), redlibError), listingOf(NEW, NEWER)));
    expect(await site.after(6)).toEqual(['up 1']);
  });

  test('that is missing only once was blocked, which costs weight', async () => {
    let asked = 0;
    const blockedOnce = (request, response) => (asked++ === 0 ? redlibError : redlib())(request, response);
    const site = await watching(withPosts(blockedOnce, listingOf(NEW, NEWER)));
    expect(await site.after(1)).toEqual(['up 0.2']);
    expect(pagesAsked(site)).toEqual(['/r/popular', NEW, NEWER, NEW]);
  });

  test('stays on the instance, and within its kind', async () => {
    const elsewhere = await serve(redlib());
    const links = [
      `${elsewhere.url}${NEW}`,
      '/r/a/comments/b/%2e%2e/',
      `/r/a/comments/b/${'c'.repeat(400)}`,
      '/settings',
    ];
    const site = await watching(listingOf(...links));
    await site.after(1);
    expect([pagesAsked(site), elsewhere.requests]).toEqual([['/r/popular', NEW], []]);
    expect(site.pools.all[0].members[0].verdict.results.listings.links).toEqual([NEW]);
  });

  test('is not taken where robots.txt has rules for us', async () => {
    const site = await watching(listingOf(NEW));
    site.robots = reply(200, 'User-agent: Nearside\nDisallow: /r/otters/');
    expect(await site.after(3)).toEqual(['up 1']);
    expect(site.paths()).not.toContain(NEW);
  });
});

test('a kind that robots.txt forbids is left out', async () => {
  const site = await watching(withPosts(redlibError));
  await site.after(1);
  site.robots = reply(200, 'User-agent: Nearside\nDisallow: /r/*/comments/');
  vi.setSystemTime(Date.now() + HOUR_MS);
  site.requests.length = 0;
  expect(await site.after(3)).toEqual(['up 1']);
  expect(new Set(pagesAsked(site))).toEqual(new Set(['/r/popular']));
});

test("a kind's failures cost nothing while it has its tag, and count once it is back", async () => {
  const site = await watching(withPosts(redlibError));
  expect(await site.after(4)).toEqual(['up no-posts 1']);
  site.handler = redlib();
  const back = (await rounds(site.round, 2)).at(-1);
  expect(back.tags).toEqual([]);
  expect(back.weight).toBeLessThan(0.05);
  expect((await site.after(36)).at(-1)).toBe('up 1');
});

test('a Retry-After that begins on one kind leaves the other in use', async () => {
  const site = await watching(redlib());
  await site.after(2);
  site.handler = withPosts(reply(429, '', { 'retry-after': '86400' }));
  site.requests.length = 0;
  expect(await site.after(24)).toEqual(['up no-posts 1']);
  expect(site.paths().filter((path) => POST.test(path))).toHaveLength(1);

  // When the listings fail too, they must not inherit the long wait that the posts were given.
  site.handler = reply(502);
  await site.after(1);
  site.handler = redlib();
  expect((await site.round())[0]).toMatchObject({ status: 'up', tags: ['no-posts'] });
});

test('a kind that is refused is asked for ever less often, and the other in its place', async () => {
  const site = await watching(withPosts(reply(429)));
  await site.after(36);
  site.requests.length = 0;
  expect(await site.after(24)).toEqual(['up no-posts 1']);
  expect([pagesAsked(site).length, site.paths().filter((path) => POST.test(path)).length]).toEqual([24, 2]);
});

test.each([
  ['fail too', reply(502)],
  ['still come from a cache', redlib()],
])('a parked domain concerns every kind, when the posts %s', async (_, posts) => {
  const site = await watching(redlib());
  await site.after(1);
  site.handler = withPosts(posts, parked);
  expect(await rounds(site.round, 3)).toMatchObject(Array(3).fill({ status: 'down', cause: 'foreign', tags: [] }));
});

describe('links that the instance will not show', () => {
  const LINKS = ['a1', 'b2', 'c3'].map((id) => `/r/closed/comments/${id}/post/`);
  const refusing = (pattern) => byPattern(pattern, reply(403, redlibPage('<h1>Quarantined</h1>')), listingOf(...LINKS));

  test('give no tag and cost no weight while one of our own samples works', async () => {
    const site = await watching(refusing(/a1|b2/));
    expect(await site.after(12)).toEqual(['up 1']);
    expect(site.paths().filter((path) => /a1|b2/.test(path))).toHaveLength(4);
  });

  test('are excused only up to half of all samples', async () => {
    const site = await watching(refusing(/closed/));
    const { tags, verdict } = (await rounds(site.round, 12)).at(-1);
    expect([tags, Object.keys(verdict.results.posts.gone).length, verdict.failedAt.length]).toEqual([[], 2, 1]);
  });

  test('do not keep the tag on after a block has ended', async () => {
    const site = await watching(withPosts(redlibError, listingOf(...LINKS)));
    await site.after(2);
    site.handler = refusing(/closed/);
    expect((await rounds(site.round, 4)).at(-1).tags).toEqual([]);
  });
});

test('a different link is asked for each time', async () => {
  const links = ['a1', 'b2', 'c3'].map((id) => `/r/otters/comments/${id}/post/`);
  const site = await watching(listingOf(...links));
  await site.after(5);
  expect(site.paths().filter((path) => POST.test(path))).toEqual(links);
});

test('a Redlib whose default feeds are off is asked for an ordinary subreddit from then on', async () => {
  const notice = reply(200, redlibPage('<div id="error">Subscribe first</div>'));
  const site = await watching(byPattern(/popular/, notice, withPosts(redlibError)));
  expect(await site.after(6)).toEqual(['up no-posts 1']);
  expect(site.paths().filter((path) => path === '/r/popular')).toHaveLength(1);
});
