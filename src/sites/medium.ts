import { anyOf } from '../site-kit/markers.js';
import { labelExcept, segmentExcept, words } from '../site-kit/pattern.js';
import type { Site } from '../site-kit/site.js';

/** Publications that Medium serves on their own domains. */
const PUBLICATIONS = words(`aninjusticemag.com betterhumans.pub betterprogramming.pub blog.bitsrc.io blog.coinbase.com
  blog.devgenius.io blog.exploratory.io blog.jupyter.org canvatechblog.com codeburst.io eng.lyft.com
  entrepreneurshandbook.co infosecwriteups.com itnext.io javascript.plainenglish.io levelup.gitconnected.com
  netflixtechblog.com proandroiddev.com psiloveyou.xyz redfin.engineering towardsdatascience.com uxdesign.cc
  uxplanet.org writingcooperative.com`);
const WEB = `{[:author.]medium.com,[www.]{${PUBLICATIONS}}}`;
const ARTICLES = {
  name: 'articles',
  samples: words(`/@ftrain/big-data-small-effort-b62607a43a8c
    /so-what-if-they-did-thoughts-on-affirmative-action-b714834da28b`),
};

/** An article's title as Medium writes it in a path: in lower case, with hyphens and escapes. */
const SLUG = '(?:[a-z\\d-]|%[\\dA-Fa-f]{2})+';
/** Rules out other sites' paths that end in the last group of a UUID, or in a photo's long id. */
const NO_SERIAL = '(?<![\\da-f]{8}(?:-[\\da-f]{4}){3}|\\d{9})';
/** A Medium post's id. It must have a letter in it, which rules out dates and serial numbers. */
const POST_ID = '(?=\\d{0,11}[a-f])(?=[a-f]{0,11}\\d)[\\da-f]{10,12}';

export const medium: Site = {
  name: 'Medium',
  home: 'https://medium.com',
  customDomains: new RegExp(`^/${SLUG}${NO_SERIAL}-${POST_ID}/?$`),
  frontends: [
    {
      name: 'scribe',
      title: 'Scribe',
      source: { url: 'https://sr.ht/~edwardloveall/Scribe', checked: '2024-02-05', copy: true },
      formerHosts: words('scribe.bus-hit.me scribe.citizen4.eu scribe.froth.zone scribe.rip'),
      check: {
        // Scribe's articles carry nothing that names it, so we go by their layout or the first sample's title.
        kinds: [
          {
            ...ARTICLES,
            paths: /(?:b62607a43a8c|b714834da28b)$/,
            content: anyOf(/<article>\s*<section>/, /Big [Dd]ata,? [Ss]mall [Ee]ffort/),
            withoutIdentity: true,
          },
          { name: 'home', paths: /^\/$/, content: /<h1>Scribe<\/h1>/, withoutIdentity: true, local: true },
        ],
      },
    },
    {
      name: 'small',
      title: 'Small',
      source: { url: 'https://git.private.coffee/PrivateCoffee/small', checked: '2026-06', copy: true },
      check: {
        identity: /<h1>Small<\/h1>/,
        kinds: [
          { ...ARTICLES, paths: /[\da-f]{12}$/, content: /<article[\s>]/, empty: /<article>\s{0,500}<\/article>/ },
        ],
      },
    },
  ],
  parts: {
    author: labelExcept('link help policy email miro cdn-images-1 cdn-images-2'),
    section: segmentExcept('_ tag m me u list', /[^/?#]+/),
    id: /[\da-f]{12}/,
    shortId: /[\da-f]{10,11}/,
    // Scribe looks only at the hexadecimal id that ends the path (src/classes/article_id_parser.cr).
    anyPost: /(?!_\/)(?!tag\/)(?!me?\/)(?!u\/)(?!list\/)(?![^/]+\/list\/)(?:[^?#]*[/-])?[\da-f]{10,12}/,
  },
  shapes: [
    { host: WEB, path: '{/:section,}/[:slug-]:id' },
    { host: WEB, path: '{/:section,}/[:slug-]:shortId', not: ['small'] },
    { host: 'medium.com', path: '/s/:series/[:slug-]:id', not: ['small'] },
    { host: WEB, path: '/:anyPost', not: ['small'], kind: 'guess' },
    { host: '[www.]medium.com', path: '/' },
  ],
  wrappers: [{ host: 'medium.com', path: '/m/global-identity[-2]?redirectUrl=:link' }],
  examples: {
    'https://medium.com/': '/',
    'https://medium.com/@ann/slow-reading-a6e3e9f8e306?source=rss': '/@ann/slow-reading-a6e3e9f8e306',
    'https://ann.medium.com/slow-reading-a6e3e9f8e306': '/slow-reading-a6e3e9f8e306',
    'https://medium.com/p/a6e3e9f8e306': '/p/a6e3e9f8e306',
    'https://uxdesign.cc/buttons-a6e3e9f8e306?gi=1': '/buttons-a6e3e9f8e306',
    'https://medium.com/@ann/older-a6e3e9f8e30': { scribe: '/@ann/older-a6e3e9f8e30' },
    'https://blog.example.org/slow-reading-a6e3e9f8e306': '/slow-reading-a6e3e9f8e306',
    'https://medium.com/s/story/slow-reading-a6e3e9f8e306': { scribe: '/s/story/slow-reading-a6e3e9f8e306' },
    'https://blog.example.org/top-10-of-2026-a6e3e9f8e306': '/top-10-of-2026-a6e3e9f8e306',
    'https://player.example.org/3f2a9c1e-7b44-4d0a-9e61-5c8d2b7a4f10': null,
    'https://player.example.org/clip-3f2a9c1e-7b44-4d0a-9e61-5c8d2b7a4f10/': null,
    'https://images.example.org/photo-1511000000000-4b7e1c90d2af': null,
    'https://images.example.org/IMG_2041-4b7e1c90d2af': null,
    'https://blog.example.org/minutes-202601011200': null,
    'https://medium.com/@ann': null,
    'https://medium.com/tag/face': null,
    'https://medium.com/the-decade': null,
    'https://link.medium.com/a6e3e9f8e30': null,
    'https://medium.com/u/a6e3e9f8e306': null,
    'https://medium.com/list/reading-a6e3e9f8e306': null,
  },
};
