import { media, TOPICS } from '../site-kit/kinds.js';
import { anyOf, attribute, className, emptyElement, linked, says, title } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import { segmentExcept, words } from '../site-kit/pattern.js';
import type { Frontend, Site } from '../site-kit/site.js';

const WEB = '{{[www.],:country.}pinterest.com,[www.]pinterest.{:country,co[m].:country}}';
const NOT_USERS = `_ _tools about ads advertiser age_verification analytics autologin board browse business categories
  collage connect conversation deactivate developers discover docs edit explore find-friends following getapp help
  homefeed ideas inbox invited invites join legal me news_hub newsroom offsite pin pin-builder policy profile pw
  reactivate report reset resource search secure shopping source today topics tv unauth url_shortener user v3 verified
  videos website your-shop`;
const SEARCH = 'https://www.pinterest.com/search/pins/?q=:text';
const IMAGE = '<https://i.pinimg.com:path>';

const SEARCHES = { name: 'searches', paths: /^\/search\/pins/ };
const PINS = { name: 'pins', paths: /^\/pin\//, link: linked(/\/pin\/\d+\/?/) };
const PROBED_PINS = words('422564377542934214 63824519713049795');

const binternet: Frontend = {
  name: 'binternet',
  title: 'Binternet',
  source: { url: 'https://github.com/Ahwxorg/Binternet', checked: '2025-11' },
  // Binternet escapes a search for HTML before sending it to Pinterest (search.php), which changes these characters.
  garbles: /[&<>'"]/,
  originals: { '/search.php?q=:text': SEARCH, '/image_proxy.php?url=:link': '<:link>' },
  check: {
    identity: title('Binternet'),
    kinds: [
      {
        name: 'searches',
        paths: /^\/search\.php/,
        samples: ['/search.php?q=<%=query%>'],
        content: className('img-result'),
      },
      media(/^\/image_proxy\.php/),
    ],
    failure: anyOf(says('No results found.'), emptyElement("class='img-container'")),
  },
};

// On Pinless and Painterest, a failed search is a page with its title and no pins. So the title is the failure marker,
// and the content marker overrules it when there are pins.
const pinless: Frontend = {
  name: 'pinless',
  title: 'Pinless',
  source: { url: 'https://github.com/bunk-im/pinless', checked: '2026-07' },
  originals: { '/image?url=:link': '<:link>' },
  check: {
    identity: title('Pinless'),
    kinds: [
      {
        ...SEARCHES,
        samples: ['/search/pins/?q=<%=query%>'],
        content: attribute('alt', 'Image'),
      },
      {
        ...PINS,
        samples: PROBED_PINS.map((pin) => `/pin/${pin}`),
        content: /class="pin-container">\s{0,200}<img /,
        empty: /class="pin-container">\s{0,200}<div /,
      },
      media(/^\/image$/),
    ],
    failure: title('weather - Pinless'),
  },
};

const painterest: Frontend = {
  name: 'painterest',
  title: 'Painterest',
  source: { url: 'https://codeberg.org/thirtysix/painterest', checked: '2025-03-31', copy: true },
  garbles: /[&#]/,
  originals: { '/_/proxy?url=:link': '<:link>' },
  check: {
    testUrls: ['/search/pins?q=<%=query%>'],
    blockedWith: 404,
    identity: title('Painterest'),
    kinds: [
      {
        ...SEARCHES,
        // Painterest keeps the last 32 pins for ever, even failures (src/api/scrape.py), so we use more searches than
        // that.
        samples: ['', '+art', '+photo'].flatMap((more) => TOPICS.map((topic) => `/search/pins?q=${topic}${more}`)),
        cached: true,
        content: attribute('alt', 'Pinner Avatar'),
      },
      { ...PINS, samples: PROBED_PINS.map((pin) => `/pin/${pin}/`), content: className('object-cover') },
      media(/^\/_\/proxy/),
    ],
    failure: title(' - Painterest'),
  },
};

/** Binternet sends a longer search than this to its front page (search.php). */
const MAX_BINTERNET_BYTES = 64;
const fitsBinternet = (text = ''): boolean => text.replace(/%[\da-f]{2}/gi, '.').length <= MAX_BINTERNET_BYTES;

export const pinterest: Site = {
  name: 'Pinterest',
  home: 'https://www.pinterest.com',
  countryDomains: words('at ca ch cl co.kr co.uk com.au com.mx de dk es fr ie it jp nz ph pt ru se').map(
    (ending) => `pinterest.${ending}`,
  ),
  frontends: [binternet, pinless, painterest],
  parts: {
    country: /[a-z]{2}/,
    user: nameExcept(NOT_USERS, /\w+/),
    board: segmentExcept('followers following likes _shop', /[^/?#]+/),
  },
  shapes: [
    { host: WEB, path: '/pin/[:title--]:number[/sent]', to: { pinless: '/pin/:number', painterest: '/pin/:number/' } },
    {
      host: WEB,
      path: '/search/pins?q=:text',
      to: {
        binternet: ({ text }) => (fitsBinternet(text) ? `/search.php?q=${text}` : undefined),
        pinless: '/search/pins/?q=:text',
        painterest: '/search/pins?q=:text',
      },
    },
    { host: WEB, path: '/:user[/{pins,boards}]', to: { pinless: '/:user/' } },
    { host: WEB, path: '/:user/:board', to: { pinless: ':path' } },
    { host: WEB, path: '/' },
    {
      host: 'i.pinimg.com',
      path: '/:rest',
      to: {
        binternet: `/image_proxy.php?url=${IMAGE}`,
        pinless: `/image?url=${IMAGE}`,
        painterest: `/_/proxy?url=${IMAGE}`,
      },
      kind: 'media',
    },
  ],
  wrappers: [{ host: WEB, path: '/login?next=:link', personal: true }],
  examples: {
    'https://de.pinterest.com/pin/glazed-mugs--7384/?invite_code=9f': {
      pinless: '/pin/7384',
      painterest: '/pin/7384/',
    },
    'https://www.pinterest.co.uk/search/pins/?q=mugs&rs=typed': {
      binternet: '/search.php?q=mugs',
      pinless: '/search/pins/?q=mugs',
      painterest: '/search/pins?q=mugs',
    },
    'https://www.pinterest.com/kiln/glazes/': { pinless: '/kiln/glazes/' },
    'https://i.pinimg.com/736x/4e.jpg': {
      binternet: '/image_proxy.php?url=https%3A%2F%2Fi.pinimg.com%2F736x%2F4e.jpg',
      pinless: '/image?url=https%3A%2F%2Fi.pinimg.com%2F736x%2F4e.jpg',
      painterest: '/_/proxy?url=https%3A%2F%2Fi.pinimg.com%2F736x%2F4e.jpg',
    },
    'https://www.pinterest.com/kiln/pins/': { pinless: '/kiln/' },
    'https://www.pinterest.com/kiln/followers/': null,
    'https://www.pinterest.com/login/': null,
    'https://pin.it/3Kq7Z': null,
    'https://www.pinterest.com/login/?next=%2Fann%2F': { pinless: '/ann/' },
  },
};
