import { id, linked, says } from '../site-kit/markers.js';
import type { Site } from '../site-kit/site.js';

const WEB = '[www.]snopes.com';

export const snopes: Site = {
  name: 'Snopes',
  home: 'https://www.snopes.com',
  frontends: [
    {
      name: 'suds',
      title: 'Suds',
      source: { url: 'https://git.vern.cc/cobra/Suds' },
      check: {
        identity: /Suds\s{0,9}<\/title>/,
        kinds: [
          {
            name: 'listings',
            paths: /^\/latest\/$/,
            samples: ['/latest/'],
            content: says('Read More'),
          },
          {
            name: 'articles',
            paths: /^\/(?:fact-check|news|articles)\/(?!rating\/)./,
            link: linked(/\/(?:fact-check|news\/\d{4}\/\d\d\/\d\d)\/[\w-]+\//),
            content: id('article-content'),
          },
        ],
        // In a list, the entries follow the feed's link and each starts with a picture (templates/list.html).
        failure: /RSS feed<\/a><\/p>(?!\s{0,200}<a [^<>]{0,600}>\s{0,200}<img)/,
      },
    },
  ],
  shapes: [
    {
      host: WEB,
      path: '/{fact-check[/[rating/]:slug],{news,articles}[/:rest],{collections,category,tag,author}/:name,latest,top}',
      keep: ['pagenum'],
    },
    { host: WEB, path: '/:number/:month/:day/:slug' },
    { host: WEB, path: '/' },
  ],
  examples: {
    'https://www.snopes.com/fact-check/otters-pay-rent/?utm_source=a': '/fact-check/otters-pay-rent/',
    'https://www.snopes.com/news/2026/03/14/lighthouse-rumor/': '/news/2026/03/14/lighthouse-rumor/',
    'https://snopes.com/tag/otters/?pagenum=2': '/tag/otters/?pagenum=2',
    'https://www.snopes.com/2017/03/14/lighthouse-rumor/': '/2017/03/14/lighthouse-rumor/',
    'https://www.snopes.com/fact-check/rating/mixture/': '/fact-check/rating/mixture/',
    'https://media.snopes.com/2026/03/heron.jpg': null,
  },
};
