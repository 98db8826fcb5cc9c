import { media } from '../site-kit/kinds.js';
import { anyOf, className, linked, says, title } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import type { Site } from '../site-kit/site.js';

const WEB = '[www.]reuters.com';
const NOT_SECTIONS = `about arc careers contact-us content-studio data-protection differentiator graphics info-pages
  legal-notices live livevideo my-news my-view myview newsletters pf pictures plus podcasts preferences proxy resizer
  search site-search sitemap subscription tools tv video videos`;

export const reuters: Site = {
  name: 'Reuters',
  home: 'https://www.reuters.com',
  frontends: [
    {
      name: 'neuters',
      title: 'Neuters',
      source: { url: 'https://github.com/HookedBehemoth/neuters', checked: '2025-07' },
      check: {
        blockedWith: 401,
        // An article's title does not name Neuters, so we also look for its stylesheet, of any version (src/main.rs).
        identity: anyOf(title('Neuters'), /<link rel="stylesheet" href="\/main\.css\?v=\d{1,2}">/),
        kinds: [
          {
            name: 'listings',
            paths: /^\/(?:world\/)?$/,
            samples: ['/'],
            content: /-\d{4}-\d\d-\d\d\/"(?<=<a href="[^"<>]{0,600}")/,
            empty: says('No results found!'),
          },
          {
            name: 'articles',
            paths: /-\d{4}-\d\d-\d\d\/$/,
            link: linked(/(?:\/[\w-]+)+-\d{4}-\d\d-\d\d\//),
            content: className('byline'),
          },
          media(/^\/proxy\//),
        ],
        failure: /\d{3} - External error/,
      },
    },
  ],
  parts: { section: nameExcept(NOT_SECTIONS, /[a-z-]+/) },
  shapes: [
    { host: WEB, path: '{/,/article/:rest}' },
    // The old regional editions had the same paths for articles.
    { host: '{uk,in,ca,af,mobile}.reuters.com', path: '/article/:rest' },
    // Neuters would take videos and pictures for articles, and fail (src/main.rs).
    { host: WEB, path: '/{news/{video,picture}[/:rest],:rest.{jpg,jpeg,png,gif,svg,mp4,pdf}}', to: {} },
    // Neuters matches sections exactly, including the final slash (src/main.rs).
    { host: WEB, path: '/:section[/:rest]', to: ({ path = '' }) => (path.endsWith('/') ? path : `${path}/`) },
  ],
  examples: {
    'https://www.reuters.com/world/europe/lighthouse-reopens-2026-03-14/?utm_source=a':
      '/world/europe/lighthouse-reopens-2026-03-14/',
    'https://reuters.com/technology': '/technology/',
    'https://www.reuters.com/article/us-lighthouse-idUSKBN0': '/article/us-lighthouse-idUSKBN0',
    'https://www.reuters.com/site-search/?query=lighthouse': null,
    'https://uk.reuters.com/article/uk-lighthouse-idUKKBN0': '/article/uk-lighthouse-idUKKBN0',
    'https://www.reuters.com/investigates/special-report/assets/share.jpg': null,
    'https://www.reuters.com/news/video/': null,
    'https://www.reuters.com/account/sign-in/': null,
    'https://www.reuters.com/livevideo?id=K1ln': null,
  },
};
