import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { frontends } from '../../src/links/sites.js';
import { translateKnown } from '../../src/links/translate.js';
import { originalOf } from '../../src/routing/lookup.js';
import { DEFAULTS } from '../../src/routing/preferences.js';
import { Router } from '../../src/routing/router.js';
import { readVisit } from '../../src/routing/visit.js';
import { MemoryStore } from '../../src/store/memory-store.js';
import { runs } from '../support/fast.js';
import { FRONTEND_NAMES, hostileText } from '../support/hostile.js';
import { poolsOf } from '../support/local.js';

const SERVICES = [
  { type: 'invidious', instances: ['inv0.test', 'inv1.test'], tor: ['inv.onion'], fallback: 'spare.test' },
  { type: 'piped', instances: ['piped.test|https://api.test'] },
  { type: 'nitter', instances: ['nitter.net', 'bird.test'] },
  { type: 'redlib', instances: ['red.test'], exclude: ['gone.test'] },
  { type: 'searxng', instances: ['https://shared.test/searx', 'searx.test'] },
  { type: 'scribe', instances: ['https://shared.test/read'] },
  { type: 'wikiless', instances: ['wiki.test'] },
];

function gateway(services = SERVICES) {
  const router = new Router(poolsOf(services, { assumeUp: true }), new MemoryStore());
  function plan(url) {
    const visit = readVisit(url, DEFAULTS);
    return 'refusal' in visit ? visit : router.plan(visit.text, visit.preferences);
  }
  async function landings(url) {
    const planned = plan(url);
    if ('refusal' in planned) return planned.refusal;
    const urls = new Set();
    for (let visitor = 0; visitor < 20; visitor++) urls.add((await router.pick(planned)).url);
    return [...urls]
      .map((to) => to.replace(/^https:\/\//, ''))
      .sort()
      .join(' ');
  }
  return { plan, landings };
}
const { plan, landings } = gateway();
const go = (text, name = 'url') => `/go?${new URLSearchParams({ [name]: text })}`;

test.each([
  ['/https://inv0.test/watch?v=abc&local=true', 'inv1.test/watch?v=abc&local=true'],
  ['/http://www.inv0.test./watch?v=abc', 'inv1.test/watch?v=abc'],
  ['/http://inv.onion/watch?v=abc', 'inv0.test/watch?v=abc inv1.test/watch?v=abc'],
  ['/spare.test/abc', 'inv0.test/abc inv1.test/abc'],
  ['/https://gone.test/r/a', 'red.test/r/a'],
  ['/https://shared.test/searx/search?q=a', 'searx.test/search?q=a'],
  ['/https://shared.test/searx', 'searx.test/'],
  ['/https://shared.test/searxes', 'unsupported-link'],
  ['/https://piped.test/watch?v=abc', 'inv0.test/watch?v=abc inv1.test/watch?v=abc'],
  ['/https://red.test/r/a', 'red.test/r/a'],
  ['/piped/https://inv0.test/search?q=a', 'piped.test/results?search_query=a'],
  [go('https://piped.test/c/Kiln?tab=shorts#top'), 'inv0.test/c/Kiln/shorts#top inv1.test/c/Kiln/shorts#top'],
  ['/https://nitter.net/ann', 'bird.test/ann'],
  ['/https://twiiit.com/ann', 'bird.test/ann nitter.net/ann'],
  ['/https://xcancel.com/ann/status/20', 'bird.test/ann/status/20 nitter.net/ann/status/20'],
  ['/https://search.root.hr/search?q=a', 'searx.test/search?q=a shared.test/searx/search?q=a'],
  ['/https://teddit.net/r/a', 'red.test/r/a'],
  ['/https://piped.video/watch?v=abc', 'piped.test/watch?v=abc'],
  ['/https://bibliogram.art/u/ann', 'not-listed'],
  ['/redlib/https://unknown.test/r/a?sort=top', 'red.test/r/a?sort=top'],
  ['/scribe/https://own.test/@ann/essay-a6e3e9f8e306?source=rss', 'shared.test/read/@ann/essay-a6e3e9f8e306'],
  ['/https://unknown.test/r/a', 'unsupported-link'],
  ['/https://farside.link/redlib/r/a%2Fb//c', 'red.test/r/a%2Fb//c'],
  ['/cf.farside.link/https://farside.link/~v1~avoid=inv0.test/invidious/abc', 'inv1.test/abc'],
  ['/https%3A%2F%2Ffarside.link%2Fredlib%2Fr%2Fa', 'red.test/r/a'],
  ['/https://www.google.com/url?q=https://farside.link/_/redd.it/a', 'red.test/comments/a'],
  ['/https://farside.link.evil.test/redlib', 'unsupported-link'],
])('%s goes to %s', async (url, expected) => expect(await landings(url)).toBe(expected));

test.each([
  ['up', 'down', 'own'],
  ['up', 'unverified', 'own'],
  ['guarded', 'down', 'own'],
  ['unverified', 'down', 'own'],
  ['up', 'guarded', 'own'],
  ['guarded', 'guarded', 'other'],
  ['unverified', 'unverified', 'other'],
  ['down', 'unverified', 'other'],
  ['down', 'down', 'other'],
])('a link to an instance that is %s, beside a fallback that is %s, goes to the %s one', async (own, other, goesTo) => {
  const pools = poolsOf([{ type: 'redlib', instances: ['own.test', 'other.test'], fallback: 'other.test' }]);
  for (const [position, status] of [own, other].entries())
    pools.verdicts.put(pools.listed()[position].target.id, { status, reason: status, tags: [], checkedAt: Date.now() });
  const router = new Router(pools, new MemoryStore());
  const { url } = await router.pick(router.plan('https://own.test/r/a', DEFAULTS));
  expect(url).toBe(`https://${goesTo}.test/r/a`);
});

test('the original of a link to an instance is on the original site', () => {
  const originalFor = (url) => originalOf(plan(url).lookup).href;
  expect(originalFor('/https://inv0.test/search?q=a')).toBe('https://www.youtube.com/results?search_query=a');
  expect(originalFor('/https://inv0.test/preferences')).toBe('https://www.youtube.com/');
});

test("Farside's hop page is still a hop page", () =>
  expect(readVisit('/farside.link/_/redlib', DEFAULTS).style).toBe('hop'));

test.each([
  '/https://inv0.test/',
  '/https://yewtu.be/',
  '/invidious/https://unknown.test/',
  '/redlib/https://unknown.test/',
  '/piped/https://inv0.test/x/../',
  '/https://farside.link/invidious/',
  '/go?text=see+https://farside.link/https://inv0.test/',
])('a token goes nowhere by %s', async (start) => {
  for (const path of ['api/v1/auth/feed', 'feed/%70rivate']) expect(await landings(start + path)).toBe('account-path');
});

test('a long chain of gateways ends in a refusal', async () =>
  expect(await landings(`/${'https://farside.link/'.repeat(700)}redlib`)).toBe('unsupported-link'));

test('no former host is an original site, or claimed twice', () => {
  const hosts = frontends.flatMap(({ formerHosts = [] }) => formerHosts);
  expect(hosts.filter((host) => translateKnown(new URL(`https://${host}`)).site)).toEqual([]);
  expect(new Set(hosts).size).toBe(hosts.length);
});

describe('shared text', () => {
  test.each([
    'Look at this https://redd.it/a1',
    'https://redd.it/a1 and more words https://youtu.be/abc',
    'Otters (https://redd.it/a1), via an app',
    'https://redd.it/a1.',
    '“https://redd.it/a1”',
    '«https://redd.it/a1»…',
    '[otters](https://redd.it/a1)',
    'first line\nhttps://redd.it/a1\nthird line',
    '看这个：https://redd.it/a1。很好',
    'これhttps://redd.it/a1を見て',
    'انظر \u202ahttps://redd.it/a1\u202c، شكرا',
    'https://redd.it/a1🦦',
    'see redd.it/a1, it is good',
    'Is it and/or? https://redd.it/a1!',
  ])('%j holds the link', async (text) => {
    for (const name of ['url', 'text', 'title']) expect(await landings(go(text, name))).toBe('red.test/comments/a1');
  });

  test.each([
    ['Read https://en.wikipedia.org/wiki/Otter_(film).', '/wiki/Otter_(film)?lang=en'],
    ['(https://en.wikipedia.org/wiki/Otter_(film))', '/wiki/Otter_(film)?lang=en'],
    ['https://en.wikipedia.org/wiki/Fern_Jr.', '/wiki/Fern_Jr.?lang=en'],
    ['見て https://ja.wikipedia.org/wiki/X線。', '/wiki/X%E7%B7%9A?lang=ja'],
  ])('%s keeps what belongs to the link', async (text, path) =>
    expect(await landings(go(text))).toBe(`wiki.test${path}`),
  );

  test('the first parameter that holds a link is taken, and a route keeps its own query', async () => {
    expect(await landings('/go?title=Otters&url=&text=https%3A%2F%2Fredd.it%2Fa1')).toBe('red.test/comments/a1');
    expect(await landings('/go?text=Otters&title=https%3A%2F%2Fredd.it%2Fa1')).toBe('red.test/comments/a1');
    expect(await landings(go('redlib/search?q=about https://youtu.be/a'))).toBe(
      'red.test/search?q=about%20https://youtu.be/a',
    );
  });
});

test('no way in throws, leaves the catalog, or passes a token on', async () => {
  const { landings } = gateway([...SERVICES, ...FRONTEND_NAMES.map((type) => ({ type, instances: [`${type}.test`] }))]);
  const layer = fc.constantFrom(
    ...[
      'https://farside.link/',
      'cf.farside.link/',
      'https://inv0.test/',
      'https://gone.test/',
      'yewtu.be/',
      '_/',
      '~v1/',
    ],
    ...['https://shared.test/searx', 'nitter/https://unknown.test/', 'go?text=see+', 'go?title=', 'api/v1/auth/'],
  );
  let served = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(layer, { minLength: 1, maxLength: 3 }), hostileText, async (layers, text) => {
      const url = `/${layers.join('')}${text}`.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
      const landed = await landings(url);
      for (const to of landed.includes('/')
        ? landed.split(' ').map((one) => new URL(`https://${one.replace('http://', '')}`))
        : []) {
        served++;
        expect(to.host).toMatch(/^(?:\w+\.test|nitter\.net|inv\.onion)$/);
        expect(to.host + to.pathname).not.toMatch(/^inv\w*\.test\/api\/v1\/auth\//);
      }
    }),
    { numRuns: runs(3000) },
  );
  expect(served).toBeGreaterThan(runs(1000));
});

test("a link to a feed on Teddit, which asked for it in the query, leads to Redlib's feed", async () => {
  expect(await landings('/https://teddit.net/r/otters?api&type=rss')).toBe('red.test/r/otters.rss');
});
