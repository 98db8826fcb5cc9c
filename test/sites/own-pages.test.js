import { expect, test } from 'vitest';
import { translate } from '../../src/links/translate.js';
import { OWN_PAGES } from '../support/own-pages.js';

const isShown = (link) => translate(new URL(link)).paths.size > 0;

test("no frontend is offered a site's own page", () => expect(OWN_PAGES.filter(isShown)).toEqual([]));

test.each([
  'https://www.google.com/search?q=token%3Dabc+code%3D1',
  'https://www.pinterest.com/pin/7384/?invite_code=9f',
  'https://github.com/ann?state=open&code=',
  'https://www.instagram.com/ann/?next=%2F',
  'https://www.youtube.com/redirect?redir_token=1a&q=https%3A%2F%2Fredd.it%2Fa1',
])('%s only looks like signing in', (link) => expect(isShown(link)).toBe(true));
