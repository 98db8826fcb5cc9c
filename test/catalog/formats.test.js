import fc from 'fast-check';
import { expect, test } from 'vitest';
import { feedOf } from '../../src/catalog/fetch-sources.js';
import { FORMATS } from '../../src/catalog/formats/index.js';
import { nextListing } from '../../src/catalog/listing.js';

function read(format, body, { type = 'redlib', previous } = {}) {
  const feed = feedOf(Buffer.from(typeof body === 'string' ? body : JSON.stringify(body)));
  return nextListing(feed, { type, aliases: [] }, { format, listed: [] }, previous, false);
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
            { url: `${A}/`, tags: ['cloudflare'] },
            { url: B, tags: ['ygg'] },
          ],
        },
      ],
    },
    [`${A} cloudflare`],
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

test('no feed makes a reader throw', () => {
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(FORMATS)), fc.oneof(fc.json(), fc.string()), (format, text) => {
      expect(read(format, text).error).toBeDefined();
    }),
  );
});
