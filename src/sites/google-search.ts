import type { Check } from '../site-kit/check.js';
import { sparingQuota, TOPICS } from '../site-kit/kinds.js';
import { anyOf, className, jsonEmpty, jsonString, meta, PLAIN_OK } from '../site-kit/markers.js';
import { renamed } from '../site-kit/parameters.js';
import { words } from '../site-kit/pattern.js';
import type { Frontend, Shape, Site } from '../site-kit/site.js';

/** The most visited of Google's national domains. */
export const GOOGLE_DOMAINS: string[] =
  words(`at be bg ca ch cl co.id co.il co.in co.jp co.kr co.nz co.th co.uk co.za com.ar
  com.au com.br com.co com.eg com.hk com.mx com.my com.ng com.pe com.ph com.pk com.sa com.sg com.tr com.tw com.ua com.vn
  cz de dk es fi fr gr hr hu ie it lt nl no pl pt ro rs ru se si sk`).map((ending) => `google.${ending}`);

const WEB = '[www.]google.{com,:country,co[m].:country}';
const OLD_IMAGES = 'images.google.{com,:country,co[m].:country}';
const SEARCH = 'https://www.google.com/search?q=:text';
const [IMAGES, VIDEOS, NEWS] = ['isch', 'vid', 'nws'].map((tab) => `${SEARCH}&tbm=${tab}`) as [string, string, string];

const PAGE_NUMBERS = Object.fromEntries(Array.from({ length: 19 }, (_, page) => [(page + 1) * 10, String(page + 2)]));
const REFINING = {
  keep: {
    searxng: [
      renamed('start', 'pageno', PAGE_NUMBERS),
      renamed('tbs', 'time_range', {
        'qdr:h': 'day',
        'qdr:d': 'day',
        'qdr:w': 'week',
        'qdr:m': 'month',
        'qdr:y': 'year',
      }),
    ],
    '4get': [
      renamed('tbs', 'newer', {
        'qdr:h': '-1day',
        'qdr:d': '-1day',
        'qdr:w': '-1week',
        'qdr:m': '-1month',
        'qdr:y': '-1year',
      }),
    ],
    librey: [renamed('start', 'p')],
    whoogle: ['start', 'tbs'],
  },
  unless: { '4get': ['start'], librey: ['tbs'] },
};

const searxng: Omit<Frontend, 'name' | 'title' | 'source'> = {
  originals: {
    '/[search]?q=:text&categories=images': IMAGES,
    '/[search]?q=:text&categories=videos': VIDEOS,
    '/[search]?q=:text&categories=news': NEWS,
    '/[search]?q=:text': SEARCH,
  },
  ownParameters: words('engines language safesearch pageno time_range preferences'),
  check: {
    neverSearch: true,
    identity: meta('generator', 'searx'),
    kinds: [
      { name: 'status', paths: /^\/healthz/, samples: ['/healthz'], content: PLAIN_OK, withoutIdentity: true },
      { name: 'config', paths: /^\/config/, content: /"(?:instance_name|engines)":/, withoutIdentity: true },
    ],
    limiter: 429,
    status: { path: '/healthz', alive: PLAIN_OK },
    version: { path: '/config', pattern: jsonString('version') },
  },
};

const IS_4GET = /"service":\s*"4get"/;
const fourget: Check = {
  neverSearch: true,
  kinds: [{ name: 'status', paths: /^\/ami4get/, samples: ['/ami4get'], content: IS_4GET, withoutIdentity: true }],
  limiter: anyOf(className('captcha-wrapper'), /Tshh, blocked!/),
  captcha: /"bot_protection":\s*1\b/,
  status: { path: '/ami4get', alive: IS_4GET },
  version: { pattern: /"version":\s*"?([\w.]{1,20})["\s,}]/ },
};

const librey: Omit<Frontend, 'name' | 'title' | 'source'> = {
  originals: { '/search.php?q=:text&t=1': IMAGES, '/search.php?q=:text&t=2': VIDEOS, '/search.php?q=:text': SEARCH },
  check: {
    testUrls: ['/search.php?q=<%=query%>'],
    identity: /Libre<span class="[XY]">/,
    kinds: [
      {
        name: 'searches',
        paths: /^\/search\.php/,
        samples: TOPICS.map((topic) => `/search.php?q=${topic}`),
        cached: true,
        content: className('text-result-wrapper'),
      },
    ],
    // A failed search has the container or the pager, but no results (engines/text/text.php, search.php). A working one
    // has these too, but its content marker overrules them.
    failure: anyOf(className('text-result-container'), /<\/form>\s{0,200}<div class="next-page-button-wrapper">/),
  },
};

const whoogle: Check = {
  identity: /Whoogle Search/,
  kinds: [
    {
      name: 'searches',
      paths: /^\/search/,
      samples: ['/search?cookies_disabled=1&q=<%=query%>'],
      // Whoogle can use Google's API, whose free tier allows 100 searches a day (app/routes.py).
      seldom: sparingQuota('/?cookies_disabled=1'),
      // Later versions answer in JSON, because the probe's Accept header allows it (app/routes.py).
      content: anyOf(
        jsonString('content'),
        /"results":\s{0,9}\[\s{0,9}\{\s{0,9}"href"/,
        className('ZINbbc'),
        className('ezO2md'),
      ),
      withoutIdentity: true,
    },
  ],
  // When Whoogle finds no results on Google's page, it lists all the page's links with no text (app/routes.py).
  failure: anyOf(jsonEmpty('results'), jsonEmpty('content')),
  status: { path: '/healthz' },
};

const WEB_SEARCH = {
  searxng: '/search?q=:text',
  '4get': '/web?s=:text',
  librey: '/search.php?q=:text',
  whoogle: '/search?q=:text',
};
/** The other fields of Google's advanced search. No frontend has them, and dropping one would change the search. */
const ADVANCED = Object.fromEntries(
  Object.keys(WEB_SEARCH).map((name) => [name, words('as_epq as_oq as_eq as_sitesearch')]),
);

/** The shape for one of Google's tabs. LibreY numbers its tabs, and has none for news (misc/search_engine.php). */
const tab = (tbm: string, udm: string, category: string, onLibreY?: number): Shape => ({
  host: WEB,
  path: `/search?q=:text&{tbm=${tbm},udm=${udm}}`,
  to: {
    searxng: `/search?q=:text&categories=${category}`,
    '4get': `/${category}?s=:text`,
    librey: onLibreY ? `/search.php?q=:text&t=${onLibreY}` : null,
    whoogle: `/search?q=:text&tbm=${tbm}`,
  },
  ...REFINING,
});

export const googleSearch: Site = {
  name: 'Google Search',
  home: 'https://www.google.com',
  optIn: true,
  countryDomains: GOOGLE_DOMAINS,
  frontends: [
    {
      name: 'searxng',
      title: 'SearXNG',
      source: { url: 'https://github.com/searxng/searxng', checked: '2026-08-22' },
      formerHosts: words('search.internetsucks.net search.root.hr'),
      ...searxng,
    },
    {
      name: '4get',
      title: '4get',
      source: { url: 'https://git.lolcat.ca/lolcat/4get', checked: '2025-01-14', copy: true },
      originals: {
        '/images?s=:text': IMAGES,
        '/videos?s=:text': VIDEOS,
        '/news?s=:text': NEWS,
        '/web?s=:text': SEARCH,
      },
      ownParameters: words('scraper country nsfw'),
      check: fourget,
    },
    {
      name: 'librey',
      title: 'LibreY',
      source: { url: 'https://github.com/Ahwxorg/LibreY', checked: '2026-01-05' },
      formerHosts: words('librey.baczek.me ly.owo.si search.blitzw.in search.funami.tech search.technicalvoid.dev'),
      ...librey,
    },
    {
      name: 'searx',
      title: 'Searx',
      source: { url: 'https://github.com/searx/searx' },
      formerHosts: words('searx.me'),
      successor: 'searxng',
      samePaths: true,
      ...searxng,
    },
    {
      name: 'librex',
      title: 'LibreX',
      source: { url: 'https://github.com/hnhx/librex' },
      successor: 'librey',
      samePaths: true,
      ...librey,
    },
    {
      name: 'whoogle',
      title: 'Whoogle',
      source: { url: 'https://github.com/benbusby/whoogle-search', checked: '2026-07-24' },
      formerHosts: words('whoogle.fossho.st whoogle.sdf.org'),
      successor: 'searxng',
      ownParameters: ['preferences'],
      check: whoogle,
    },
  ],
  parts: { country: /[a-z]{2}/, link: /http[^&#]+/ },
  shapes: [
    tab('isch', '2', 'images', 1),
    tab('vid', '7', 'videos', 2),
    tab('nws', '12', 'news'),
    { host: WEB, path: '/[search]?q=:text', to: WEB_SEARCH, ...REFINING },
    // These old forms are rare. As guesses they get no browser rules, which they would need on every national domain.
    { ...tab('isch', '2', 'images', 1), host: OLD_IMAGES, path: '/{images,search}?q=:text', kind: 'guess' },
    { host: WEB, path: '/search?as_q=:text', to: WEB_SEARCH, unless: ADVANCED, kind: 'guess' },
    { host: WEB, path: '/' },
  ],
  wrappers: [{ host: WEB, path: '/url?{url,q}=:link' }],
  examples: {
    'https://google.com': '/',
    'https://www.google.co.uk/search?q=c%2B%2B+100%25&oq=c&client=firefox': {
      searxng: '/search?q=c%2B%2B+100%25',
      '4get': '/web?s=c%2B%2B+100%25',
      librey: '/search.php?q=c%2B%2B+100%25',
    },
    'https://www.google.de/search?udm=2&q=otter': {
      searxng: '/search?q=otter&categories=images',
      '4get': '/images?s=otter',
      librey: '/search.php?q=otter&t=1',
    },
    'https://www.google.com/url?q=&url=https%3A%2F%2Fwww.google.com%2F': '/',
    'https://www.google.com/search?q=otter&tbm=nws&tbs=qdr%3Aw': {
      searxng: '/search?q=otter&categories=news&time_range=week',
      '4get': '/news?s=otter&newer=-1week',
    },
    'https://www.google.com/search?q=otter&tbm=vid&start=20': {
      searxng: '/search?q=otter&categories=videos&pageno=3',
      librey: '/search.php?q=otter&t=2&p=20',
    },
    'https://www.google.com/url?q=https%3A%2F%2Fexample.org%2F': null,
    'https://images.google.de/images?q=otter': {
      searxng: '/search?q=otter&categories=images',
      '4get': '/images?s=otter',
      librey: '/search.php?q=otter&t=1',
    },
    'https://www.google.com/search?as_q=otter&as_epq=': {
      searxng: '/search?q=otter',
      '4get': '/web?s=otter',
      librey: '/search.php?q=otter',
    },
    'https://www.google.com/maps?q=Leeds': null,
    'https://mail.google.com/': null,
    'https://www.google.example.com/search?q=otter': null,
  },
};
