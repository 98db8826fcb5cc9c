import { media } from '../site-kit/kinds.js';
import { attribute } from '../site-kit/markers.js';
import { subdomainExcept } from '../site-kit/own-words.js';
import type { Site } from '../site-kit/site.js';

const ARTIST = ':artist.bandcamp.com';

export const bandcamp: Site = {
  name: 'Bandcamp',
  home: 'https://bandcamp.com',
  frontends: [
    {
      name: 'tent',
      title: 'Tent',
      source: { url: 'https://forgejo.sny.sh/sun/Tent' },
      originals: {
        '/release.php?artist=:artist&type=:type&name=:name': 'https://:artist.bandcamp.com/:type/:name',
        '/artist.php?name=:artist': 'https://:artist.bandcamp.com/',
        '/search.php?query=:text': 'https://bandcamp.com/search?q=:text',
      },
      check: {
        identity: attribute('title', 'Tent'),
        kinds: [
          {
            name: 'searches',
            paths: /^\/search\.php/,
            samples: ['/search.php?query=<%=query%>'],
            content: /<div class="results">\s{0,200}<a /,
          },
          {
            name: 'releases',
            paths: /^\/release\.php/,
            samples: ['benprunty&type=track&name=lanius-battle', 'blazo&type=album&name=jazz-format-mixtape-vol-1'].map(
              (release) => `/release.php?artist=${release}`,
            ),
            content: /audio\.php\?directory=(?<=<[a-z][^<>]{0,600})/,
          },
          media(/^\/(?:image|audio)\.php/),
        ],
        failure: /<(?:span|h1)>No results\.<\//,
      },
    },
  ],
  parts: { artist: subdomainExcept('blog daily get help') },
  shapes: [
    // Links with an action are for buying, giving or downloading, which only Bandcamp can do.
    { host: ARTIST, path: '/:rest?action=:action', to: {} },
    { host: ARTIST, path: '/album/:name', to: '/release.php?artist=:artist&type=album&name=:name' },
    { host: ARTIST, path: '/track/:name', to: '/release.php?artist=:artist&type=track&name=:name' },
    { host: ARTIST, path: '/[{music,releases}]', to: '/artist.php?name=:artist', kind: 'home' },
    { host: '[www.]bandcamp.com', path: '/search?q=:text', to: '/search.php?query=:text' },
    // Tent has no page for a radio show.
    { host: '[www.]bandcamp.com', path: '/?show=:show', to: {} },
    { host: '[www.]bandcamp.com', path: '/' },
  ],
  examples: {
    'https://bandcamp.com/': '/',
    'https://herons.bandcamp.com/album/salt+sea&sky?from=embed':
      '/release.php?artist=herons&type=album&name=salt%2Bsea%26sky',
    'https://herons.bandcamp.com/track/low-tide': '/release.php?artist=herons&type=track&name=low-tide',
    'https://herons.bandcamp.com/': '/artist.php?name=herons',
    'https://herons.bandcamp.com/music': '/artist.php?name=herons',
    'https://bandcamp.com/search?q=dungeon%20synth': '/search.php?query=dungeon%20synth',
    'https://daily.bandcamp.com/': null,
    'https://bandcamp.com/?show=71': null,
    'https://herons.bandcamp.com/releases': '/artist.php?name=herons',
  },
};
