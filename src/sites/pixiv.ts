import { media } from './kit/kinds.js';
import { asset, emptyElement, id, linked, meta } from './kit/markers.js';
import { words } from './kit/pattern.js';
import type { Site } from './kit/site.js';

const WEB = '[www.]pixiv.net';
const ARTWORK_LINK = /href="\/artworks\/(?<=<a\s[^<>]{0,600})/;
const ARTWORKS = {
  name: 'artworks',
  paths: /^\/artworks\//,
  link: linked(/\/artworks\/\d+/),
  samples: ['/artworks/966412'],
};
const NOVEL = 'https://www.pixiv.net/novel/show.php?id=:number';
/** Each ranking is cached on its own, for an hour where the cache is on. */
const RANKINGS = ['daily', 'weekly', 'monthly', 'rookie'].flatMap((mode) =>
  [1, 2, 3, 4].map((page) => `mode=${mode}&page=${page}`),
);

export const pixiv: Site = {
  name: 'pixiv',
  home: 'https://www.pixiv.net',
  frontends: [
    {
      name: 'pixivfe',
      title: 'PixivFE',
      formerHosts: words('pixivfe.drgns.space pixivfe.exozy.me'),
      originals: { '/novel/:number': NOVEL, '/search?name=:tag': 'https://www.pixiv.net/tags/:tag' },
      check: {
        testUrls: ['/ranking'],
        identity: meta('og:site_name', 'PixivFE'),
        kinds: [
          {
            name: 'rankings',
            paths: /^\/ranking$/,
            samples: RANKINGS.map((query) => `/ranking?${query}`),
            cached: true,
            content: ARTWORK_LINK,
            empty: emptyElement('class="grid grid-cols-2 md:grid-cols-4 gap-6"'),
          },
          { ...ARTWORKS, content: id('artwork-info') },
          media(/^\/proxy\//),
        ],
      },
    },
    {
      name: 'vixipy',
      title: 'Vixipy',
      originals: { '/novel/show/:number': NOVEL },
      check: {
        // Operators choose the titles, so its way of loading fonts stands in.
        identity: asset('/proxy/fonts.googleapis.com/'),
        kinds: [
          {
            name: 'rankings',
            paths: /^\/rankings$/,
            samples: ['/rankings'],
            content: ARTWORK_LINK,
            empty: emptyElement('class="artwork-container"'),
            anonymous: true,
          },
          { ...ARTWORKS, content: id('artwork-root'), anonymous: true },
          media(/^\/proxy\//),
        ],
        failure: /<\/code><\/p>\s{0,200}<a [^<>]{0,300}class="label-button"/,
      },
    },
  ],
  shapes: [
    {
      host: WEB,
      path: '{[/en]/artworks/:number,/i/:number,/member_illust.php?illust_id=:number}',
      to: '/artworks/:number',
    },
    {
      host: WEB,
      path: '{[/en]/users/:number[/{artworks,illustrations,manga}],/u/:number,/member.php?id=:number}',
      to: '/users/:number',
    },
    {
      host: WEB,
      path: '[/en]/novel/show.php?id=:number',
      to: { pixivfe: '/novel/:number', vixipy: '/novel/show/:number' },
    },
    { host: WEB, path: '[/en]/novel/series/:number', to: '/novel/series/:number' },
    { host: WEB, path: '[/en]/tags/:tag[/artworks]', to: { pixivfe: '/search?name=:tag', vixipy: '/tags/:tag' } },
    { host: WEB, path: '/[en]', to: '/' },
  ],
  examples: {
    'https://www.pixiv.net/en/artworks/9044?utm_source=share': '/artworks/9044',
    'https://www.pixiv.net/member_illust.php?mode=medium&illust_id=9044': '/artworks/9044',
    'https://pixiv.net/users/11': '/users/11',
    'https://www.pixiv.net/novel/show.php?id=881': { pixivfe: '/novel/881', vixipy: '/novel/show/881' },
    'https://www.pixiv.net/en/tags/otter/artworks': { pixivfe: '/search?name=otter', vixipy: '/tags/otter' },
    'https://www.pixiv.net/manage/illusts': null,
    'https://accounts.pixiv.net/login': null,
  },
};
