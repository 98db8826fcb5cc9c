import { media } from '../site-kit/kinds.js';
import { anyOf, attribute, className, jsonString, says, title } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import { segmentExcept } from '../site-kit/pattern.js';
import type { Shape, Site } from '../site-kit/site.js';

const WEB = '{[www.],m.}soundcloud.com';
const NOT_USERS = `accessibility-statement activate_success apps artists charts community-guidelines company connect
  cookies-policy copyright creators download enterprise feed for-artists getstarted go go-terms-of-use groups help
  imprint insights jobs law-enforcement-guidelines legal me mobile monetization newsroom oembed pages people popular
  press pro search secure stations stream studio terms-of-use-pro terms-of-use-purchases transparency-reports upload
  web-auth you`;

/** soundcloak answers 404 to a search without a type (main.go). */
const search = (path: string, type: string): Shape => ({
  host: WEB,
  path: `${path}?q=:text`,
  to: `/search?q=:text&type=${type}`,
});

export const soundcloud: Site = {
  name: 'SoundCloud',
  home: 'https://soundcloud.com',
  frontends: [
    {
      name: 'soundcloak',
      title: 'soundcloak',
      source: { url: 'https://git.maid.zone/stuff/soundcloak', checked: '2026-05' },
      originals: {
        '/w/player': 'https://w.soundcloud.com/player/',
        '/on/:code': 'https://on.soundcloud.com/:code',
        '/search?q=:text&type=tracks': 'https://soundcloud.com/search/sounds?q=:text',
        '/search?q=:text&type=users': 'https://soundcloud.com/search/people?q=:text',
        '/search?q=:text&type=playlists': 'https://soundcloud.com/search/sets?q=:text',
      },
      check: {
        identity: anyOf(title('soundcloak'), attribute('title', 'soundcloak')),
        kinds: [
          {
            name: 'searches',
            paths: /^\/search/,
            samples: ['/search?q=<%=query%>&type=tracks'],
            content: className('listing'),
          },
          {
            name: 'tracks',
            paths:
              /^\/(?!(?:_|on|tags|w)\/)[\w-]+\/(?!(?:albums|follow(?:ers|ing)|likes|reposts|sets|(?:popular-)?tracks)\/?$)[\w-]+\/?$/,
            link: /class="listing" href="(\/[\w-]+\/[\w-]+)"/g,
            samples: ['/ethmusic/lostin-powers-she-so-heavy', '/giovannisarani/mezzo-valzer'],
            content: /<audio\s/,
          },
          media(/^\/_\/(?:proxy|restream|download)\//),
        ],
        failure: says('Found 0 '),
        status: { path: '/_/info', alive: /"Commit":/ },
        version: { path: '/_/info', pattern: jsonString('Commit') },
      },
    },
  ],
  // A private track's link has a token as its third segment, for which soundcloak has no route (main.go).
  parts: {
    user: nameExcept(NOT_USERS, /[\w-]+/),
    track: segmentExcept('comments groups spotlight stats', /[\w-]+/),
    apiTrack: /[^&#]+tracks[/%2F]+\d+/,
  },
  shapes: [
    search('/search', 'any'),
    search('/search/sounds', 'tracks'),
    search('/search/people', 'users'),
    search('/search/{sets,albums}', 'playlists'),
    { host: WEB, path: '{/,/tags/:tag[/{popular-tracks,playlists}],/:user[/:track],/:user/sets/:list}' },
    { host: WEB, path: '/:user/:track/{recommended,sets,albums}' },
    // soundcloak's player takes a single public track, and no playlist (main.go).
    { host: 'w.soundcloud.com', path: '/player?url=:apiTrack', to: '/w/player?url=:apiTrack', kind: 'embed' },
    { host: 'on.soundcloud.com', path: '/:code', to: '/on/:code' },
  ],
  examples: {
    'https://soundcloud.com/herons/low-tide?si=4be1&utm_source=clipboard': '/herons/low-tide',
    'https://m.soundcloud.com/herons/sets/demos': '/herons/sets/demos',
    'https://on.soundcloud.com/Qm7Zk': '/on/Qm7Zk',
    'https://soundcloud.com/search?q=drum%20%26%20bass': '/search?q=drum%20%26%20bass&type=any',
    'https://soundcloud.com/search/people?q=herons': '/search?q=herons&type=users',
    'https://soundcloud.com/herons/low-tide/s-Xk3Pq': null,
    'https://soundcloud.com/herons/low-tide/recommended': '/herons/low-tide/recommended',
    'https://w.soundcloud.com/player/?url=https%3A//api.soundcloud.com/tracks/80&visual=true':
      '/w/player?url=https%3A//api.soundcloud.com/tracks/80',
    'https://w.soundcloud.com/player/?url=https%3A//api.soundcloud.com/playlists/80': null,
    'https://soundcloud.com/you/likes': null,
    'https://soundcloud.com/signin': null,
    'https://soundcloud.com/terms-of-use-purchases': null,
    'https://soundcloud.com/groups/field-recordings': null,
  },
};
