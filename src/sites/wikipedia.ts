import { ARTICLE_TITLES, media } from '../site-kit/kinds.js';
import { asset, id } from '../site-kit/markers.js';
import { editingOn, specialPageOf, titleOf, titlesAfter, WIKI_PARTS } from '../site-kit/mediawiki.js';
import { labelExcept, words } from '../site-kit/pattern.js';
import type { Query } from '../site-kit/query.js';
import type { Parts, Site } from '../site-kit/site.js';
import { LARGE_LANGUAGES, LOCAL_PUBLIC_PAGES } from '../site-kit/special-namespace.js';
import { onWikimore, searchOn, wikimore } from './wikimedia.js';

const WEB = '{[www.],:lang.}[m.]wikipedia.org';

/**
 * Parameters for other views of a page. Wikiless passes them on (src/utils.js), but Wikimore shows only current text.
 */
const VIEWS = words('oldid diff direction curid action section target from until pagefrom pageuntil offset dir limit');
const KEEP = { wikiless: ['title', 'redirect', 'variant', ...VIEWS], wikimore: ['redirect', 'variant'] };
const SEARCHING = { wikiless: words('fulltext profile offset limit') };

/** The special pages that need no account. */
const SHOWN_SPECIAL = words(`AllPages BookSources Contribs Contributions Diff History Log Logs PageHistory
  Permalink PermanentLink PrefixIndex Random RandomPage RecentChanges Search WhatLinksHere`);

function needsAccount(title: string, language: string): boolean {
  const page = specialPageOf(title, [language]);
  if (page === undefined || SHOWN_SPECIAL.some((name) => name.toLowerCase() === page)) return false;
  return !(LARGE_LANGUAGES.includes(language) && LOCAL_PUBLIC_PAGES.includes(page));
}

/** Escapes the slashes in a title, apart from the first. Wikiless has a route for only one (src/routes.js). */
function escaped(title: string): string {
  const subpage = title.indexOf('/', 1) + 1 || title.length;
  return title.slice(0, subpage).replace(/^\//, '%2F') + title.slice(subpage).replace(/\/(?!$)/g, '%2F');
}

/** A page's path on Wikiless. It needs `lang`, or it would use the instance's default language (src/routes.js). */
function onWikiless(parts: Parts, query: Query): string | undefined {
  const { path = '', lang = 'en', variant } = parts;
  const title = titleOf(parts, query);
  if (needsAccount(title, variant ? 'zh' : lang)) return undefined;
  if (variant) return `/wiki/${escaped(title)}?lang=zh&variant=${variant}`;
  return /^\/wiki\//i.test(path) ? `/wiki/${escaped(title)}?lang=${lang}` : `/w/index.php?lang=${lang}`;
}

const PAGE = {
  keep: KEEP,
  to: { wikiless: onWikiless, wikimore: onWikimore('wiki') },
  unless: { wikimore: VIEWS },
};
const OLD_PAGE = { keep: KEEP, to: { wikiless: onWikiless } };

const search = ({ text, lang = 'en' }: Parts) => `/wiki/Special:Search?search=${text}&lang=${lang}`;

export const wikipedia: Site = {
  name: 'Wikipedia',
  home: 'https://en.wikipedia.org',
  optIn: true,
  frontends: [
    {
      name: 'wikiless',
      title: 'Wikiless',
      source: { url: 'https://github.com/Metastem/wikiless', checked: '2024-12-10' },
      formerHosts: words(`w.sneed.network wiki.604kph.xyz wiki.privacytools.io wiki.slipfox.xyz
        wikiless.esmailelbob.xyz wikiless.funami.tech wikiless.lunar.icu wikiless.org wikiless.sethforprivacy.com`),
      originals: {
        '/media/:rest': 'https://upload.wikimedia.org/:rest',
        '/wiki/:rest?lang=:script': 'https://zh.wikipedia.org/:script/:rest',
        '/{,wiki/:rest,w/index.php}?lang=:lang': 'https://:lang.wikipedia.org:path',
      },
      check: {
        testUrls: ['/wiki/Wikipedia?lang=en'],
        kinds: [
          {
            name: 'articles',
            paths: /^\/(?:$|w\/|wiki\/)/,
            samples: ARTICLE_TITLES.map((title) => `/wiki/${title}?lang=en`),
            // Wikiless caches articles for an hour (src/utils.js).
            cached: true,
            content: id('mw-content-text'),
            withoutIdentity: true,
          },
          media(/^\/media\//),
        ],
        // Wikiless relays whatever Wikipedia sends with a 200, and adds this stylesheet in all themes but one
        // (src/utils.js). So the stylesheet without the content marker means that Wikipedia sent an error.
        failure: asset('/wikipedia_styles_'),
      },
    },
    wikimore,
  ],
  parts: {
    ...WIKI_PARTS,
    lang: labelExcept('www m donate shop store test test2 ten nostalgia thankyou', /[a-z][a-z-]{1,11}/),
    script: /zh-[chmst][a-z]{1,3}/,
    variant: /zh(?:-[chmst][a-z]{1,3})?/,
  },
  shapes: [
    ...titlesAfter('/:variant/', { host: 'zh[.m].wikipedia.org', to: PAGE.to }),
    editingOn(WEB),
    { host: WEB, path: '/[:rest]?search=:text', keep: SEARCHING, to: { wikiless: search, wikimore: searchOn('wiki') } },
    { host: WEB, path: `/wiki/Special:{${SHOWN_SPECIAL}}[/:rest]`, ...OLD_PAGE },
    ...titlesAfter('/wiki/', { host: WEB, ...PAGE }),
    ...titlesAfter('/[w/index.php]?title=', { host: WEB, ...OLD_PAGE }),
    { host: WEB, path: '/{w/index.php,?curid=:number}', ...OLD_PAGE },
    {
      host: ':lang.[m.]wikipedia.org',
      path: '/[wiki]',
      to: { wikiless: '/?lang=:lang', wikimore: '/wiki/:lang/w/index.php' },
    },
    { host: '[www.][m.]wikipedia.org', path: '/[wiki]', to: '/' },
    { host: 'upload.wikimedia.org', path: '/:rest', to: { wikiless: '/media/:rest' }, kind: 'media' },
  ],
  examples: {
    'https://de.wikipedia.org/': { wikiless: '/?lang=de', wikimore: '/wiki/de/w/index.php' },
    'https://en.wikipedia.org/wiki/C%2B%2B?wprov=sfla1': {
      wikiless: '/wiki/C%2B%2B?lang=en',
      wikimore: '/wiki/en/wiki/C%2B%2B',
    },
    'https://fr.m.wikipedia.org/wiki/AC/DC': { wikiless: '/wiki/AC/DC?lang=fr', wikimore: '/wiki/fr/wiki/AC/DC' },
    'https://simple.wikipedia.org/wiki/Help:A/B/C': {
      wikiless: '/wiki/Help:A/B%2FC?lang=simple',
      wikimore: '/wiki/simple/wiki/Help:A/B/C',
    },
    'https://en.wikipedia.org/wiki//dev/null?oldid=1': { wikiless: '/wiki/%2Fdev/null?lang=en&oldid=1' },
    'https://zh-yue.wikipedia.org/wiki/Otter': {
      wikiless: '/wiki/Otter?lang=zh-yue',
      wikimore: '/wiki/zh-yue/wiki/Otter',
    },
    'https://zh.wikipedia.org/zh-tw/Otter': {
      wikiless: '/wiki/Otter?lang=zh&variant=zh-tw',
      wikimore: '/wiki/zh/wiki/Otter?variant=zh-tw',
    },
    'https://wikipedia.org/wiki/Otter': { wikiless: '/wiki/Otter?lang=en', wikimore: '/wiki/en/wiki/Otter' },
    'https://es.wikipedia.org/w/index.php?title=Madrid&direction=prev&oldid=15': {
      wikiless: '/w/index.php?lang=es&title=Madrid&direction=prev&oldid=15',
    },
    'https://de.wikipedia.org/wiki/Kategorie:Moose?from=K': { wikiless: '/wiki/Kategorie:Moose?lang=de&from=K' },
    'https://en.wikipedia.org/wiki/Special:WhatLinksHere?target=Otter': {
      wikiless: '/wiki/Special:WhatLinksHere?lang=en&target=Otter',
    },
    'https://fr.wikipedia.org/w/index.php?search=loutre': {
      wikiless: '/wiki/Special:Search?search=loutre&lang=fr',
      wikimore: '/wiki/fr/search/loutre',
    },
    'https://upload.wikimedia.org/wikipedia/commons/6/6c/Otter.png': {
      wikiless: '/media/wikipedia/commons/6/6c/Otter.png',
    },
    'https://en.wikipedia.org/wiki/Otter:_A_Life': {
      wikiless: '/wiki/Otter:_A_Life?lang=en',
      wikimore: '/wiki/en/wiki/Otter:_A_Life',
    },
    'https://pl.wikipedia.org/wiki/Pomoc:Spis': {
      wikiless: '/wiki/Pomoc:Spis?lang=pl',
      wikimore: '/wiki/pl/wiki/Pomoc:Spis',
    },
    'https://de.wikipedia.org/w/index.php?search=Reiher&title=Spezial%3ASuche': {
      wikiless: '/wiki/Special:Search?search=Reiher&lang=de',
      wikimore: '/wiki/de/search/Reiher',
    },
    'https://en.wikipedia.org/w/index.php?title=Otter&action=history': {
      wikiless: '/w/index.php?lang=en&title=Otter&action=history',
    },
    'https://en.wikipedia.org/wiki/Special:UserLogin': null,
    'https://en.wikipedia.org/w/index.php?title=Special:UserLogin&returnto=Otter': null,
    'https://donate.wikipedia.org/wiki/Thanks': null,
    'https://notwikipedia.org/wiki/Otter': null,
    'https://dewikipedia.org/wiki/Otter': null,
    'https://en.wikipedia.org/wiki/Special:Permalink/15': { wikiless: '/wiki/Special:Permalink/15?lang=en' },
    'https://de.wikipedia.org/wiki/Spezial:Zuf%C3%A4llige_Seite': {
      wikiless: '/wiki/Spezial:Zuf%C3%A4llige_Seite?lang=de',
    },
    'https://en.wikipedia.org/wiki/Extra:_A_Holiday': {
      wikiless: '/wiki/Extra:_A_Holiday?lang=en',
      wikimore: '/wiki/en/wiki/Extra:_A_Holiday',
    },
  },
};
