import fc from 'fast-check';
import { expect, test } from 'vitest';
import { feedOf } from '../../src/catalog/fetch-sources.js';
import { FORMATS } from '../../src/catalog/formats/index.js';
import { nextListing } from '../../src/catalog/listing.js';
import { DAY_MS } from '../../src/common/time.js';

function read(format, body, { type = 'redlib', aliases = [], previous, now = Date.now() } = {}) {
  const feed = feedOf(Buffer.from(typeof body === 'string' ? body : JSON.stringify(body)));
  return nextListing(feed, {
    entry: { type, aliases, addresses: [] },
    source: { format, listed: [] },
    previous,
    now,
  });
}
const listing = (...args) => read(...args).addresses?.map(([url, tags]) => [url, ...tags].join(' '));
const [A, B] = ['https://a.example.org', 'https://b.example.org'];

test.each([
  [
    'invidious',
    [
      ['a', { uri: A, type: 'https' }],
      ['o', { uri: 'http://o.onion' }],
      ['y', { uri: 'https://inv.a.ygg' }],
    ],
    [A, 'http://o.onion'],
  ],
  ['nitter', { hosts: [{ url: A, healthy: false }, null] }, [A]],
  [
    'searxng',
    { instances: { [`${A}/searx/`]: {}, 'http://o.onion/': { network_type: 'tor' } } },
    [`${A}/searx`, 'http://o.onion'],
  ],
  [
    'redlib',
    { instances: [{ url: A, cloudflare: true }, { onion: 'http://o.onion' }] },
    [`${A} cloudflare`, 'http://o.onion'],
  ],
  [
    'redlib',
    `\uFEFF${A},true,CH,""\r\n${B}/,US,false,"true, and fast"\n\nhttp://plain.example.org,UK,false,""\nhttp://i.b32.i2p,US,true\n`,
    [`${A} cloudflare`, B, 'http://i.b32.i2p'],
  ],
  ['redlib', `${A};CH;TRUE;"fast; free"\n${B}\tUS\tfalse\t\n`, [`${A} cloudflare`, B]],
  ['redlib', `Country,URL,Cloudflare\nCH,${A},true\nUS,${B},false`, [`${A} cloudflare`, B]],
  [
    'libredirect',
    { other: { clearnet: [B] }, redLib: { clearnet: [A], tor: ['http://o.onion'], loki: ['http://l.loki'] } },
    [A, 'http://o.onion'],
  ],
  [
    'farside',
    [
      { type: 'other', instances: [B] },
      { type: 'redlib', fallback: B, instances: [`${A}|${B}`] },
    ],
    [`${A}|${B}`],
  ],
  [
    'fastside',
    {
      services: [
        {
          type: 'libreddit',
          aliases: ['redlib'],
          instances: [
            { url: `${A}/`, tags: ['cloudflare', 'antibot', 'ipv6'] },
            { url: B, tags: ['ygg'] },
          ],
        },
      ],
    },
    [`${A} cloudflare walled`],
  ],
  ['list', [A, null, A, 7], [A]],
  [
    'list',
    [{ instance: A }, { link: B, cloudflare: true, onion: 'o.onion' }],
    [A, `${B} cloudflare`, 'http://o.onion'],
  ],
  ['list', { instances: [{ clearnet: A, tor: null, i2p: 'http://i.i2p' }] }, [A, 'http://i.i2p']],
  ['list', `{"clearnet": [{"url": "${A}", "operators": ["${B}"]},]}`, [A]],
])('%s (%#)', (format, body, expected) => expect(listing(format, body)).toEqual(expected));

test('only public https addresses are taken', () => {
  const unfit = `http://a.example.org https://localhost https://127.0.0.1 https://10.0.0.1 https://[::1] https://0x7f.1 https://nas
    https://db.internal https://me@a.example.org javascript:alert(1) bare.example.org ${B}|https://127.0.0.1 http://o.onion|http://127.0.0.1`;
  expect(listing('list', [...unfit.split(/\s+/), A])).toEqual([A]);
});

test("registries' own checks are read, and only what they state", () => {
  const works = (format, body) => read(format, body).findings?.works;
  expect(
    works('invidious', [
      ['a', { uri: A, stats: {} }],
      ['b', { uri: B, stats: null }],
    ]),
  ).toEqual({ [A]: true });
  expect(
    works('nitter', {
      hosts: [
        { url: A, healthy: false },
        { url: B, healthy: false, is_bad_host: true },
      ],
    }),
  ).toEqual({ [A]: false });
  const search = (success_percentage) => ({ timing: { search: { success_percentage } } });
  expect(works('searxng', { instances: { [A]: search(60), [B]: search(0) } })).toEqual({ [A]: true, [B]: false });
  expect(works('searxng', { instances: { [A]: { error: 'timeout' }, [B]: {} } })).toEqual({ [A]: false });
});

const many = (count) => Array.from({ length: count }, (_, n) => `https://n${n}.example.org`);

test.each([
  [[], 'lists no usable instance'],
  ['null', 'lists no usable instance'],
  ['<html>Moved</html>', 'not in the expected format'],
  [JSON.stringify(many(10)).slice(0, -20), 'not in the expected format'],
  [many(4), 'shrank from 10 instances to 4'],
  [many(5001), 'more than 5000'],
])('a broken feed changes nothing (%#)', (body, error) => {
  const previous = read('list', many(10));
  expect(read('list', body, { previous })).toMatchObject({
    addresses: previous.addresses,
    error: expect.stringContaining(error),
  });
});

test('a list that has halved gains its additions at once, and loses the rest when that has held for three days', () => {
  const smaller = [...many(2), A];
  const onDay = (day, body, previous) => read('list', body, { previous, now: day * DAY_MS });
  const first = onDay(1, smaller, onDay(0, many(10)));
  expect(first.addresses.map(([url]) => url).sort()).toEqual([A, ...many(10)]);
  const broken = onDay(2, '<html>', first);
  expect(onDay(3, smaller, broken).addresses).toHaveLength(11);
  expect(onDay(4, smaller, broken)).toEqual({ triedAt: 4 * DAY_MS, addresses: smaller.map((url) => [url, []]) });
  // A complete answer in between restarts the three days.
  expect(onDay(4, smaller, onDay(2, many(10), first)).addresses).toHaveLength(11);
});

test('a stray quote in a CSV costs no row', () => {
  expect(listing('redlib', `${A},DE,false,"the best\n${B},NL,true,fine`)).toEqual([A, `${B} cloudflare`]);
});

test('a date that is not text is no reason to throw', () => {
  expect(listing('nitter', { last_update: { toString: 1 }, hosts: [{ url: A }] })).toEqual([A]);
  expect(listing('searxng', { metadata: { timestamp: { valueOf: 1, toString: 1 } }, instances: { [A]: {} } })).toEqual([
    A,
  ]);
});

test('no feed makes a reader throw', () => {
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(FORMATS)), fc.oneof(fc.json(), fc.string()), (format, text) => {
      expect(read(format, text).error).toBeDefined();
    }),
  );
});

test.each([
  [
    'fastside',
    {
      services: [
        { type: 'nitter', instances: [] },
        { type: 'shitter', instances: [{ url: A }, { url: B }] },
      ],
    },
  ],
  [
    'libredirect',
    { nitter: { clearnet: [A] }, shitter: { clearnet: [B] }, other: { clearnet: ['https://c.example.org'] } },
  ],
  [
    'farside',
    [
      { type: 'nitter', instances: [A] },
      { type: 'shitter', instances: [B] },
    ],
  ],
])('a %s feed gives what it lists under any of the names of a service', (format, body) =>
  expect(listing(format, body, { type: 'nitter', aliases: ['shitter'] })).toEqual([A, B]),
);
