import { anyOf, attribute, className, emptyElement, id, title } from '../site-kit/markers.js';
import { specialPageOf, titleOf, titlesAfter, WIKI_PARTS } from '../site-kit/mediawiki.js';
import { subdomainExcept } from '../site-kit/own-words.js';
import type { Shape, Site } from '../site-kit/site.js';
import { LARGE_LANGUAGES } from '../site-kit/special-namespace.js';

const WIKI = ':wiki.{fandom,wikia}.com';

/**
 * Whether a title is a special page. The address does not give the wiki's language, so we try the large ones. A space
 * after the colon shows that the title is an article's.
 */
const isSpecial = (title: string): boolean =>
  specialPageOf(title, /(?::|%3A)(?:_|%20)/i.test(title) ? [] : LARGE_LANGUAGES) !== undefined;

/** BreezeWiki shows only a page's current text, and no history or editor (src/page-wiki.rkt). */
const PAGE: Omit<Shape, 'path'> = {
  host: WIKI,
  to: (parts, query) => (isSpecial(titleOf(parts, query)) ? undefined : `/${parts.wiki}${parts.path}`),
  unless: { breezewiki: ['action', 'veaction', 'oldid', 'diff'] },
};

export const fandom: Site = {
  name: 'Fandom',
  home: 'https://www.fandom.com',
  frontends: [
    {
      name: 'breezewiki',
      title: 'BreezeWiki',
      source: { url: 'https://gitdab.com/cadence/breezewiki', checked: '2024-11-15', copy: true },
      originals: {
        '/:wiki/search?q=:text': 'https://:wiki.fandom.com/wiki/Special:Search?query=:text',
        '/:wiki[/:rest]': 'https://:wiki.fandom.com/:rest',
      },
      check: {
        identity: anyOf(className('bw-search-form'), title('BreezeWiki')),
        kinds: [
          {
            name: 'articles',
            paths: /\/wiki\//,
            samples: ['/minecraft/wiki/Creeper', '/starwars/wiki/Yoda', '/harrypotter/wiki/Hedwig'],
            // Some builds send an empty page that the browser fills from Fandom, which has the second marker.
            content: anyOf(className('mw-parser-output'), attribute('data-jsonp-var', 'wikipage')),
          },
        ],
        failure: emptyElement('id="mw-content-text"'),
        limiter: id('captcha-area'),
      },
    },
  ],
  parts: { ...WIKI_PARTS, wiki: subdomainExcept('about createnewwiki images services static support') },
  // Wikis under /LANG/ are left out. BreezeWiki has no route for them (src/dispatcher-tree.rkt), and dropping the
  // language would open a different wiki.
  shapes: [
    { host: WIKI, path: '/wiki/Special{:,%3A}Search?{query,search}=:text', to: '/:wiki/search?q=:text' },
    // These are Fandom's own namespaces, which browser rules would otherwise leave alone.
    { ...PAGE, path: '/wiki/{User,User_blog,Blog,Forum,Map,Template}::rest' },
    ...titlesAfter('/wiki/', PAGE),
    { host: WIKI, path: '/[wiki]', to: '/:wiki', kind: 'home' },
    { host: '[www.]fandom.com', path: '/' },
  ],
  examples: {
    'https://www.fandom.com/': '/',
    'https://moss.fandom.com': '/moss',
    'https://moss.fandom.com/wiki/St._Fern/Lore?so=search': '/moss/wiki/St._Fern/Lore',
    'https://moss.fandom.com/wiki/Category:Ferns': '/moss/wiki/Category:Ferns',
    'https://moss.fandom.com/wiki/User_blog:Ann/Spores': '/moss/wiki/User_blog:Ann/Spores',
    'https://moss.fandom.com/wiki/Special:Search?query=tree+fern&scope=internal': '/moss/search?q=tree+fern',
    'https://moss.fandom.com/de/wiki/Farn': null,
    'https://www.fandom.com/wiki/Fern': null,
    'https://moss.fandom.com/wiki/Extra:_A_Holiday': '/moss/wiki/Extra:_A_Holiday',
    'https://moss.fandom.com/wiki/Especial:_La_Fiesta': '/moss/wiki/Especial:_La_Fiesta',
  },
};
