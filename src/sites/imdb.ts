import { meta } from '../site-kit/markers.js';
import { words } from '../site-kit/pattern.js';
import type { Site } from '../site-kit/site.js';

const WEB = '{[www.],m.,us.}imdb.com';
const PROBED_TITLES = words(`0111161 0068646 0110912 0109830 0137523 0120737 0080684 0076759 0245429 0114369 0034583
  0047478 0050083`);

export const imdb: Site = {
  name: 'IMDb',
  home: 'https://www.imdb.com',
  frontends: [
    {
      name: 'libremdb',
      title: 'libremdb',
      source: { url: 'https://github.com/zyachel/libremdb', checked: '2026-04-19' },
      formerHosts: words(`binge.whateveritworks.org binge.whateveritworks.social imdb.nerdvpn.de ld.ca.zorby.top
        libremdb.catsarch.com libremdb.esmailelbob.xyz libremdb.fascinated.cc libremdb.herokuapp.com
        libremdb.hyperreal.coffee libremdb.privacydev.net libremdbeu.herokuapp.com lmdb.hostux.net lmdb.ngn.tf`),
      check: {
        testUrls: ['/title/tt0133093'],
        identity: meta('og:site_name', 'libremdb'),
        // libremdb caches titles for half an hour (src/utils/getOrSetApiCache.ts).
        kinds: [
          { name: 'titles', paths: /^\/title\//, samples: PROBED_TITLES.map((id) => `/title/tt${id}`), cached: true },
        ],
      },
    },
  ],
  parts: { lang: /[a-z]{2}(?:-[a-z]{2})?/ },
  shapes: [
    { host: WEB, path: '[/:lang]/title/tt:number', to: '/title/tt:number' },
    {
      host: WEB,
      path: '[/:lang]/title/tt:number/reviews',
      keep: words('sort dir rating spoiler'),
      to: '/title/tt:number/reviews',
    },
    { host: WEB, path: '[/:lang]/name/nm:number', to: '/name/nm:number' },
    { host: WEB, path: '[/:lang]/list/ls:number', keep: ['page'], to: '/list/ls:number' },
    { host: WEB, path: '[/:lang]/find?q=:text', keep: words('s ttype exact'), to: '/find?q=:text' },
    // These are IMDb's oldest addresses. If the id's prefix disagrees with the page's name, the prefix is believed.
    { host: WEB, path: '/{{Title,Name}?=tt,Title?=}:number', to: '/title/tt:number', kind: 'guess' },
    { host: WEB, path: '/{{Title,Name}?=nm,Name?=}:number', to: '/name/nm:number', kind: 'guess' },
    { host: WEB, path: '[/:lang]', to: '/' },
  ],
  examples: {
    'https://www.imdb.com/': '/',
    'https://m.imdb.com/title/tt0600488/?ref_=ext_shr_lnk': '/title/tt0600488',
    'https://www.imdb.com/de/title/tt1/reviews/': '/title/tt1/reviews',
    'https://imdb.com/name/nm1/': '/name/nm1',
    'https://www.imdb.com/list/ls1/': '/list/ls1',
    'https://www.imdb.com/find/?q=salt%20orchard&ref_=nv': '/find?q=salt%20orchard',
    'https://www.imdb.com/find/?q=salt&s=tt&ttype=ft': '/find?q=salt&s=tt&ttype=ft',
    'https://www.imdb.com/list/ls1/?page=3': '/list/ls1?page=3',
    'https://www.imdb.com/title/tt1/reviews?sort=submission_date&dir=desc':
      '/title/tt1/reviews?sort=submission_date&dir=desc',
    'https://www.imdb.com/Name?tt0000001': '/title/tt0000001',
    'https://www.imdb.com/chart/top/': null,
  },
};
