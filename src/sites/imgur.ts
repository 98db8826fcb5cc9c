import { canary, media } from '../site-kit/kinds.js';
import { asset, title } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import { words } from '../site-kit/pattern.js';
import type { Site } from '../site-kit/site.js';

const WEB = '{[www.],m.,i.}imgur.{com,io}';
const NOT_POSTS = `about album apps arcade blog careers contact create delete download emerald forgot gallery legal
  meme memegen message premium press random removal report request reset rules search signout store support trending
  upgrade upload user vidgif`;

export const imgur: Site = {
  name: 'Imgur',
  home: 'https://imgur.com',
  frontends: [
    {
      name: 'rimgo',
      title: 'rimgo',
      source: { url: 'https://codeberg.org/video-prize-ranch/rimgo', checked: '2024-07-02', copy: true },
      formerHosts: words(
        `i.bcow.xyz img.riverside.rocks rimgo.bus-hit.me rimgo.projectsegfau.lt rimgo.totaldarkness.net`,
      ),
      originals: { '/stack/:file': 'https://i.stack.imgur.com/:file' },
      check: {
        testUrls: ['/a/H8M4rcp'],
        blockedWith: 429,
        identity: asset('/static/img/rimgo.svg'),
        kinds: [
          // rimgo caches albums for an hour (api/album.go).
          {
            name: 'albums',
            paths: /^\/a\//,
            samples: ['/a/TcBmP', '/a/eD9CT'],
            seldom: canary('/a/{nonce}'),
          },
          media(/^\/(?:stack\/)?\w+\.(?!gifv)\w+$/),
        ],
        failure: title('Rate limited by Imgur'),
      },
    },
  ],
  parts: {
    id: /[a-z\d]+/,
    post: nameExcept(NOT_POSTS, /[a-z\d]{5,8}/),
    stem: /\w+/,
    extension: /\w+/,
    titledId: /[a-z\d]{7}/,
  },
  shapes: [
    { host: WEB, path: '/user/me[/:rest]', to: {} },
    // The title is dropped, because rimgo would pass it to Imgur's API as part of the id (pages/post.go).
    { host: WEB, path: '/a/[:title-]:id[/{all,new,noscript,layout/:layout}]', to: '/a/:id' },
    { host: WEB, path: '/{{a,gallery}/:id,:post}/embed', kind: 'embed' },
    { host: WEB, path: '/{gallery,topic/:topic}/[:title-]:id', to: '/gallery/:id' },
    { host: WEB, path: '/t/:tag/[:title-]:id', to: '/t/:tag/:id' },
    { host: WEB, path: '{/,/:post,/t/:tag,/r/:sub/:id,/user/:name[/{favorites,comments}]}' },
    { host: WEB, path: '/:stem.:extension', kind: 'media' },
    { host: WEB, path: '/user/:name/{posts,submitted}', to: '/user/:name' },
    { host: WEB, path: '/search?q=:text', to: '/search?q=:text' },
    { host: 'i.stack.imgur.com', path: '/:file', to: '/stack/:file', kind: 'media' },
    { host: WEB, path: '/:title-:titledId', to: '/:titledId', kind: 'guess' },
  ],
  examples: {
    'https://imgur.com/XUTVOhh': '/XUTVOhh',
    'https://i.imgur.com//KU8stVS.gifv?fbclid=1': '/KU8stVS.gifv',
    'https://imgur.com/a/otters-at-play-H8M4rcp': '/a/H8M4rcp',
    'https://m.imgur.com/gallery/QpfT6b5': '/gallery/QpfT6b5',
    'https://imgur.com/t/otters/QpfT6b5': '/t/otters/QpfT6b5',
    'https://imgur.com/user/ann/posts': '/user/ann',
    'https://imgur.com/search?q=otter': '/search?q=otter',
    'https://i.stack.imgur.com/WuSnQ.png?s=64': '/stack/WuSnQ.png',
    'https://imgur.com/otters-at-play-XUTVOhh': '/XUTVOhh',
    'https://imgur.com/topic/Aww/Xm3Rk': '/gallery/Xm3Rk',
    'https://imgur.com/a/H8M4rcp/all': '/a/H8M4rcp',
    'https://imgur.com/a/H8M4rcp/embed?pub=true': '/a/H8M4rcp/embed',
    'https://imgur.com/upload': null,
  },
};
