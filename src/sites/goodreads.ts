import { jsonEmpty, jsonString, meta } from '../site-kit/markers.js';
import { renamed } from '../site-kit/parameters.js';
import { words } from '../site-kit/pattern.js';
import type { Shape, Site } from '../site-kit/site.js';

const WEB = '{[www.],m.}goodreads.com';
const SECTIONS = words(`book/show author/show author/list list/show series work/quotes work/editions quotes genres
  shelf/show`);

/** The language prefix is dropped, because BiblioReads has no route for it (see its pages/ folder). */
const section = (name: string): Shape => ({ host: WEB, path: `[/:lang]/${name}/:rest`, to: `/${name}/:rest` });

export const goodreads: Site = {
  name: 'Goodreads',
  home: 'https://www.goodreads.com',
  frontends: [
    {
      name: 'biblioreads',
      title: 'BiblioReads',
      source: { url: 'https://github.com/nesaku/BiblioReads', checked: '2025-12-15' },
      formerHosts: words(`biblioreads.franklyflawless.org biblioreads.privacyfucking.rocks read.whateveritworks.org
        reads.nezumi.party`),
      originals: { '/search/:text': 'https://www.goodreads.com/search?q=:text' },
      check: {
        identity: meta('og:site_name', 'BiblioReads'),
        shell: { path: '/book/show/1885', api: 'own' },
        kinds: [
          {
            name: 'books',
            paths: /^\/api\/book-scraper/,
            samples: ['/api/book-scraper', '/api/book-scraper-new'],
            bodies: [1885, 2657].map((book) => ({ queryURL: `https://www.goodreads.com/book/show/${book}` })),
            interchangeable: true,
            content: jsonString('title'),
            withoutIdentity: true,
          },
        ],
        failure: jsonEmpty('title'),
      },
    },
  ],
  parts: { lang: /[a-z]{2}(?:-[a-z]{2})?/ },
  shapes: [
    { host: WEB, path: '/{quotes/{list,new,edit},series/new}[/:rest]', to: {} },
    ...SECTIONS.map(section),
    { host: WEB, path: '[/:lang]/search?{q,query}=:text', keep: [renamed('search_type', 'type')], to: '/search/:text' },
    { host: WEB, path: '/' },
  ],
  examples: {
    'https://www.goodreads.com/': '/',
    'https://www.goodreads.com/en/book/show/347.Winter_Ferry?qid=Pk&rank=1': '/book/show/347.Winter_Ferry',
    'https://www.goodreads.com/series/12-ferries': '/series/12-ferries',
    'https://www.goodreads.com/search?q=salt+and/or+c%2B%2B?': '/search/salt%20and%2For%20c%2B%2B%3F',
    'https://www.goodreads.com/search?q=salt&search_type=lists': '/search/salt?type=lists',
    'https://www.goodreads.com/quotes/73-a-lamp': '/quotes/73-a-lamp',
    'https://www.goodreads.com/user/show/1': null,
  },
};
