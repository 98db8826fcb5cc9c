import { media, TOPICS } from '../site-kit/kinds.js';
import { anyOf, asset, emptyElement, id, linked } from '../site-kit/markers.js';
import { nameExcept, subdomainExcept } from '../site-kit/own-words.js';
import { words } from '../site-kit/pattern.js';
import type { Site } from '../site-kit/site.js';

const WEB = '[www.]tumblr.com';
const BLOG = '[www.]:subdomain.tumblr.com';
const POST = /\sdata-post-id=(?<=<[a-z][^<>]{0,600})/;
const NOT_BLOGS = `about abuse activity ads advertise api app apps badges blaze blog blogs buttons communities
  customize dashboard developers dmca docs domains drafts edit explore follow followers following forgot_password gift
  help inbox jobs legal liked likes link logo magiclink manage_emails mega-editor messaging new onboarding policy
  preferences premium press privacy_policy queue reblog reset_password safe-mode search security send shop support svc
  tagged terms_of_service theme themes timeline tips transparency tumblrmart widgets www`;

export const tumblr: Site = {
  name: 'Tumblr',
  home: 'https://www.tumblr.com',
  frontends: [
    {
      name: 'priviblur',
      title: 'Priviblur',
      source: { url: 'https://github.com/syeopite/priviblur', checked: '2025-08-27' },
      formerHosts: words('pb.cleberg.net'),
      originals: {
        '/tblr/media/:server/:rest': 'https://:server.media.tumblr.com/:rest',
        '/tblr/:files/:rest': 'https://:files.tumblr.com/:rest',
        '/at/:rest': 'https://at.tumblr.com/:rest',
      },
      check: {
        blockedWith: 429,
        testUrls: ['/staff'],
        identity: asset('/assets/css/base-post-layout.css'),
        kinds: [
          media(/^\/tblr\//),
          {
            name: 'searches',
            paths: /^\/(?:explore|search|tagged)(?:\/|$)/,
            samples: TOPICS.map((topic) => `/tagged/${topic}`),
            // Priviblur caches searches for an hour (config.example.toml).
            cached: true,
            content: POST,
          },
          {
            name: 'blogs',
            paths: /^\/(?!settings|licences)[^/]/,
            link: linked(/\/[\w-]+\/\d{9,}(?:\/[\w%-]+)?/),
            samples: ['/staff', '/changes'],
            content: POST,
          },
        ],
        failure: anyOf(id('priviblur-error'), emptyElement('class="blog-posts"'), emptyElement('class="timeline"')),
      },
    },
  ],
  parts: {
    blog: nameExcept(NOT_BLOGS, /[\w-]+/),
    subdomain: subdomainExcept('assets at embed help links m media px safe secure shop static'),
    post: /\d+(?:\/[^/?#]+)?/,
  },
  shapes: [
    { host: WEB, path: '{/,/explore[/{trending,today}],/:blog[/{:post,{tagged,search}/:text}]}' },
    { host: WEB, path: '/{tagged/:text,search/:text[/:order[/:type]]}', keep: ['sort', 't'] },
    { host: WEB, path: '/{blog[/view],dashboard/blog}/:blog', to: '/:blog' },
    { host: WEB, path: '/{blog[/view],dashboard/blog}/:blog/:post', to: '/:blog/:post' },
    { host: WEB, path: '/blog[/view]/:blog/tagged/:text', to: '/:blog/tagged/:text' },
    { host: BLOG, path: '/{post,image}/:post', to: '/:subdomain/:post' },
    { host: BLOG, path: '/{{tagged,search}/:text,rss}', to: '/:subdomain:path' },
    { host: BLOG, path: '/archive/tagged/:text', to: '/:subdomain/tagged/:text' },
    { host: BLOG, path: '/[archive]', to: '/:subdomain', kind: 'home' },
    { host: 'at.tumblr.com', path: '/:rest', to: '/at/:rest' },
    { host: ':server.media.tumblr.com', path: '/:rest', to: '/tblr/media/:server/:rest', kind: 'media' },
    { host: 'static.tumblr.com', path: '/:rest', to: '/tblr/static/:rest', kind: 'media' },
    { host: 'assets.tumblr.com', path: '/:rest', to: '/tblr/assets/:rest', kind: 'media' },
  ],
  wrappers: [{ host: WEB, path: '/login?redirect_to=:link', personal: true }],
  // Tumblr leaves this parameter in the address when a visitor closes its prompt to sign in.
  leftover: { parameter: 'redirect_to' },
  examples: {
    'https://www.tumblr.com/moth-9/7438/a-comic?source=share': '/moth-9/7438/a-comic',
    'https://www.tumblr.com/tagged/pixel%20art': '/tagged/pixel%20art',
    'https://www.tumblr.com/blog/view/moth-9/7438': '/moth-9/7438',
    'https://moth-9.tumblr.com/': '/moth-9',
    'https://moth-9.tumblr.com/post/7438/a-comic': '/moth-9/7438/a-comic',
    'https://moth-9.tumblr.com/tagged/maps': '/moth-9/tagged/maps',
    'https://64.media.tumblr.com/ab/s640/cd.png': '/tblr/media/64/ab/s640/cd.png',
    'https://www.tumblr.com/tagged/maps?sort=recent': '/tagged/maps?sort=recent',
    'https://www.tumblr.com/search/maps/recent?t=7': '/search/maps/recent?t=7',
    'https://www.tumblr.com/blog/moth-9': '/moth-9',
    'https://www.moth-9.tumblr.com/image/7438': '/moth-9/7438',
    'https://moth-9.tumblr.com/archive/tagged/maps': '/moth-9/tagged/maps',
    'https://at.tumblr.com/moth-9/a-comic/x1': '/at/moth-9/a-comic/x1',
    'https://static.tumblr.com/k2/header.png': '/tblr/static/k2/header.png',
    'https://www.tumblr.com/blog/view/moth-9/likes': null,
    'https://www.tumblr.com/dashboard': null,
    'https://www.tumblr.com/login?redirect_to=%2Fmoth-9': '/moth-9',
    'https://www.tumblr.com/moth-9/7438?redirect_to=%2Fmoth-9%2F7438&source=blog_view_login_wall': '/moth-9/7438',
    'https://www.tumblr.com/dashboard/blog/moth-9': '/moth-9',
    'https://www.tumblr.com/dashboard/blog/moth-9/7438': '/moth-9/7438',
  },
};
