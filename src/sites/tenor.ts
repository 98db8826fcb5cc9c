import type { Kind } from '../site-kit/kinds.js';
import { TOPICS } from '../site-kit/kinds.js';
import { className, emptyElement, linked, title } from '../site-kit/markers.js';
import type { Site } from '../site-kit/site.js';

const WEB = '[www.]tenor.com';
const SEARCHES: Kind = {
  name: 'searches',
  paths: /^\/search\//,
  samples: TOPICS.map((topic) => `/search/${topic}-gifs`),
  cached: true,
};
const GIFS: Kind = {
  name: 'gifs',
  paths: /^\/view\//,
  link: linked(/\/view\/[\w%-]+/),
  samples: ['/view/moving-gif-8525772382434057283', '/view/dance-dancing-rhythm-music-party-gif-10174070686436479501'],
};

export const tenor: Site = {
  name: 'Tenor',
  home: 'https://tenor.com',
  frontends: [
    {
      name: 'mezzo',
      title: 'Mezzo',
      source: { url: 'https://foundry.fsky.io/fsky/mezzo', checked: '2026-10' },
      check: {
        identity: title('Mezzo'),
        kinds: [
          { ...SEARCHES, content: /class="search-results"[\s\S]{0,1500}?loading="lazy"/ },
          { ...GIFS, content: className('view-page') },
        ],
        failure: emptyElement('class="search-results"'),
      },
    },
    {
      name: 'soprano',
      title: 'Soprano',
      source: { url: 'https://git.vern.cc/cobra/Soprano' },
      check: {
        blockedWith: 403,
        identity: title('Soprano'),
        kinds: [
          { ...SEARCHES, content: /class="search list"[^<>]{0,200}>\s{0,200}(?:<a [^<>]{0,600}>\s{0,200})?<img/ },
          { ...GIFS, content: /<\/h1>\s{0,200}<img / },
        ],
        failure: emptyElement('class="search list"'),
      },
    },
  ],
  parts: { locale: /[a-z]{2}(?:-[a-z\d]{2,3})?/ },
  // The locale is dropped, because only some have a route (Mezzo's internal/server/server.go). Media hosts are left
  // out, because Mezzo's route for them differs between versions (CHANGELOG.md).
  shapes: [
    { host: WEB, path: '[/:locale]/view/:slug', to: '/view/:slug' },
    { host: WEB, path: '[/:locale]/search/:text-gifs', to: '/search/:text-gifs' },
    { host: WEB, path: '[/:locale]/users/:name', to: { mezzo: '/users/:name' } },
    { host: WEB, path: '[/:locale]/official/:name', to: { mezzo: '/official/:name' } },
    { host: WEB, path: '/' },
  ],
  examples: {
    'https://tenor.com/en-GB/view/otter-waving-gif-9041?utm_source=share': '/view/otter-waving-gif-9041',
    'https://tenor.com/de/search/happy-otter-gifs': '/search/happy-otter-gifs',
    'https://tenor.com/users/kiln': { mezzo: '/users/kiln' },
    'https://media.tenor.com/a/otter.gif': null,
    'https://tenor.com/gif-maker': null,
  },
};
