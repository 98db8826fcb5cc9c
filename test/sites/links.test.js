import fc from 'fast-check';
import { expect, test } from 'vitest';
import { translate, translatePath } from '../../src/links/translate.js';
import { parseLink } from '../../src/site-kit/link.js';
import { runs } from '../support/fast.js';
import { EXAMPLE_LINKS, FRONTEND_NAMES, hostileText } from '../support/hostile.js';

const pathsOf = (text) => (parseLink(text) ? translate(parseLink(text)).paths : new Map());

test.each([
  'HTTPS://WWW.YouTube.COM/watch?v=aB&t=5',
  '  https://youtube.com/watch?v=aB&t=5\n',
  '%20https://youtube.com/watch?v=aB&t=5%20%20',
  '<https://youtube.com/watch?v=aB&t=5>',
  'youtube.com/watch?v=aB&t=5',
  '//youtube.com/watch?v=aB&t=5',
  'https:/youtube.com/watch?v=aB&t=5',
  'http://youtube.com./watch?v=aB&t=5',
  'https://youtube.com:443//watch?v=aB&t=5',
  'https://youtube.com/watch//?v=aB&t=5',
  'youtube.com:80/watch?v=aB&amp;t=5',
  'https://youtube.com/watch?v=aB?local=0&t=5',
  'https%3A%2F%2Fyoutube.com%2Fwatch%3Fv%3DaB%26t%3D5',
  'youtu.be%2FaB?t=5',
])('%j is the same link', (text) => expect(pathsOf(text).get('invidious')).toBe('/watch?v=aB&t=5'));

test.each([
  'ftp://youtube.com/watch?v=a',
  'javascript://youtube.com/%0Aalert(1)',
  'https://youtube.com:8443/watch?v=a',
  'youtube.com@example.org/watch?v=a',
  'https://example.org/youtube.com/watch?v=a',
  'https://example.org/?u=https://youtu.be/a',
  'https://notyoutube.com/watch?v=a',
  'https://youtube.com.example.org/watch?v=a',
])('%s is not that site', (text) => expect(pathsOf(text).size).toBe(0));

test.each([
  ['reddit.com/search?q=salt+%26+pepper', 'redlib libreddit'],
  ['reddit.com/search?q=c%23', 'redlib libreddit'],
  ["reddit.com/search?q=otter's", 'redlib eddrit libreddit teddit'],
  ['pinterest.com/search/pins/?q=salt%20%26%20pepper', 'pinless'],
  ['pinterest.com/search/pins/?q=c%23', 'binternet pinless'],
  ["pinterest.com/search/pins/?q=otter's", 'pinless painterest'],
  [`pinterest.com/search/pins/?q=${'é'.repeat(33)}`, 'pinless painterest'],
  ['en.wikipedia.org/wiki//dev/null', 'wikiless'],
])('%s goes only to those that would not cut or garble it', (link, names) =>
  expect([...pathsOf(link).keys()].join(' ')).toBe(names),
);

test.each([
  ['https://twitter.com/#!/ann/status/20', 'nitter', '/ann/status/20'],
  ['https://m.youtube.com/#/watch?v=aB&t=5', 'invidious', '/watch?v=aB&t=5'],
  ['https://www.google.com/?gws_rd=ssl#q=sea+otter', 'searxng', '/search?q=sea+otter'],
  ['https://www.pixiv.net/#id=11', 'vixipy', '/users/11'],
  ['https://twitter.com/#!/settings', 'nitter', undefined],
  ['https://twitter.com/?oauth_token=1a#!/ann', 'nitter', undefined],
  ['https://twitter.com/#!//example.org/ann', 'nitter', undefined],
  ['https://twitter.com/ann#!/bob', 'nitter', '/ann'],
  ['https://twitter.com/#top', 'nitter', '/'],
])("a front page's fragment can be the address: %s", (link, name, path) => expect(pathsOf(link).get(name)).toBe(path));

test('wrappers are opened to a bounded depth', () => {
  const wrapped = (depth) =>
    depth === 0 ? 'https://redd.it/a1' : `https://www.google.com/url?q=${encodeURIComponent(wrapped(depth - 1))}`;
  expect(pathsOf(wrapped(4)).get('redlib')).toBe('/comments/a1');
  expect(pathsOf(wrapped(5)).size).toBe(0);
});

test('any text survives exactly once, in a query, in a path and through a wrapper', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'a +%&=/?#\\é猫😀25'), minLength: 1 }), (text) => {
      const link = `https://translate.google.com/?${new URLSearchParams({ sl: 'de', tl: 'en', text })}`;
      for (const form of [
        link,
        encodeURIComponent(link),
        `https://google.com/url?${new URLSearchParams({ q: link })}`,
      ]) {
        const on = (name) => new URL(pathsOf(form).get(name), 'https://instance.test');
        expect(on('mozhi').searchParams.get('text')).toBe(text);
        expect(on('lingva').pathname.split('/').slice(3).map(decodeURIComponent)).toEqual([text]);
      }
    }),
  );
});

test("no input throws or leaves the instance's origin", () => {
  let translated = 0;
  fc.assert(
    fc.property(hostileText, fc.constantFrom(...FRONTEND_NAMES), (text, name) => {
      for (const path of [...pathsOf(text).values(), ...(translatePath(name, `/${text}`)?.paths.values() ?? [])]) {
        translated++;
        expect(path).toMatch(/^\/[!-~]*$/);
        expect(new URL(`https://instance.test${path}`).origin).toBe('https://instance.test');
      }
    }),
    { numRuns: runs(5000) },
  );
  expect(translated).toBeGreaterThan(runs(500));
});

// At this length, work that grew with the square of the input would not finish. bench/links.js measures the growth.
test('very long repetitive input is still answered', () => {
  const unit = fc.constantFrom('a', '/', '-', '.', '0', 'a/', 'a-', 'a.', '%20', '%', '&a=', '?', '@', ':', 'f-', ' ');
  fc.assert(
    fc.property(fc.constantFrom(...EXAMPLE_LINKS), fc.nat(), unit, (link, cut, repeated) => {
      const at = cut % (link.length + 1);
      const paths = pathsOf(`${link.slice(0, at)}${repeated.repeat(200_000)}\u0001${link.slice(at)}`);
      expect([...paths.values()].filter((path) => !path.startsWith('/'))).toEqual([]);
    }),
    { numRuns: runs(200) },
  );
});
