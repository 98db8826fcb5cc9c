import { media } from './kit/kinds.js';
import { className, title } from './kit/markers.js';
import { labelExcept, words } from './kit/pattern.js';
import type { Frontend, Shape, Site } from './kit/site.js';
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

function pagesOn(project: string): Shape[] {
  const host = `:lang.[m.]${project}.org`;
  return [
    { host, path: '/{w/index.php,wiki/Special{:,%3A}Search}?search=:text', to: `/${project}/:lang/search/:text` },
    // Wikimore asks for a page's present text, which special pages do not have.
    { host, path: '/wiki/Special{:,%3A}:rest', to: {} },
    {
      host,
      path: '/wiki/:rest',
      keep: ['redirect', 'variant'],
      to: `/${project}/:lang/wiki/:rest`,
      unless: { wikimore: ['oldid', 'diff', 'action'] },
    },
    { host, path: '/[wiki]', to: `/${project}/:lang/w/index.php` },
  ];
}

export const wikimedia: Site = {
  name: 'Wikimedia projects',
  home: 'https://en.wiktionary.org',
  frontends: [wikimore],
  parts: { lang: labelExcept('www m', /[a-z][a-z-]{1,11}/) },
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
