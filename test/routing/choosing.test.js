import { describe, expect, test } from 'vitest';
import { HOUR_MS } from '../../src/common/time.js';
import { Group } from '../../src/routing/group.js';
import { DEFAULTS, decodePreferences, encodePreferences } from '../../src/routing/preferences.js';
import { Router } from '../../src/routing/router.js';
import { MemoryStore } from '../../src/store/memory-store.js';
import { poolsOf } from '../support/local.js';

const VERDICTS = {
  vouched: { status: 'guarded', vouched: true },
  running: { status: 'guarded', vouched: true, onlyRunning: true },
  flaky: { status: 'up', failedAt: [0, 0] },
  blip: { status: 'up', failedAt: [0] },
  mending: { status: 'up', failedAt: [-1.2 * HOUR_MS] },
  parked: { status: 'down', cause: 'foreign' },
  blocked: { status: 'down', cause: 'blocked', recognisedAt: Date.now() },
  stranger: { status: 'unverified', cause: 'stranger' },
};

/** Each host is named after its verdict, as in `up.cloudflare.a` or `vouched.b`; further labels are its tags. */
function gateway(hostsByType, more = {}, options = {}) {
  const pools = poolsOf(
    Object.entries(hostsByType).map(([type, instances]) => ({ type, instances, ...more[type] })),
    options,
  );
  for (const [position, { target }] of pools.listed().entries()) {
    const [word, ...tags] = target.instance.host.split('.');
    const verdict = { status: word, reason: word, tags, latencyMs: 100 - position, checkedAt: 0, ...VERDICTS[word] };
    if (word !== 'new') pools.verdicts.put(target.id, verdict);
  }
  let seed = 1;
  const random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  const router = new Router(pools, new MemoryStore(), random);
  async function picks(text, words = '', count = 100, hasBody = false) {
    const plan = router.plan(text, decodePreferences(`v1~${words}`), hasBody);
    if ('refusal' in plan) return plan;
    const urls = [];
    while (urls.length < count) urls.push((await router.pick(plan)).url.replace(/^https?:\/\//, ''));
    return urls;
  }
  async function landings(text, words, hasBody) {
    const urls = await picks(text, words, 100, hasBody);
    return Array.isArray(urls) ? [...new Set(urls)].sort() : urls;
  }
  return { picks, landings };
}

const VIDEO = 'youtu.be/abc';

test.each([
  [['up.a', 'vouched.b', 'guarded.c', 'new.d', 'down.e'], ['up.p'], ['up.a/@x/videos', 'vouched.b/@x/videos']],
  [['guarded.c', 'new.d', 'down.e'], ['up.p'], ['guarded.c/@x/videos']],
  [['new.d', 'down.e'], ['up.p', 'guarded.q'], ['up.p/@x']],
  [['new.d', 'down.e'], ['guarded.q'], ['guarded.q/@x']],
  [['new.d', 'unverified.f', 'down.e'], ['new.r'], ['new.d/@x/videos', 'unverified.f/@x/videos']],
  [['down.e'], ['down.s'], ['spare.test/@x/videos']],
])('the first group that is not empty is used (%#)', async (invidious, piped, expected) => {
  const { landings } = gateway({ invidious, piped }, { invidious: { fallback: 'spare.test' } });
  expect(await landings('invidious/@x/videos')).toEqual(expected);
});

test('a fallback that now serves something else is not used, and the original is offered', async () => {
  const { landings } = gateway({ invidious: ['parked.a'] }, { invidious: { fallback: 'parked.a' } });
  const refusal = await landings('invidious/search?q=otter');
  expect(refusal).toMatchObject({ refusal: 'unavailable', byPreference: false });
  expect(refusal.link.href).toBe('https://www.youtube.com/results?search_query=otter');
});

test.each([
  ['invidious/a', { invidious: ['up.a', 'up.b'] }],
  ['invidious/a', { invidious: ['up.a', 'up.b', 'up.c', 'up.d', 'up.e'] }],
  [VIDEO, { invidious: ['up.a'], piped: ['up.b'] }],
  [VIDEO, { invidious: ['up.a'], piped: ['up.b', 'up.c', 'up.d'] }],
])('%s: picks are even, and never the same twice in a row (%#)', async (text, services) => {
  const urls = await gateway(services).picks(text, '', 6000);
  const size = Object.values(services).flat().length;
  expect(urls.filter((url, position) => url === urls[position - 1])).toEqual([]);
  expect(new Set(urls).size).toBe(size);
  for (const url of new Set(urls)) expect((urls.filter((one) => one === url).length * size) / 6000).toBeCloseTo(1, 0.7);
});

test.each([
  ['invidious/a', { invidious: ['up.a', 'up.b', 'up.c', 'running.d', 'flaky.e'] }],
  [VIDEO, { invidious: ['up.a', 'running.d'], piped: ['up.b', 'up.c', 'flaky.e'] }],
])('%s: shares follow the weights, and the previous pick is not repeated', async (text, services) => {
  const hosts = (await gateway(services).picks(text, '', 20_000)).map((url) => url.split('/')[0]);
  const share = (host) => hosts.filter((one) => one === host).length / hosts.length;
  expect(hosts.filter((host, position) => host === hosts[position - 1])).toEqual([]);
  // With no repeats, an instance's share is in proportion to its weight times that of all the others.
  const weights = { 'up.a': 1, 'up.b': 1, 'up.c': 1, 'running.d': 0.2, 'flaky.e': 0.04 };
  const ideal = (weight) => weight * (3.24 - weight);
  const total = Object.values(weights).reduce((sum, weight) => sum + ideal(weight), 0);
  for (const [host, weight] of Object.entries(weights))
    expect(share(host), host).toBeCloseTo(ideal(weight) / total, 1.3);
});

test.each([
  ['invidious/a', { invidious: ['flaky.a', 'up.steady', 'flaky.b'] }, 0.93],
  ['invidious/a', { invidious: ['up.steady', 'running.a'] }, 0.86],
  [VIDEO, { invidious: ['flaky.a', 'up.steady'], piped: ['running.b'] }, 0.83],
  [VIDEO, { invidious: ['up.steady'], piped: ['flaky.b'] }, 0.96],
  ['invidious/a', { invidious: ['up.steady', 'mending.a'] }, 0.5],
  [VIDEO, { invidious: ['up.steady', 'flaky.a'], piped: ['mending.b'] }, 0.48],
])('%s: a pick repeats only where no other has half of its weight (%#)', async (text, services, share) => {
  const isSteady = (await gateway(services).picks(text, '', 10_000)).map((url) => url.startsWith('up.steady'));
  expect(isSteady.filter(Boolean).length / isSteady.length).toBeCloseTo(share, 1.5);
  expect(isSteady.some((steady, position) => steady && isSteady[position - 1])).toBe(share > 0.5);
});

describe('an instance that fails one kind of page', () => {
  const hosts = async (services, text, more) =>
    (await gateway(services, more).landings(text)).map((url) => url.split('/')[0]);

  test.each([
    ['redlib/r/a/comments/1a3/x/', ['up.no-listings.b']],
    ['redlib/user/ann/comments/1a3?context=3', ['up.no-listings.b']],
    ['reddit.com/r/a/s/UjJ9Ph', ['up.no-listings.b']],
    ['redd.it/1a3', ['up.no-listings.b']],
    ['libreddit/1a3b5c', ['up.no-listings.b']],
    ['redlib', ['up.no-posts.a']],
    ['reddit.com/r/a/top/?t=week', ['up.no-posts.a']],
    ['redlib/r/comments#x', ['up.no-posts.a']],
    ['redlib/user/ann/comments', ['up.no-listings.b', 'up.no-posts.a']],
    ['redlib/r/a/wiki/comments/rules', ['up.no-listings.b', 'up.no-posts.a']],
  ])('%s goes to %j', async (text, expected) =>
    expect(await hosts({ redlib: ['up.no-posts.a', 'up.no-listings.b'] }, text)).toEqual(expected),
  );

  test('counts as down for it, so that walls, siblings and fallbacks follow', async () => {
    const post = 'redlib/r/a/comments/1a3/x/';
    expect(await hosts({ redlib: ['up.no-posts.a', 'guarded.b'] }, post)).toEqual(['guarded.b']);
    expect(await hosts({ redlib: ['up.no-posts.a'], eddrit: ['up.e', 'up.no-posts.f'] }, post)).toEqual(['up.e']);
    expect(await hosts({ redlib: ['up.no-posts.a'] }, post, { redlib: { fallback: 'spare.test' } })).toEqual([
      'spare.test',
    ]);
    expect((await gateway({ redlib: ['up.no-posts.a'] }).landings(post, 'prefer=up.no-posts.a')).refusal).toBe(
      'unavailable',
    );
  });
});

describe('a stranger', () => {
  const landing = (services, fallback) => gateway(services, { redlib: { fallback } }).landings('redlib');

  test.each([
    [{ redlib: ['stranger.a', 'blocked.b'] }],
    [{ redlib: ['stranger.a'], libreddit: ['blocked.b'] }],
    [{ redlib: ['stranger.a', 'up.onion'] }],
    [{ redlib: ['stranger.a', 'blocked.b'] }, 'stranger.a'],
  ])('gets nobody while another instance is recognised (%#)', async (services, fallback) =>
    expect((await landing(services, fallback)).refusal).toBe('unavailable'),
  );

  test('is used when none is, after a working fallback and before a failing one', async () => {
    expect(await landing({ redlib: ['stranger.a', 'down.b'] })).toEqual(['stranger.a/']);
    expect(await landing({ redlib: ['stranger.a'] }, 'spare.test')).toEqual(['spare.test/']);
    expect(await landing({ redlib: ['stranger.a', 'down.b'] }, 'down.b')).toEqual(['stranger.a/']);
  });
});

describe('old names and siblings', () => {
  test("Bibliogram's links go to Kittygram, and to Proxigram when that is down", async () => {
    const landings = (host) => gateway({ proxigram: ['up.p'], kittygram: [host] }).landings('bibliogram/u/ann');
    expect([await landings('up.k'), await landings('down.k')]).toEqual([['up.k/ann'], ['up.p/ann']]);
  });

  test.each([
    ['redlib', 'libreddit/r/a?after=t3_b', '/r/a?after=t3_b'],
    ['redlib', 'teddit/r/a', '/r/a'],
    ['searxng', 'searx/search?q=a&engines=b', '/search?q=a&engines=b'],
    ['searxng', 'whoogle/search?q=a+b&tbm=isch&preferences=x', '/search?q=a+b&categories=images'],
    ['searxng', 'whoogle', '/'],
    ['4get', 'whoogle/search?q=a', '/web?s=a'],
    ['librey', 'librex/search.php?q=a&p=10', '/search.php?q=a&p=10'],
    ['librey', '4get/images?s=a', '/search.php?q=a&t=1'],
    ['nitter', 'shitter/ann/status/20?lang=de', '/ann/status/20?lang=de'],
    ['shitter', 'nitter/ann/rss?cursor=2', '/ann/rss?cursor=2'],
    ['proxigram', 'bibliogram/u/ann', '/ann'],
    ['kittygram', 'bibliogram/u/ann', '/ann'],
    ['mozhi', 'lingva/null/null/a%2Fb+c', '/?from=auto&to=en&text=a%2Fb%2Bc'],
    ['lingva', 'simplytranslate/?engine=google&text=hola', '/auto/en/hola'],
    ['piped', 'invidious/Ot7erPup001?t=5', '/watch?v=Ot7erPup001&t=5'],
    ['searxng', 'whoogle/https://google.com/search?q=a', '/search?q=a'],
  ])('with only %s listed, %s opens %s', async (type, text, path) => {
    expect(await gateway({ [type]: ['up.a'] }).landings(text)).toEqual([`up.a${path}`]);
  });

  test('an ended frontend that is listed serves its own name, and links only as a last resort', async () => {
    const both = gateway({ whoogle: ['up.w'], searxng: ['new.s'] });
    expect(await both.landings('whoogle/search?q=a')).toEqual(['up.w/search?q=a']);
    expect(await both.landings('google.com/search?q=a')).toEqual(['new.s/search?q=a']);
    expect(await gateway({ whoogle: ['up.w'], searxng: ['down.s'] }).landings('google.com/search?q=a')).toEqual([
      'up.w/search?q=a',
    ]);
  });

  test('a sibling gets neither a page that it lacks nor a form written for another', async () => {
    const { landings } = gateway({ invidious: ['down.a'], piped: ['up.p'] });
    expect((await landings('invidious/feed/channel/UC1')).refusal).toBe('unavailable');
    expect((await landings('invidious/preferences')).refusal).toBe('unavailable');
    expect((await landings('invidious/search?q=a', '', true)).refusal).toBe('unavailable');
  });
});

describe('links', () => {
  const { landings } = gateway({ invidious: ['guarded.a'], piped: ['up.p'], scribe: ['up.s'], reader: ['up.r'] });

  test.each([
    [VIDEO, 'up.p/watch?v=abc'],
    ['i.ytimg.com/vi/abc/0.jpg', 'guarded.a/vi/abc/0.jpg'],
    ['invidious/https://youtu.be/abc?si=1', 'guarded.a/watch?v=abc'],
    ['piped/https:/i.ytimg.com/vi/abc/0.jpg', 'guarded.a/vi/abc/0.jpg'],
    ['scribe/https://own-domain.test/essay-a6e3e9f8e306', 'up.s/essay-a6e3e9f8e306'],
    ['own-domain.test/essay-a6e3e9f8e306', 'up.s/essay-a6e3e9f8e306'],
    ['invidious/https://youtu.be/abc?local=true&si=1', 'guarded.a/watch?v=abc&local=true'],
    ['youtu.be/abc?local=true', 'up.p/watch?v=abc'],
    ['reader/https://any.test/page', 'up.r/https://any.test/page'],
  ])('%s goes to %s', async (text, url) => expect(await landings(text)).toEqual([url]));

  test.each([
    'reddit.com/r/a',
    'https://example.org/',
    'own-domain.test/essay',
    'invidious/https://google.com/url?q=https://example.org/',
  ])('%s is refused', async (text) => expect((await landings(text)).refusal).toBe('unsupported-link'));
});

test.each([
  ['nitter', 'https://x.com/ann?prefs=theme%3DBlack', '/ann', '?prefs=theme%3DBlack'],
  ['searxng', 'https://google.com/search?q=a&preferences=eJx1', '/search?q=a', '&preferences=eJx1'],
  ['whoogle', 'https://google.com/search?q=a&preferences=uG8', '/search?q=a', '&preferences=uG8'],
])('the parameter with the settings for %s is kept when it is named', async (type, link, path, settings) => {
  const { landings } = gateway({ [type]: ['up.a'] });
  expect([await landings(`${type}/${link}`), await landings(link)]).toEqual([
    [`up.a${path}${settings}`],
    [`up.a${path}`],
  ]);
});

describe('programs', () => {
  test.each([
    ['nitter/ann/rss', { nitter: ['up.a', 'guarded.rss.b'] }, 'guarded.rss.b'],
    ['invidious/api/v1/videos/x', { invidious: ['up.a', 'guarded.api.b'] }, 'guarded.api.b'],
    ['invidious/latest_version?id=x', { invidious: ['vouched.a', 'up.walled.b', 'up.c'] }, 'up.c'],
    ['i.redd.it/a.png', { redlib: ['vouched.a', 'up.b'] }, 'up.b'],
    ['redlib/r/a.rss', { redlib: ['up.a'], eddrit: ['up.rss.b'] }, 'up.rss.b'],
    ['redlib/r/a.rss', { redlib: ['up.a', 'guarded.rss.c'], eddrit: ['up.rss.b'] }, 'guarded.rss.c'],
    ['redlib/r/a.rss', { redlib: ['guarded.a'], eddrit: ['up.b'] }, 'guarded.a'],
    ['invidious/embed/x', { invidious: ['up.no-embeds.a'], piped: ['up.p'] }, 'up.p'],
    ['invidious/embed/x', { invidious: ['up.no-embeds.a', 'vouched.b', 'up.c'] }, 'up.c'],
    ['invidious/embed/x', { invidious: ['up.no-embeds.a', 'guarded.b'] }, 'guarded.b'],
    ['invidious/embed/x', { invidious: ['up.no-embeds.a'] }, 'up.no-embeds.a'],
  ])('%s goes to an instance that can serve it (%#)', async (text, services, host) =>
    expect((await gateway(services).landings(text)).map((url) => url.split('/')[0])).toEqual([host]),
  );

  test.each([
    ['https://up.rss.a/ann/rss', { nitter: ['up.rss.a', 'up.b'] }, 'up.rss.a'],
    ['https://up.rss.a/ann/rss', { nitter: ['up.rss.a', 'up.b', 'guarded.rss.c'] }, 'guarded.rss.c'],
    ['https://up.a/img/a.png', { redlib: ['up.a', 'vouched.b'] }, 'up.a'],
    ['https://up.a/r/otters', { redlib: ['up.a', 'vouched.b'] }, 'vouched.b'],
    ['https://up.a/embed/x', { invidious: ['up.a', 'up.no-embeds.b'] }, 'up.a'],
  ])('%s leaves its instance only for one that is as fit (%#)', async (text, services, host) =>
    expect((await gateway(services).landings(text)).map((url) => url.split('/')[0])).toEqual([host]),
  );

  test('a feed keeps its instance until that one fails, and feeds are spread', async () => {
    async function homes(redlib) {
      const { picks } = gateway({ redlib });
      const urls = await Promise.all(Array.from({ length: 400 }, (_, n) => picks(`redlib/r/sub${n}.rss`, '', 3)));
      expect(urls.filter((three) => new Set(three).size > 1)).toEqual([]);
      return urls.map(([url]) => url.split('/')[0]);
    }
    const before = await homes(['up.a', 'up.b', 'up.c', 'up.d']);
    const after = await homes(['up.d', 'up.c', 'up.b']);
    expect(before.filter((host, feed) => host !== 'up.a' && host !== after[feed])).toEqual([]);
    for (const host of new Set(before)) expect(before.filter((one) => one === host).length).toBeGreaterThan(70);
  });

  test('get instances known to route the feed or API, then any without a wall', async () => {
    const { landings } = gateway({
      invidious: ['up.api.a', 'up.b', 'vouched.c'],
      nitter: ['up.rss.d', 'up.e'],
      redlib: ['vouched.f'],
    });
    expect(await landings('invidious/api/v1/videos/x')).toEqual(['up.api.a/api/v1/videos/x']);
    expect(await landings('youtube.com/feeds/videos.xml?channel_id=U')).toEqual([
      expect.stringMatching(/^up\..*\/feed\/channel\/U$/),
    ]);
    expect(await landings('nitter/ann/rss?x=1')).toEqual(['up.rss.d/ann/rss?x=1']);
    expect(await landings('redlib/r/a.rss')).toEqual(['vouched.f/r/a.rss']);
  });

  test.each([
    'api/v1/auth/feed',
    '/api/v1/auth',
    'API/v1/Auth/x',
    'api/v1/%61uth/x',
    'api//v1/x/../auth/y?a',
    'api\\v1\\auth\\x',
    'feed/private?token=1',
  ])('cannot send a token to a stranger by %s', async (path) =>
    expect((await gateway({ invidious: ['up.a'] }).landings(`invidious/${path}`)).refusal).toBe('account-path'),
  );
});

describe('preferences', () => {
  const { landings } = gateway(
    {
      invidious: ['up.a', 'up.cloudflare.b', 'vouched.c', 'guarded.d', 'down.e', 'new.onion', 'new.i2p'],
      piped: ['up.p'],
    },
    { invidious: { fallback: 'up.a' } },
  );
  const hosts = async (text, words) => (await landings(text, words)).map((url) => url.split('/')[0]);

  test.each([
    ['', ['up.a', 'up.cloudflare.b', 'vouched.c']],
    ['no=cloudflare~no=walled', ['up.a']],
    ['avoid=up.a', ['up.cloudflare.b', 'vouched.c']],
    ['prefer=up.a', ['up.a']],
    ['prefer=guarded.d', ['guarded.d']],
    ['prefer=down.e', ['up.a', 'up.cloudflare.b', 'vouched.c']],
    ['prefer=up.cloudflare.b~no=cloudflare', ['up.a', 'vouched.c']],
    ['fastest', ['vouched.c']],
    ['tor', ['new.onion']],
    ['i2p', ['new.i2p']],
    ['use=piped', ['up.a', 'up.cloudflare.b', 'vouched.c']],
  ])('"%s" leaves %j', async (words, expected) => expect(await hosts('invidious', words)).toEqual(expected));

  test('the chosen frontend gets the links that it can show', async () => {
    expect(await hosts(VIDEO, 'use=piped')).toEqual(['up.p']);
    expect(await hosts('youtube.com/post/1', 'use=piped')).not.toContain('up.p');
  });

  test.each(['avoid=up.a~avoid=up.p~no=cloudflare~no=walled', 'yggdrasil'])(
    '"%s" leaves nothing, and is not overridden',
    async (words) => {
      expect(await landings('invidious', words)).toMatchObject({ refusal: 'unavailable', byPreference: true });
    },
  );

  test('stay keeps each visitor on one instance until that one fails, and spreads visitors', async () => {
    async function homes(services, text) {
      const { landings } = gateway(services);
      const all = await Promise.all(Array.from({ length: 256 }, (_, stay) => landings(text, `stay=${stay}`)));
      expect(all.filter((urls) => urls.length > 1)).toEqual([]);
      return all.map(([url]) => url.split('/')[0]);
    }
    const before = await homes({ invidious: ['up.a', 'up.b', 'up.c'], piped: ['up.p'] }, VIDEO);
    const after = await homes({ invidious: ['up.c', 'down.a', 'up.b'], piped: ['up.p'] }, 'youtube.com/@kiln');
    expect(before.filter((host, stay) => host !== 'up.a' && host !== after[stay])).toEqual([]);
    expect(new Set(before).size).toBe(4);
    for (const host of new Set(before)) expect(before.filter((one) => one === host).length).toBeGreaterThan(40);
    expect(await hosts('invidious', 'stay=7~prefer=up.a')).toEqual(['up.a']);
  });

  test.each(['stay', 'stay=256', 'stay=-1', 'stay=1e1'])('"%s" is refused with the range', (word) =>
    expect(decodePreferences(`v1~${word}`)).toBe(`"${word}" needs a number from 0 to 255`),
  );

  test('format 1 reads and writes the same', () => {
    const stored = 'v1~tor~fastest~manual~use=piped~prefer=a.test:8080~avoid=[::1]~no=cloudflare~only=rss';
    const lists = {
      frontends: ['piped'],
      prefer: ['a.test:8080'],
      avoid: ['[::1]'],
      avoidTags: ['cloudflare'],
      requireTags: ['rss'],
    };
    expect(decodePreferences(stored)).toEqual({ network: 'tor', fastest: true, manual: true, hop: false, ...lists });
    expect(encodePreferences(decodePreferences(stored))).toBe(stored);
    expect(decodePreferences('v1')).toEqual(DEFAULTS);
    expect(decodePreferences('v1~torr')).toBe('"torr" is not a preference');
  });
});

test('a list without Cloudflare also leaves out what probing finds there', async () => {
  expect(
    await gateway({ redlib: ['up.a', 'up.cloudflare.b'] }, {}, { withoutCloudflare: true }).landings('redlib'),
  ).toEqual(['up.a/']);
});

test.each([
  [true, { refusal: 'unavailable' }],
  [false, ['up.cloudflare.b/']],
])('and a fallback that is found there (without Cloudflare: %s)', async (withoutCloudflare, expected) => {
  const more = { redlib: { fallback: 'up.cloudflare.b' } };
  const { landings } = gateway({ redlib: ['down.a', 'up.cloudflare.b'] }, more, { withoutCloudflare });
  expect(await landings('redlib')).toMatchObject(expected);
});

test.each([
  ['stay', (number) => ['redlib/r/a', `stay=${number}`]],
  ['a feed', (number) => [`redlib/r/sub${number}.rss`]],
  ['fastest', () => ['redlib/r/a', 'fastest']],
])('%s leaves an instance that fails often, but not one that failed once', async (_, requestFor) => {
  async function hostsBeside(other) {
    const { picks } = gateway({ redlib: ['up.a', other] });
    const urls = await Promise.all(Array.from({ length: 20 }, (_, number) => picks(...requestFor(number))));
    return urls.flat().map((url) => url.split('/')[0]);
  }
  expect(await hostsBeside('blip.b')).toContain('blip.b');
  expect(await hostsBeside('flaky.b')).not.toContain('flaky.b');
});

test.each([
  [0.5, true],
  [0.49, false],
])('beside a weight of %f, a weight of 1 gives up every second visitor: %s', (weight, givesUp) => {
  const [heavy, light] = [{ weight: 1 }, { weight }];
  expect(new Group([heavy, light]).hasRivalOf(heavy)).toBe(givesUp);
});
