import { media } from '../site-kit/kinds.js';
import { anyOf, emptyElement, linked, linkTo, title } from '../site-kit/markers.js';
import { nameExcept, subdomainExcept } from '../site-kit/own-words.js';
import { words } from '../site-kit/pattern.js';
import type { Shape, Site } from '../site-kit/site.js';

const WEB = '[www.][fx]deviantart.com';
const NOT_USERS = `_nsfwgate _sisu about art browse chat contact core core-membership daily-deviations dashboard
  developers deviation download dreamup feedback forum groups help join moderation muro notes points policy popular
  premium protect purchases search sell shop stash studio submit tag team topic upgrade users view wallet watch`;

/** One artist's pages. The name is in the host or in `start`. SkunkyArt answers 400 without a type (app/wrapper.go). */
function pagesOf(host: string, start: string, name: string): Shape[] {
  const page = `/group_user?q=${name}&type=`;
  const collection = (type: string): Shape[] => [
    { host, path: `${start}/${type}[/all]?q=:text`, to: `/search?q=:text&type=${type}&usr=${name}` },
    { host, path: `${start}/${type}/:number[/:folder]`, to: `${page}${type}&folder=:number` },
  ];
  return [
    { host, path: `${start}/art/:work`, to: `/post/${name}/:work` },
    { host, path: `${start}[/about]`, to: `${page}about`, kind: 'home' },
    ...['gallery', 'favourites'].flatMap(collection),
    // SkunkyArt has no route for scraps (app/router.go).
    { host, path: `${start}/gallery?catpath=scraps`, to: {} },
    { host, path: `${start}/gallery[/all]`, to: `${page}gallery` },
    { host, path: `${start}/favourites{/all,?catpath=/}`, to: `${page}favourites&all=true` },
    { host, path: `${start}/favourites`, to: `${page}favourites` },
  ];
}

export const deviantart: Site = {
  name: 'DeviantArt',
  home: 'https://www.deviantart.com',
  frontends: [
    {
      name: 'skunkyart',
      title: 'SkunkyArt',
      source: { url: 'https://codeberg.org/skunky/skunkyart' },
      formerHosts: words('lost-skunk.cc sa.orehus.club skunkyart.lumaeris.com'),
      originals: {
        '/post/:user/:work': 'https://www.deviantart.com/:user/art/:work',
        '/group_user?q=:name&type={gallery,g}&folder=:number': 'https://www.deviantart.com/:name/gallery/:number',
        '/group_user?q=:name&type={favourites,f}&folder=:number': 'https://www.deviantart.com/:name/favourites/:number',
        '/group_user?q=:name&type={favourites,f}&all=true': 'https://www.deviantart.com/:name/favourites/all',
        '/search?q=:text&type={gallery,g}&usr=:name': 'https://www.deviantart.com/:name/gallery?q=:text',
        '/search?q=:text&type={favourites,f}&usr=:name': 'https://www.deviantart.com/:name/favourites?q=:text',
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
        // A full page can have an empty strip of hidden works too. There the content marker overrules this one.
        failure: anyOf(/DeviantArt error/, emptyElement('class="content"')),
        status: { path: '/api/instance' },
      },
    },
  ],
  parts: {
    user: nameExcept(NOT_USERS, /[\w-]+/),
    artist: subdomainExcept('about backend browse chat click comments fav forum help my notify shop sta support wixmp'),
  },
  shapes: [
    ...pagesOf(WEB, '/:user', ':user'),
    { host: WEB, path: '/search[/deviations]?q=:text', to: '/search?q=:text&type=all' },
    { host: WEB, path: '/tag/:tag', to: '/search?q=:tag&type=tag' },
    { host: WEB, path: '/daily-deviations', to: '/dd' },
    { host: WEB, path: '/' },
    ...pagesOf(':artist.deviantart.com', '', ':artist'),
  ],
  // Such a fragment is a work's short id. SkunkyArt needs the artist's name too, which the link lacks.
  refusedFragments: /^#\/d[a-z\d]{4,7}$/,
  examples: {
    'https://www.deviantart.com/heron/art/Marsh-at-Dawn-9048': '/post/heron/Marsh-at-Dawn-9048',
    'https://heron.deviantart.com/art/Marsh-9048': '/post/heron/Marsh-9048',
    'https://www.deviantart.com/heron': '/group_user?q=heron&type=about',
    'https://deviantart.com/heron/favourites': '/group_user?q=heron&type=favourites',
    'https://www.deviantart.com/search?q=ink+%26+wash': '/search?q=ink+%26+wash&type=all',
    'https://www.deviantart.com/tag/ink': '/search?q=ink&type=tag',
    'https://heron.deviantart.com/': '/group_user?q=heron&type=about',
    'https://heron.deviantart.com/gallery/71/tea-bowls': '/group_user?q=heron&type=gallery&folder=71',
    'https://www.deviantart.com/heron/favourites/72/glazes': '/group_user?q=heron&type=favourites&folder=72',
    'https://www.deviantart.com/heron/favourites/all': '/group_user?q=heron&type=favourites&all=true',
    'https://www.deviantart.com/heron/gallery?q=bowl': '/search?q=bowl&type=gallery&usr=heron',
    'https://www.fxdeviantart.com/heron/art/Marsh-9048': '/post/heron/Marsh-9048',
    'https://heron.deviantart.com/gallery/?catpath=scraps': null,
    'https://www.deviantart.com/stash/01kq': null,
    'https://www.deviantart.com/users/login': null,
    'https://www.deviantart.com/#/d5k1ln9': null,
  },
};
