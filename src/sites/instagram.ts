import type { Kind } from '../site-kit/kinds.js';
import { anyOf, asset, attribute, className, title } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import { segmentExcept, words } from '../site-kit/pattern.js';
import type { Site } from '../site-kit/site.js';

const WEB = '{{[www.],m.}instagram.com,[www.]instagr.am,[www.]{to,dd,kk}instagram.com}';
const NOT_USERS = `_n _u about ad_tools ajax api archive auth_platform business call challenge checkpoint coig_login
  create data developer direct directory download embed.js explore favicon.ico fxcal graphql hacked help invites legal
  linkshim lite locations nametag p popular press professional_dashboard qr reel reels robots.txt s safety security
  sharer.php static stories support topics tv two_factor web your_activity`;
// Both frontends cache posts for an hour or more, so many are probed in turn. A canary would not work, because a
// missing post looks the same as a block.
const PROBED_POSTS =
  words(`BQ0eAlwhDrw BsOGulcndj- BA-pQFBG8HZ BqvsDleB3lV CmUv48DLvxd BoHk1haB5tM fA9uwTtkSN Bqxp0VSBgJg
  B_2lf3qAd3y BtOvDOfhvRr CDg_6Y1pxWu BkQjCfsBIzi aye83DjauH`);
const TEST_URLS = ['/p/Ch2WRmiLMjj'];
const posts: Kind = { name: 'posts', paths: /^\/p\//, samples: PROBED_POSTS.map((code) => `/p/${code}`), cached: true };

export const instagram: Site = {
  name: 'Instagram',
  home: 'https://www.instagram.com',
  frontends: [
    {
      name: 'proxigram',
      title: 'Proxigram',
      source: { url: 'https://codeberg.org/ThePenguinDev/Proxigram' },
      formerHosts: words('ig.floppa.one proxigram.kyun.li'),
      check: { testUrls: TEST_URLS, identity: title('• Proxigram'), kinds: [posts] },
    },
    {
      name: 'kittygram',
      title: 'Kittygram',
      source: { url: 'https://codeberg.org/irelephant/kittygram' },
      check: {
        testUrls: TEST_URLS,
        blockedWith: 429,
        identity: anyOf(attribute('title', 'Kittygram'), asset('/static/kittygram.')),
        kinds: [
          { ...posts, content: className('post-image'), withoutIdentity: true },
          {
            name: 'profiles',
            paths: /^\/(?!(?:popular|search|settings)\/?$)[\w.]+(?:\/reels)?\/?$/,
            samples: words('/instagram /nasa /natgeo /nike /nba /bbcnews /cristiano /leomessi'),
            cached: true,
            content: className('user-posts'),
          },
        ],
        // Kittygram shows a blocked profile as one that has no posts.
        failure: /<div class="item-card">\s{0,200}<h3>/,
      },
    },
    {
      name: 'bibliogram',
      title: 'Bibliogram',
      source: { url: 'https://sr.ht/~cadence/bibliogram' },
      formerHosts: words(`bib.actionsack.com bibliogram.1d4.us bibliogram.art bibliogram.hamster.dance
    bibliogram.pussthecat.org bibliogram.snopyta.org insta.trom.tf`),
      successor: 'kittygram',
      originals: { '/u/:rest': 'https://www.instagram.com/:rest' },
      check: { kinds: [{ name: 'posts', paths: posts.paths, samples: TEST_URLS }] },
    },
  ],
  parts: { user: nameExcept(NOT_USERS, /[\w.]+/), author: segmentExcept('share', /[\w.]+/) },
  shapes: [
    { host: WEB, path: '/{p,reel}/:code/embed[/captioned]', to: { kittygram: '/p/:code/embed' }, kind: 'embed' },
    { host: WEB, path: '[/:author]/{p,reel[s],tv}/:code', to: '/p/:code' },
    { host: WEB, path: '/:user', to: { proxigram: '/:user', kittygram: '/:user', bibliogram: '/u/:user' } },
    { host: WEB, path: '/:user/reels', to: { kittygram: '/:user/reels' } },
    { host: WEB, path: '/' },
  ],
  wrappers: [
    { host: '{{l,lm}.facebook.com,l.messenger.com}', path: '/l.php?u=:link' },
    { host: 'l.instagram.com', path: '/?u=:link' },
    { host: WEB, path: '/accounts/login?next=:link', personal: true },
  ],
  examples: {
    'https://www.instagram.com/': '/',
    'https://www.instagram.com/p/CCnad/?igsh=abc': '/p/CCnad',
    'https://instagram.com/ann/reel/DdmR7/': '/p/DdmR7',
    'https://www.instagram.com/ann.b/?igshid=abc': '/ann.b',
    'https://www.instagram.com/accounts/login/': null,
    'https://instagr.am/ann.b/reels/': { kittygram: '/ann.b/reels' },
    'https://www.instagram.com/p/CCnad/embed/captioned/': { kittygram: '/p/CCnad/embed' },
    'https://www.instagram.com/explore/': null,
    'https://www.instagram.com/accounts/login/?next=%2Fp%2FAb1%2F': '/p/Ab1',
    'https://toinstagram.com/p/Ab1': '/p/Ab1',
    'https://l.facebook.com/l.php?u=https%3A%2F%2Finstagram.com%2Fp%2FAb1&h=AT0': '/p/Ab1',
  },
};
