import { media } from './kit/kinds.js';
import { emptyElement, linked, linkTo, title } from './kit/markers.js';
import { labelExcept, segmentExcept, words } from './kit/pattern.js';
import type { Site } from './kit/site.js';

const WEB = '[www.]deviantart.com';
const NOT_USERS = `_nsfwgate _sisu about account art browse chat checkout contact core core-membership
  daily-deviations developers deviation download dreamup feedback forum groups help join login logout messages
  moderation notes notifications oauth2 policy popular premium privacy purchases search sell settings share shop
  signin signup stash studio submit subscriptions tag team terms topic unsubscribe upgrade users view wallet watch`;

export const deviantart: Site = {
  name: 'DeviantArt',
  home: 'https://www.deviantart.com',
  frontends: [
    {
      name: 'skunkyart',
      title: 'SkunkyArt',
      formerHosts: words('lost-skunk.cc sa.orehus.club skunkyart.lumaeris.com'),
      originals: {
        '/post/:user/:work': 'https://www.deviantart.com/:user/art/:work',
        '/group_user?q=:name&type={gallery,g}': 'https://www.deviantart.com/:name/gallery',
        '/group_user?q=:name&type={favourites,f}': 'https://www.deviantart.com/:name/favourites',
        '/group_user?q=:name': 'https://www.deviantart.com/:name',
        '/search?q=:tag&type={tag,t}': 'https://www.deviantart.com/tag/:tag',
        '/dd': 'https://www.deviantart.com/daily-deviations',
      },
      check: {
        identity: title('SkunkyArt'),
        kinds: [
          {
            name: 'listings',
            paths: /^\/dd$/,
            samples: ['/dd'],
            content: linkTo('/post/'),
            empty: emptyElement('class="content"'),
          },
          {
            name: 'posts',
            paths: /^\/post\//,
            link: linked(/\/post\/[\w-]+\/[\w%-]+/),
            samples: ['/post/citizenfresh/Hverarond-789295466'],
            content: /<figure>/,
          },
          media(/^\/media\//),
        ],
        failure: /DeviantArt error/,
        status: { path: '/api/instance' },
      },
    },
  ],
  parts: {
    user: segmentExcept(NOT_USERS, /[\w-]+/),
    artist: labelExcept('www about backend chat comments forum help my shop support wixmp'),
  },
  // SkunkyArt answers 400 without a type.
  shapes: [
    { host: WEB, path: '/:user/art/:work', to: '/post/:user/:work' },
    { host: WEB, path: '/:user[/about]', to: '/group_user?q=:user&type=about' },
    { host: WEB, path: '/:user/gallery[/all]', to: '/group_user?q=:user&type=gallery' },
    { host: WEB, path: '/:user/favourites[/all]', to: '/group_user?q=:user&type=favourites' },
    { host: WEB, path: '/search[/deviations]?q=:text', to: '/search?q=:text&type=all' },
    { host: WEB, path: '/tag/:tag', to: '/search?q=:tag&type=tag' },
    { host: WEB, path: '/daily-deviations', to: '/dd' },
    { host: WEB, path: '/' },
    { host: ':artist.deviantart.com', path: '/art/:work', to: '/post/:artist/:work' },
  ],
  examples: {
    'https://www.deviantart.com/heron/art/Marsh-at-Dawn-9048': '/post/heron/Marsh-at-Dawn-9048',
    'https://heron.deviantart.com/art/Marsh-9048': '/post/heron/Marsh-9048',
    'https://www.deviantart.com/heron': '/group_user?q=heron&type=about',
    'https://deviantart.com/heron/favourites': '/group_user?q=heron&type=favourites',
    'https://www.deviantart.com/search?q=ink+%26+wash': '/search?q=ink+%26+wash&type=all',
    'https://www.deviantart.com/tag/ink': '/search?q=ink&type=tag',
    'https://www.deviantart.com/stash/01kq': null,
    'https://www.deviantart.com/users/login': null,
  },
};
