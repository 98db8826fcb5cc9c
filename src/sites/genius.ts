import { canary } from '../site-kit/kinds.js';
import { anyOf, asset, className, id, linkTo, says } from '../site-kit/markers.js';
import { words } from '../site-kit/pattern.js';
import type { Frontend, Site } from '../site-kit/site.js';

const WEB = '[www.]genius.com';
const TEST_URLS = ['/Naughty-boy-la-la-la-lyrics'];
const SONGS = {
  name: 'songs',
  paths: /-lyrics$/,
  samples: ['/Queen-bohemian-rhapsody-lyrics', '/Rick-astley-never-gonna-give-you-up-lyrics'],
};

const dumb: Frontend = {
  name: 'dumb',
  title: 'dumb',
  source: { url: 'https://github.com/rramiachraf/dumb', checked: '2026-03-21' },
  formerHosts: words(`dumb.esmailelbob.xyz dumb.hyperreal.coffee dumb.nunosempere.com dumb.privacydev.net
    dumb.privacyfucking.rocks`),
  check: {
    testUrls: TEST_URLS,
    identity: linkTo('github.com/rramiachraf/dumb'),
    kinds: [
      {
        ...SONGS,
        // dumb caches songs for a day (handlers/cache.go).
        seldom: canary('/No-such-song-{nonce}-lyrics'),
        content: /<div id="lyrics"[^<>]{0,200}>\s{0,500}(?:<[^/<>][^<>]{0,500}>\s{0,500}){0,5}[^\s<]/,
      },
    ],
    failure: anyOf(id('error'), /<div id="lyrics"[^<>]{0,200}>\s{0,500}<\/div>/),
  },
};

const intellectual: Frontend = {
  name: 'intellectual',
  title: 'Intellectual',
  source: { url: 'https://github.com/Insprill/intellectual', checked: '2026-02-11' },
  check: {
    testUrls: TEST_URLS,
    identity: /class="site-name">\s*Intellectual/,
    kinds: [{ ...SONGS, content: className('song-lyrics'), empty: says('This song has no lyrics.') }],
    failure: asset('/style/error.css'),
  },
};

export const genius: Site = {
  name: 'Genius',
  home: 'https://genius.com',
  frontends: [dumb, intellectual],
  shapes: [
    { host: WEB, path: '{/,/:song-lyrics,/artists/:artist,/albums/:artist/:album}' },
    { host: WEB, path: '/search?q=:text', to: '/search?q=:text' },
    { host: WEB, path: '/{a/:article,:song-annotated}', to: { dumb: ':path' } },
  ],
  examples: {
    'https://genius.com/Paper-herons-low-tide-lyrics?utm_source=share': '/Paper-herons-low-tide-lyrics',
    'https://www.genius.com/albums/Paper-herons/Low-tide': '/albums/Paper-herons/Low-tide',
    'https://genius.com/search?q=low%20tide': '/search?q=low%20tide',
    'https://genius.com/a/songs-about-tides': { dumb: '/a/songs-about-tides' },
    'https://genius.com/Paper-herons-tide-tables-annotated': { dumb: '/Paper-herons-tide-tables-annotated' },
    'https://genius.com/signup': null,
  },
};
