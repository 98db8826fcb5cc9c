import { anyOf, asset, jsonEmpty, jsonString, title } from '../site-kit/markers.js';
import { words } from '../site-kit/pattern.js';
import { type Query, segmentFromQuery } from '../site-kit/query.js';
import type { Frontend, Site } from '../site-kit/site.js';
import { GOOGLE_DOMAINS } from './google-search.js';

const WEB = 'translate.google.{com,:country,co[m].:country}';
const LINK = 'https://translate.google.com/?sl=:from&tl=:to&text=:text';

/** The language codes that Lingva accepts. It answers 404 for any other (pages/[[...slug]].tsx). */
const LINGVA_CODES =
  words(`auto af ak am ar as ay az be bg bho bm bn bs ca ceb ckb co cs cy da de doi dv ee el en eo es et eu
  fa fi fr fy ga gd gl gn gom gu ha haw hi hmn hr ht hu hy id ig ilo is it iw ja jw ka kk km kn ko kri ku ky la lb lg
  ln lo lt lus lv mai mg mi mk ml mn mni-Mtei mr ms mt my ne nl no nso ny om or pa pl ps pt qu ro ru rw sa sd si sk sl
  sm sn so sq sr st su sv sw ta te tg th ti tk tl tr ts tt ug uk ur uz vi xh yi yo zh zh_HANT zu`);
const LINGVA_SPELLING = new Map(Object.entries({ 'zh-CN': 'zh', 'zh-TW': 'zh_HANT', he: 'iw', jv: 'jw' }));

function languages(query: Query): [from: string, to: string] {
  // Some tools that build these links write a missing language as `null`.
  const given = (name: string) => (query.get(name) === 'null' ? undefined : query.get(name));
  return [given('sl') ?? 'auto', given('tl') ?? 'en'];
}

function onLingva(query: Query): string | undefined {
  const codes = languages(query).map((code) => LINGVA_SPELLING.get(code) ?? code);
  if (!codes.every((code) => LINGVA_CODES.includes(code))) return undefined;
  return `/${codes.join('/')}/${segmentFromQuery(query.get('text') ?? '')}`;
}

function inQuery(fromName: string, toName: string, query: Query): string {
  const [from, to] = languages(query);
  return `/?${fromName}=${from}&${toName}=${to}&text=${query.get('text')}`;
}

/** Translations are probed through each frontend's API. */
const TRANSLATIONS = { name: 'translations', paths: /^\/api\/translate/, withoutIdentity: true } as const;

const lingva: Frontend = {
  name: 'lingva',
  title: 'Lingva',
  source: { url: 'https://github.com/thedaviddelta/lingva-translate', checked: '2023-01-13' },
  formerHosts: words(`lingva.frontendfriendly.xyz lingva.fuk.world lingva.ml lingva.pussthecat.org
    lingva.retiolus.net translate.catswords.net translate.colinslegacy.com translate.dr460nf1r3.org
    translate.igna.rocks translate.igna.wtf translate.jae.fi translate.sapti.me translate.whateveritworks.org`),
  originals: {
    '/:from/zh_HANT/:text': 'https://translate.google.com/?sl=:from&tl=zh-TW&text=:text',
    '/:from/:to/:text': LINK,
  },
  check: {
    identity: /Lingva Translate/,
    kinds: [
      // Lingva caches translated pages for two months (pages/[[...slug]].tsx), but its API asks Google each time.
      {
        ...TRANSLATIONS,
        paths: /^\/api\/v1\/[^/]+\/[^/]+\/./,
        samples: ['/api/v1/es/en/hola'],
        content: jsonString('translation'),
      },
      { name: 'pages', paths: /^\/[^/]+\/[^/]+\/./, content: jsonString('translation') },
    ],
    failure: anyOf(jsonString('errorMsg'), jsonEmpty('translation')),
    status: { path: '/api/v1/languages', alive: /"languages":/ },
  },
};

const mozhi: Frontend = {
  name: 'mozhi',
  title: 'Mozhi',
  source: { url: 'https://codeberg.org/aryak/mozhi', checked: '2026-06-11', copy: true },
  formerHosts: words('translate.nerdvpn.de'),
  ownParameters: ['engine'],
  originals: { '/?from=:from&to=:to&text=:text': LINK },
  check: {
    identity: asset('/assets/mozhi.png'),
    kinds: [
      {
        ...TRANSLATIONS,
        samples: ['/api/translate?engine=google&from=es&to=en&text=hola'],
        content: jsonString('translated-text'),
      },
    ],
    failure: jsonEmpty('translated-text'),
    status: { path: '/api/version', alive: /"fiberversion":/ },
  },
};

/** The API is probed, because the form of SimplyTranslate's Go version translates nothing on a GET. */
const SIMPLY_HELLO = '/api/translate/?engine=google&from=es&to=en&text=hola';

const simplytranslate: Frontend = {
  name: 'simplytranslate',
  title: 'SimplyTranslate',
  source: { url: 'https://codeberg.org/ManeraKai/simplytranslate' },
  formerHosts: words(`simplytranslate.esmailelbob.xyz simplytranslate.manerakai.com st.manerakai.com
    translate.beparanoid.de translate.bus-hit.me translate.namazso.eu translate.priv.pw translate.riverside.rocks`),
  ownParameters: ['engine'],
  check: {
    testUrls: [SIMPLY_HELLO, '/?engine=google&text=hola'],
    identity: title('SimplyTranslate'),
    kinds: [
      {
        ...TRANSLATIONS,
        samples: [SIMPLY_HELLO],
        content: anyOf(jsonString('translated_text'), jsonString('translated-text')),
      },
    ],
    failure: anyOf(/"source_language":/, /<select name="from"[^<>]{0,200}>\s{0,200}<\/select>/),
  },
};

export const googleTranslate: Site = {
  name: 'Google Translate',
  home: 'https://translate.google.com',
  optIn: true,
  countryDomains: GOOGLE_DOMAINS,
  frontends: [lingva, mozhi, simplytranslate],
  parts: { country: /[a-z]{2}/ },
  shapes: [
    {
      host: WEB,
      path: '/[{m,details}]?text=:text',
      to: {
        lingva: (_, query) => onLingva(query),
        mozhi: (_, query) => inQuery('from', 'to', query),
        simplytranslate: (_, query) => inQuery('sl', 'tl', query),
      },
    },
    { host: WEB, path: '/' },
  ],
  examples: {
    'https://translate.google.com/': '/',
    'https://translate.google.co.uk/?sl=en&tl=zh-TW&text=a%2Bb+or+a/b&op=translate': {
      lingva: '/en/zh_HANT/a%2Bb%20or%20a%2Fb',
      mozhi: '/?from=en&to=zh-TW&text=a%2Bb+or+a/b',
      simplytranslate: '/?sl=en&tl=zh-TW&text=a%2Bb+or+a/b',
    },
    'https://translate.google.de/?tl=yue&text=hola': {
      mozhi: '/?from=auto&to=yue&text=hola',
      simplytranslate: '/?sl=auto&tl=yue&text=hola',
    },
    'https://translate.google.com/translate?u=https://example.org': null,
  },
};
