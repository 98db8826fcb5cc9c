import { anyOf } from './kit/markers.js';
import { labelExcept, segmentExcept, words } from './kit/pattern.js';
import type { Site } from './kit/site.js';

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

export const medium: Site = {
  name: 'Medium',
  home: 'https://medium.com',
  // One segment that ends in a post's id. A date or a serial number has no letter in it.
  customDomains: /^\/[^/]+-(?=\d{0,11}[a-f])(?=[a-f]{0,11}\d)[\da-f]{10,12}\/?$/,
  frontends: [
    {
      name: 'scribe',
      title: 'Scribe',
      formerHosts: words('scribe.bus-hit.me scribe.citizen4.eu scribe.froth.zone scribe.rip'),
      check: {
        // Articles carry no sign of the software, so their layout or the first sample's title stands in.
        kinds: [
          {
            ...ARTICLES,
            paths: /(?:b62607a43a8c|b714834da28b)$/,
            content: anyOf(/<article>\s*<section>/, /Big [Dd]ata,? [Ss]mall [Ee]ffort/),
            anonymous: true,
          },
          { name: 'home', paths: /^\/$/, content: /<h1>Scribe<\/h1>/, anonymous: true },
        ],
      },
    },
    {
      name: 'small',
      title: 'Small',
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
    section: segmentExcept('tag m me', /[^/?#]+/),
    id: /[\da-f]{12}/,
    shortId: /[\da-f]{10,11}/,
    // Scribe looks only at the hexadecimal id that ends the path.
    anyPost: /(?!tag\/)(?!me?\/)(?![^/]+\/list\/)(?:[^?#]*[/-])?[\da-f]{10,12}/,
  },
  shapes: [
    { host: WEB, path: '{/:section,}/[:slug-]:id' },
    { host: WEB, path: '{/:section,}/[:slug-]:shortId', not: ['small'] },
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
    'https://blog.example.org/minutes-202601011200': null,
    'https://medium.com/@ann': null,
    'https://medium.com/tag/face': null,
    'https://medium.com/the-decade': null,
    'https://link.medium.com/a6e3e9f8e30': null,
  },
};
