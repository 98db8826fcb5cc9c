import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as library from '../../src/links/library.js';
import { hostileText } from '../support/hostile.js';

const { translateLink } = library;

test('it exports one function, which gives plain data', () => {
  expect(Object.keys(library)).toEqual(['translateLink']);
  expect(translateLink('https://www.google.com/url?q=https%3A%2F%2Fx.com%2Fjack%23top')).toStrictEqual({
    site: 'X (Twitter)',
    link: 'https://x.com/jack#top',
    paths: { nitter: '/jack', shitter: '/jack' },
  });
});

test.each(['youtu.be/abc', ' <https://youtu.be/abc> ', 'See https://youtu.be/abc!', 'https%3A%2F%2Fyoutu.be%2Fabc'])(
  'it reads %j',
  (text) => expect(translateLink(text).paths.invidious).toBe('/watch?v=abc'),
);

test('a link that no frontend can show has no paths', () => {
  expect(translateLink('https://github.com/login')).toMatchObject({ site: 'GitHub', paths: {} });
  expect(translateLink('https://example.org/a')).toEqual({ site: undefined, link: 'https://example.org/a', paths: {} });
});

test('what is no link, or is too long, gives undefined; what is no text throws', () => {
  for (const text of ['', 'otters', 'javascript:alert(1)', 'mailto:a@x.com', `https://youtu.be/${'a'.repeat(17_000)}`])
    expect(translateLink(text), text.slice(0, 30)).toBeUndefined();
  expect(() => translateLink(null)).toThrow('takes a string');
});

test('no text makes it throw, or gives a path that could leave an instance', () => {
  fc.assert(
    fc.property(hostileText, (text) => {
      for (const path of Object.values(translateLink(text)?.paths ?? {}))
        expect(new URL(`https://a.test${path}`).host).toBe('a.test');
    }),
  );
});
