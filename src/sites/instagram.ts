import { segmentExcept } from './kit/pattern.js';
import type { Site } from './kit/site.js';

const WEB = '{[www.],m.}instagram.com';
const NOT_USERS = 'accounts explore direct reels reel stories about legal developer p tv';
// No marker of these three was verified from source, so they are judged by the rule for unknown software.
const check = { path: '/p/Ch2WRmiLMjj' };

export const instagram: Site = {
  name: 'Instagram',
  home: 'https://www.instagram.com',
  frontends: [
    { name: 'proxigram', title: 'Proxigram', check },
    { name: 'kittygram', title: 'Kittygram', check },
    {
      name: 'bibliogram',
      title: 'Bibliogram',
      successor: 'proxigram',
      originals: { '/u/:rest': 'https://www.instagram.com/:rest' },
      check,
    },
  ],
  parts: { user: segmentExcept(NOT_USERS, /[\w.]+/), author: segmentExcept('share', /[\w.]+/) },
  shapes: [
    { host: WEB, path: '[/:author]/{p,reel[s],tv}/:code', to: '/p/:code' },
    { host: WEB, path: '/:user', to: { proxigram: '/:user', kittygram: '/:user', bibliogram: '/u/:user' } },
    { host: WEB, path: '/' },
  ],
  examples: {
    'https://www.instagram.com/': '/',
    'https://www.instagram.com/p/CCnad/?igsh=abc': '/p/CCnad',
    'https://instagram.com/ann/reel/DdmR7/': '/p/DdmR7',
    'https://www.instagram.com/ann.b/?igshid=abc': '/ann.b',
    'https://www.instagram.com/accounts/login/': null,
    'https://www.instagram.com/explore/': null,
  },
};
