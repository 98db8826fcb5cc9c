import { media } from '../site-kit/kinds.js';
import { anyOf, linked, meta, says } from '../site-kit/markers.js';
import { words } from '../site-kit/pattern.js';
import type { Site } from '../site-kit/site.js';

/** TikTok's own domain, and two that people use in its place to get a better preview in chats. */
const DOMAIN = '{tiktok,tnktok,vxtiktok}.com';
const WEB = `{[www.],m.}${DOMAIN}`;
const PROBED_USERS = words(
  'tiktok nba natgeo espn netflix duolingo nfl washingtonpost redbull khaby.lame zachking mrbeast bbc f1',
);

export const tiktok: Site = {
  name: 'TikTok',
  home: 'https://www.tiktok.com',
  frontends: [
    {
      name: 'proxitok',
      title: 'ProxiTok',
      source: { url: 'https://github.com/pablouser1/ProxiTok', checked: '2025-05-31' },
      formerHosts: words(`cringe.whateveritworks.org proxitok.esmailelbob.xyz proxitok.herokuapp.com
        proxitok.pabloferreiro.es proxitok.privacy.com.de proxitok.privacydev.net tik.hostux.net tiktok.chauvet.pro`),
      check: {
        identity: meta('og:site_name', 'ProxiTok'),
        kinds: [
          // ProxiTok caches profiles for an hour (app/Cache/).
          { name: 'profiles', paths: /^\/@[^/]+$/, samples: PROBED_USERS.map((user) => `/@${user}`), cached: true },
          {
            name: 'videos',
            paths: /^\/(?:@[^/]*\/video|t)\//,
            link: linked(/\/@[\w.]+\/video\/\d+/),
            samples: ['/@hankgreen1/video/7047596209028074758', '/@cookierun_dev/video/7039716639834656002'],
            content: /<video\s/,
          },
          media(/^\/(?:stream|download)$/),
        ],
        failure: anyOf(says('HTTP Code:'), says('No items sent by TikTok!')),
      },
    },
  ],
  shapes: [
    { host: WEB, path: '{/,/@:user[/video/:number],/{t,tag,music}/:name}' },
    { host: WEB, path: '/@:user/photo/:number', to: '/@:user/video/:number' },
    // ProxiTok finds a video by its number alone, so any user name will do (app/Controllers/UserController.php).
    {
      host: `{${WEB},[www.]tiktokv.com}`,
      path: '/{{@,share}/video/:number,v/:number[.html]}',
      to: '/@placeholder/video/:number',
    },
    { host: WEB, path: '/embed[/v2]/:number', to: '/embed/v2/:number', kind: 'embed' },
    { host: `{vm,vt}.${DOMAIN}`, path: '/:code', to: '/t/:code' },
  ],
  wrappers: [{ host: WEB, path: '/login?redirect_url=:link', personal: true }],
  examples: {
    'https://www.tiktok.com/@moss.maps/video/7428?_r=1&_t=ZN': '/@moss.maps/video/7428',
    'https://www.tiktok.com/tag/sourdough': '/tag/sourdough',
    'https://vm.tiktok.com/ZTZGt/': '/t/ZTZGt',
    'https://www.tiktok.com/@moss.maps/photo/7428': '/@moss.maps/video/7428',
    'https://www.tiktokv.com/share/video/7428/': '/@placeholder/video/7428',
    'https://www.tiktok.com/embed/v2/7428': '/embed/v2/7428',
    'https://www.tiktok.com/login': null,
    'https://www.tiktok.com/login?redirect_url=https%3A%2F%2Fwww.tiktok.com%2F%40moss': '/@moss',
    'https://tnktok.com/@moss/video/7428': '/@moss/video/7428',
  },
};
