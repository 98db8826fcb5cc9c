import { media } from '../site-kit/kinds.js';
import { asset, emptyElement, id, linked, meta } from '../site-kit/markers.js';
import { renamed } from '../site-kit/parameters.js';
import { words } from '../site-kit/pattern.js';
import type { Shape, Site } from '../site-kit/site.js';

const WEB = '{{[www.],touch.}pixiv,[www.]phixiv}.net';
const ARTWORK_LINK = /href="\/artworks\/(?<=<a\s[^<>]{0,600})/;
const ARTWORKS = {
  name: 'artworks',
  paths: /^\/artworks\//,
  link: linked(/\/artworks\/\d+/),
  samples: ['/artworks/966412'],
};
const NOVEL = 'https://www.pixiv.net/novel/show.php?id=:number';
/** PixivFE can cache each ranking for an hour, so many different ones are probed in turn. */
const RANKINGS = ['daily', 'weekly', 'monthly', 'rookie'].flatMap((mode) =>
  [1, 2, 3, 4].map((page) => `mode=${mode}&page=${page}`),
);

const WORKS = words('illustrations manga novels');
const USER_TABS = [...WORKS, 'following', 'followers'];
const BOOKMARKS = '{[/en]/users/:number/bookmarks[/artworks],/bookmark.php?id=:number}';
const PAGE = renamed('p', 'page');
const DATE = renamed('date', 'date', (date) => /^(\d{4})-?(\d\d)-?(\d\d)$/.exec(date)?.slice(1).join('-'));
const PAGES = { pixivfe: [PAGE], vixipy: ['p'] };
const ORDER = renamed('order', 'order', { date: 'date', date_d: 'date_d', popular_d: 'popular_d' });
const SEARCHING = { pixivfe: [ORDER, 'mode', PAGE], vixipy: [ORDER, 'mode', 'p'] };
const ELSEWHERE = {
  '/pixivision/a/:number': 'https://www.pixivision.net/a/:number',
  '/proxy/i.pximg.net/:rest': 'https://i.pximg.net/:rest',
};

const userTab = (tab: string, path: string): Shape => ({
  host: WEB,
  path,
  keep: { ...PAGES, vixipy: ['p', 'tag'] },
  to: { pixivfe: `/users/:number?category=${tab}`, vixipy: `/users/:number/${tab}` },
});

const tagTab = (tab: string): Shape => ({
  host: WEB,
  path: `[/en]/tags/:tag/${tab}`,
  keep: SEARCHING,
  to: { pixivfe: `/search?name=:tag&category=${tab}`, vixipy: `/tags/:tag/${tab}` },
});

export const pixiv: Site = {
  name: 'pixiv',
  home: 'https://www.pixiv.net',
  frontends: [
    {
      name: 'pixivfe',
      title: 'PixivFE',
      source: { url: 'https://codeberg.org/VnPower/pixivfe', checked: '2026-01', copy: true },
      formerHosts: words('pixivfe.drgns.space pixivfe.exozy.me'),
      originals: {
        '/novel/:number': NOVEL,
        '/search?name=:tag&category=:tab': 'https://www.pixiv.net/tags/:tag/:tab',
        '/search?name=:tag': 'https://www.pixiv.net/tags/:tag',
        '/users/:number?category=:tab': 'https://www.pixiv.net/users/:number/:tab',
        '/users/:number/series/:series': 'https://www.pixiv.net/user/:number/series/:series',
        '/ranking': 'https://www.pixiv.net/ranking.php',
        ...ELSEWHERE,
      },
      check: {
        testUrls: ['/ranking'],
        identity: meta('og:site_name', 'PixivFE'),
        // PixivFE's optional limiter refuses any request that lacks a browser's headers (server/middleware/).
        limiter: /^\s{0,9}\{\s{0,9}"reason":\s{0,9}"(?:Blocked by |Missing Sec-Fetch)/,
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
      source: { url: 'https://codeberg.org/vixipy/Vixipy', checked: '2026-02' },
      originals: {
        '/novel/show/:number': NOVEL,
        '/rankings': 'https://www.pixiv.net/ranking.php',
        '/@:name': 'https://pixiv.me/:name',
        ...ELSEWHERE,
      },
      check: {
        // Operators choose Vixipy's titles, so we recognise it by the way that it loads fonts.
        identity: asset('/proxy/fonts.googleapis.com/'),
        kinds: [
          {
            name: 'rankings',
            paths: /^\/rankings$/,
            samples: ['/rankings'],
            content: ARTWORK_LINK,
            empty: emptyElement('class="artwork-container"'),
            withoutIdentity: true,
          },
          { ...ARTWORKS, content: id('artwork-root'), withoutIdentity: true },
          media(/^\/proxy\//),
        ],
        failure: /<\/code><\/p>\s{0,200}<a [^<>]{0,300}class="label-button"/,
      },
    },
  ],
  shapes: [
    // Neither frontend can filter an artist's work by tag, and lists with `rest=hide` are private.
    { host: WEB, path: '/{member_illust.php?tag=:tag,:rest?rest=hide}', to: {} },
    {
      host: WEB,
      path: '{[/en]/artworks/:number,/i/:number,/member_illust.php?illust_id=:number}',
      to: '/artworks/:number',
    },
    {
      host: WEB,
      path: '{[/en]/users/:number[/artworks],/u/:number,/member[_illust].php?id=:number}',
      to: '/users/:number',
    },
    ...USER_TABS.map((tab) => userTab(tab, `[/en]/users/:number/${tab}`)),
    userTab('following', '/bookmark.php?id=:number&type=user'),
    { ...userTab('bookmarks', BOOKMARKS), unless: { pixivfe: ['tag'] } },
    {
      host: WEB,
      path: '[/en]/users/:number/bookmarks/artworks/:tag',
      to: { vixipy: '/users/:number/bookmarks?tag=:tag' },
    },
    {
      host: WEB,
      path: '[/en]/user/:number/series/:series',
      keep: PAGES,
      to: { pixivfe: '/users/:number/series/:series', vixipy: '/user/:number/series/:series' },
    },
    {
      host: WEB,
      path: '{[/en]/novel/show.php?id=:number,/n/:number}',
      to: { pixivfe: '/novel/:number', vixipy: '/novel/show/:number' },
    },
    { host: WEB, path: '[/en]/novel/series/:number', keep: ['p'], to: '/novel/series/:number' },
    {
      host: WEB,
      path: '{[/en]/tags/:tag[/artworks],/search.php?word=:tag}',
      keep: SEARCHING,
      to: { pixivfe: '/search?name=:tag', vixipy: '/tags/:tag' },
    },
    ...WORKS.map(tagTab),
    {
      host: WEB,
      path: '/ranking.php',
      keep: { pixivfe: ['mode', 'content', DATE, PAGE], vixipy: words('mode content date p') },
      to: { pixivfe: '/ranking', vixipy: '/rankings' },
    },
    { host: WEB, path: '/?id=:number', to: '/users/:number', kind: 'guess' },
    { host: WEB, path: '/[en]', to: '/' },
    { host: 'pixiv.me', path: '/:name', to: { vixipy: '/@:name' } },
    { host: '[www.]pixivision.net', path: '[/:lang]/a/:number', to: '/pixivision/a/:number' },
    { host: 'i.pximg.net', path: '/:rest', to: '/proxy/i.pximg.net/:rest', kind: 'media' },
  ],
  examples: {
    'https://www.pixiv.net/en/artworks/9044?utm_source=share': '/artworks/9044',
    'https://www.pixiv.net/member_illust.php?mode=medium&illust_id=9044': '/artworks/9044',
    'https://pixiv.net/users/11': '/users/11',
    'https://www.pixiv.net/novel/show.php?id=881': { pixivfe: '/novel/881', vixipy: '/novel/show/881' },
    'https://www.pixiv.net/en/tags/otter/artworks': { pixivfe: '/search?name=otter', vixipy: '/tags/otter' },
    'https://touch.pixiv.net/member_illust.php?id=11': '/users/11',
    'https://www.phixiv.net/en/users/11/manga?p=2': {
      pixivfe: '/users/11?category=manga&page=2',
      vixipy: '/users/11/manga?p=2',
    },
    'https://www.pixiv.net/bookmark.php?id=11&type=user': {
      pixivfe: '/users/11?category=following',
      vixipy: '/users/11/following',
    },
    'https://www.pixiv.net/users/11/bookmarks/artworks': {
      pixivfe: '/users/11?category=bookmarks',
      vixipy: '/users/11/bookmarks',
    },
    'https://www.pixiv.net/users/11/bookmarks/artworks/otter': { vixipy: '/users/11/bookmarks?tag=otter' },
    'https://www.pixiv.net/user/11/series/61': { pixivfe: '/users/11/series/61', vixipy: '/user/11/series/61' },
    'https://www.pixiv.net/n/881': { pixivfe: '/novel/881', vixipy: '/novel/show/881' },
    'https://www.pixiv.net/tags/otter/novels?order=date': {
      pixivfe: '/search?name=otter&category=novels&order=date',
      vixipy: '/tags/otter/novels?order=date',
    },
    'https://www.pixiv.net/search.php?s_mode=s_tag&word=otter': {
      pixivfe: '/search?name=otter',
      vixipy: '/tags/otter',
    },
    'https://www.pixiv.net/ranking.php?mode=weekly&date=20260314': {
      pixivfe: '/ranking?mode=weekly&date=2026-03-14',
      vixipy: '/rankings?mode=weekly&date=20260314',
    },
    'https://www.pixiv.net/tags/otter?order=week': { pixivfe: '/search?name=otter', vixipy: '/tags/otter' },
    'https://pixiv.me/heron': { vixipy: '/@heron' },
    'https://www.pixivision.net/en/a/27': '/pixivision/a/27',
    'https://i.pximg.net/img-original/9044_p0.png': '/proxy/i.pximg.net/img-original/9044_p0.png',
    'https://www.pixiv.net/member_illust.php?id=11&tag=otter': null,
    'https://www.pixiv.net/users/11/bookmarks/artworks?rest=hide': null,
    'https://www.pixiv.net/manage/illusts': null,
    'https://accounts.pixiv.net/login': null,
  },
};
