import { ARTICLE_TITLES, media } from '../site-kit/kinds.js';
import { className, title } from '../site-kit/markers.js';
import { specialPageOf, titleOf, titlesAfter, WIKI_PARTS } from '../site-kit/mediawiki.js';
import { labelExcept, words } from '../site-kit/pattern.js';
import { type Query, segmentFromQuery } from '../site-kit/query.js';
import type { Frontend, Parts, Shape, Site } from '../site-kit/site.js';

/** The hosts of each project, by Wikimedia's code for it. A host without a language is taken to be in English. */
const PROJECTS = {
  ...Object.fromEntries(
    words('wiktionary wikibooks wikinews wikiquote wikiversity wikivoyage').map((name) => [
      name,
      `{[www.],:lang.[m.]}${name}.org`,
    ]),
  ),
  wikisource: ':lang.[m.]wikisource.org',
  // Each of these is a single wiki for all languages. Wikimore finds it under any language code.
  sources: '[www.]wikisource.org',
  commons: 'commons.[m.]wikimedia.org',
  species: 'species.[m.]wikimedia.org',
};

/** Wikimore also serves Wikipedia, under the code `wiki`, so wikipedia.ts imports this. */
export const wikimore: Frontend = {
  name: 'wikimore',
  title: 'Wikimore',
  source: { url: 'https://git.private.coffee/PrivateCoffee/wikimore', checked: '2024-09', copy: true },
  originals: {
    '/wiki/:lang/wiki/:rest': 'https://:lang.wikipedia.org/wiki/:rest',
    '/wiki/:lang/search/:text': 'https://:lang.wikipedia.org/w/index.php?search=:text',
    '/wiki/:lang/w/index.php': 'https://:lang.wikipedia.org/',
    '/commons/:lang/wiki/:rest': 'https://commons.wikimedia.org/wiki/:rest',
    '/species/:lang/wiki/:rest': 'https://species.wikimedia.org/wiki/:rest',
    '/sources/:lang/wiki/:rest': 'https://wikisource.org/wiki/:rest',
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
        // Wikimore puts its layout around whatever the wiki sent, even nothing or a challenge (src/wikimore/app.py).
        empty: /<h1 class="title">[^<]{0,200}<\/h1>\s{0,200}(?:<div>|<div class="[^"]{0,200}">\s{0,200}<\/div>)/,
      },
      media(/^\/proxy$/),
    ],
  },
};

/**
 * A page's path on Wikimore. It cannot show special pages, because it asks for a page's text and they have none. Nor
 * can it show a title that starts with a slash, which it drops (src/wikimore/app.py).
 */
export const onWikimore =
  (project: string) =>
  (parts: Parts, query: Query): string | undefined => {
    const { variant, lang = variant ? 'zh' : 'en' } = parts;
    const title = titleOf(parts, query);
    if (specialPageOf(title, [lang]) !== undefined || /^(?:\/|%2F)/i.test(title)) return undefined;
    return `/${project}/${lang}/wiki/${title}${variant ? `?variant=${variant}` : ''}`;
  };

export const searchOn =
  (project: string) =>
  ({ text = '', lang = 'en' }: Parts): string =>
    `/${project}/${lang}/search/${segmentFromQuery(text)}`;

function pagesOn([project, host]: [string, string]): Shape[] {
  const page = { host, keep: ['redirect', 'variant'], to: onWikimore(project) };
  return [
    { host, path: '/:rest?{oldid,diff,action,veaction}=:value', to: {} },
    { host, path: '/[:rest]?search=:text', to: searchOn(project) },
    ...titlesAfter('/wiki/', page),
    // Links of this form are mostly the wiki's own tools, so browser rules leave them alone.
    { ...page, path: '/w/index.php?title=:title', kind: 'guess' },
    { host, path: '/[wiki]', to: ({ lang = 'en' }) => `/${project}/${lang}/w/index.php` },
  ];
}

export const wikimedia: Site = {
  name: 'Wikimedia projects',
  home: 'https://en.wiktionary.org',
  frontends: [wikimore],
  parts: { ...WIKI_PARTS, lang: labelExcept('www m', /[a-z][a-z-]{1,11}/) },
  shapes: Object.entries(PROJECTS).flatMap(pagesOn),
  examples: {
    'https://en.wiktionary.org/wiki/heron': '/wiktionary/en/wiki/heron',
    'https://fr.m.wikivoyage.org/wiki/Vall%C3%A9e?wprov=a': '/wikivoyage/fr/wiki/Vall%C3%A9e',
    'https://de.wikiquote.org/w/index.php?search=Reiher': '/wikiquote/de/search/Reiher',
    'https://en.wikibooks.org/': '/wikibooks/en/w/index.php',
    'https://en.wiktionary.org/w/index.php?title=grey+heron': '/wiktionary/en/wiki/grey%20heron',
    'https://www.wikibooks.org/wiki/Knots': '/wikibooks/en/wiki/Knots',
    'https://wikisource.org/wiki/Herons': '/sources/en/wiki/Herons',
    'https://commons.wikimedia.org/wiki/File:Heron.jpg': '/commons/en/wiki/File:Heron.jpg',
    'https://species.wikimedia.org/wiki/Ardea': '/species/en/wiki/Ardea',
    'https://commons.wikimedia.org/wiki/Special:UploadWizard': null,
    'https://en.wiktionary.org/wiki/heron?oldid=1': null,
    'https://en.wiktionary.org/wiki/Special:UserLogin': null,
    'https://en.wiktionary.org/w/index.php?title=heron&action=edit': null,
  },
};
