import { media } from './kit/kinds.js';
import { className, title } from './kit/markers.js';
import { isSpecial, titleOf, titlesAfter, WIKI_PARTS } from './kit/mediawiki.js';
import { labelExcept, words } from './kit/pattern.js';
import { segmentFromQuery } from './kit/query.js';
import type { Frontend, Parts, Query, Shape, Site } from './kit/site.js';
import { ARTICLE_TITLES } from './kit/topics.js';

const PROJECTS = words('wiktionary wikibooks wikinews wikiquote wikisource wikiversity wikivoyage');

/** It also serves Wikipedia, under the code `wiki`. */
export const wikimore: Frontend = {
  name: 'wikimore',
  title: 'Wikimore',
  originals: {
    '/wiki/:lang/wiki/:rest': 'https://:lang.wikipedia.org/wiki/:rest',
    '/wiki/:lang/search/:text': 'https://:lang.wikipedia.org/w/index.php?search=:text',
    '/wiki/:lang/w/index.php': 'https://:lang.wikipedia.org/',
    '/:project/:lang/wiki/:rest': 'https://:lang.:project.org/wiki/:rest',
    '/:project/:lang/search/:text': 'https://:lang.:project.org/w/index.php?search=:text',
    '/:project/:lang/w/index.php': 'https://:lang.:project.org/',
  },
  check: {
    identity: title('Wikimore'),
    kinds: [
      {
        name: 'articles',
        paths: /^\/\w+\/[\w-]+\/wiki\//,
        samples: ['Wikipedia', ...ARTICLE_TITLES].map((article) => `/wiki/en/wiki/${article}`),
        cached: true,
        content: className('mw-parser-output'),
        // It wraps whatever it was sent, even nothing or a challenge.
        empty: /<h1 class="title">[^<]{0,200}<\/h1>\s{0,200}(?:<div>|<div class="[^"]{0,200}">\s{0,200}<\/div>)/,
      },
      media(/^\/proxy$/),
    ],
  },
};

/** Wikimore asks for a page's present text, which special pages do not have. */
export const onWikimore =
  (project: string) =>
  (parts: Parts, query: Query): string | undefined => {
    const { variant, lang = variant ? 'zh' : 'en' } = parts;
    const title = titleOf(parts, query);
    return isSpecial(title) ? undefined : `/${project}/${lang}/wiki/${title}${variant ? `?variant=${variant}` : ''}`;
  };

export const searchOn =
  (project: string) =>
  ({ text = '', lang = 'en' }: Parts): string =>
    `/${project}/${lang}/search/${segmentFromQuery(text)}`;

function pagesOn(project: string): Shape[] {
  const host = `:lang.[m.]${project}.org`;
  const unless = { wikimore: words('oldid diff action veaction') };
  return [
    { host, path: '/[:rest]?search=:text', to: searchOn(project) },
    ...titlesAfter('/wiki/', { host, keep: ['redirect', 'variant'], to: onWikimore(project), unless }),
    { host, path: '/[wiki]', to: `/${project}/:lang/w/index.php` },
  ];
}

export const wikimedia: Site = {
  name: 'Wikimedia projects',
  home: 'https://en.wiktionary.org',
  frontends: [wikimore],
  parts: { ...WIKI_PARTS, lang: labelExcept('www m', /[a-z][a-z-]{1,11}/) },
  shapes: PROJECTS.flatMap(pagesOn),
  examples: {
    'https://en.wiktionary.org/wiki/heron': '/wiktionary/en/wiki/heron',
    'https://fr.m.wikivoyage.org/wiki/Vall%C3%A9e?wprov=a': '/wikivoyage/fr/wiki/Vall%C3%A9e',
    'https://de.wikiquote.org/w/index.php?search=Reiher': '/wikiquote/de/search/Reiher',
    'https://en.wikibooks.org/': '/wikibooks/en/w/index.php',
    'https://en.wiktionary.org/wiki/heron?oldid=1': null,
    'https://en.wiktionary.org/wiki/Special:UserLogin': null,
    'https://en.wiktionary.org/w/index.php?title=heron&action=edit': null,
  },
};
