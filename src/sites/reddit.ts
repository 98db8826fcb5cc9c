import type { Check } from '../site-kit/check.js';
import { FEEDS, media } from '../site-kit/kinds.js';
import { anyOf, className, id, jsonString, linked, meta, says, title } from '../site-kit/markers.js';
import { words } from '../site-kit/pattern.js';
import type { Shape, Site } from '../site-kit/site.js';

const WEB = '{{[www.][{old,m,np}.],new.,i.,amp.,pay.,:lang.}reddit,[www.]redditmedia}.com';
const KEEP = ['sort', 't', 'context', 'q', 'restrict_sr', 'after', 'before'];
const SORT = '{hot,new,top,rising,controversial}';
const REDLIB_ONLY = ['teddit', 'eddrit'];

const PROBED_FEED = '/r/privacy.rss';
const LISTINGS = {
  name: 'listings',
  paths: /^\/(?:r\/[^/]+\/?)?(?:(?<=\/)(?:best|hot|new|top|rising|controversial)\/?)?$/,
  // If the operator has turned off the default feeds, /r/popular is only a notice (Redlib's src/subreddit.rs).
  samples: ['/r/popular', '/r/privacy'],
};
const POSTS = {
  name: 'posts',
  // Share links (/s/…) and bare ids lead to posts too.
  paths: /^(?:\/(?:r|u|user)\/[^/]+)?\/(?:comments|s)\/.|^\/(?=[a-z]*\d)[a-z\d]{5,7}\/?$/,
  link: linked(/\/r\/\w+\/comments\/\w+\/[\w%\u0080-\uFFFF]+\/?/),
  samples: [
    '/r/rust/comments/18t5968/why_use_tuple_struct_over_standard_struct/',
    '/r/linux_gaming/comments/ql9j15/anyone_else_confused_with_linus_linux_issues/',
  ],
};

/**
 * When Reddit fails, the fork at github.com/Nachtalb/redlib shows its last good copy under a bar. These markers come
 * from descriptions of that bar, and could not be confirmed against its templates.
 */
const STALE_COPY = anyOf(className('stale_banner'), says('Reddit is refusing requests. Showing this page from'));

const check: Check = {
  blockedWith: 404,
  identity: anyOf(id('redlib'), id('libreddit')),
  kinds: [
    { ...FEEDS, samples: [PROBED_FEED], content: /<item>[\s\S]{0,1900}?\/comments\// },
    { ...LISTINGS, content: className('post'), empty: STALE_COPY },
    { ...POSTS, content: className('post'), empty: STALE_COPY },
    {
      name: 'status',
      paths: /^\/info\.json/,
      content: jsonString('crate_version'),
      withoutIdentity: true,
      local: true,
    },
    media(/^\/(?:img|preview|thumb|vid|hls|emoji)\//),
  ],
  // Redlib's error page has id="error", but so does a harmless notice (templates/error.html and info.html).
  failure: anyOf(id('git_commit'), says('No posts were found')),
  status: { path: '/info.json', alive: jsonString('crate_version') },
  // Only the fork at github.com/Nachtalb/redlib has this page.
  report: {
    kind: 'posts',
    path: '/healthz/reddit',
    marker: /^(?:ok|blocked): .{0,20}post requests/,
    // The report is ignored if it has seen no request, or none for hours. It is also ignored if most posts were
    // scraped, because it calls those blocked although visitors get them.
    undecided: anyOf(/requests yet/, /newest \d{5,}s ago/, /blocked: .{0,80} [1-9]\d? scraped, \d blocked/),
  },
  version: { path: '/info.json', pattern: jsonString('crate_version') },
  settings: { sfw: /"(?:REDLIB|LIBREDDIT)_SFW_ONLY":\s{0,9}"on"/ },
};

const teddit: Check = {
  testUrls: ['/r/popular'],
  kinds: [
    {
      name: 'listings',
      paths: /^\/(?:$|r\/)/,
      samples: ['/r/history', '/r/pics', '/r/science', '/r/books'],
      cached: true,
      content: className('upvotes'),
      withoutIdentity: true,
    },
  ],
  failure: className('reddit-error'),
};

const originals = {
  '/user/:user.rss': 'https://www.reddit.com/user/:user/.rss',
  '/vid/:id/:size': 'https://v.redd.it/:id/DASH_:size',
  '/thumb/:server/:file': 'https://:server.thumbs.redditmedia.com/:file',
  '/img/:file': 'https://i.redd.it/:file',
  '/preview/pre/:file': 'https://preview.redd.it/:file',
  '/preview/external-pre/:file': 'https://external-preview.redd.it/:file',
};

const eddrit: Check = {
  blockedWith: 429,
  identity: anyOf(meta('og:site_name', 'eddrit'), title('| eddrit')),
  kinds: [
    // eddrit passes on Reddit's own feed (eddrit/reddit/fetch.py), in which a post's id starts with t3_.
    { ...FEEDS, samples: [PROBED_FEED], content: /<id>t3_/ },
    ...[LISTINGS, POSTS].map((kind) => ({ ...kind, content: className('post-title') })),
  ],
  failure: says('No posts :('),
  status: { path: '/meta/version', alive: jsonString('version') },
  version: { path: '/meta/version', pattern: jsonString('version') },
};

const file = (host: string, path: string, to: string): Shape => ({ host, path, to, not: REDLIB_ONLY, kind: 'media' });

export const reddit: Site = {
  name: 'Reddit',
  home: 'https://www.reddit.com',
  frontends: [
    {
      name: 'redlib',
      title: 'Redlib',
      source: { url: 'https://github.com/redlib-org/redlib', checked: '2026-04-24' },
      originals,
      check,
    },
    {
      name: 'eddrit',
      title: 'eddrit',
      source: { url: 'https://github.com/corenting/eddrit', checked: '2026-07' },
      garbles: /[&#]/,
      check: eddrit,
    },
    {
      name: 'libreddit',
      title: 'Libreddit',
      source: { url: 'https://github.com/spikecodes/libreddit' },
      formerHosts: words(`de.leddit.xyz leddit.xyz libredd.it libreddit.40two.app libreddit.albony.xyz
    libreddit.autarkic.org libreddit.database.red libreddit.de libreddit.domain.glass
    libreddit.dothq.co libreddit.drivet.xyz libreddit.exonip.de libreddit.flux.industries
    libreddit.igna.rocks libreddit.kavin.rocks libreddit.silkky.cloud libreddit.some-things.org
    libreddit.spike.codes libreddit.sugoma.tk libreddit.trevorthalacker.com lr.mint.lgbt
    lr.riverside.rocks r.nf reddit.artemislena.eu reddit.phii.me reddit.stuehieyr.com`),
      successor: 'redlib',
      samePaths: true,
      originals,
      check,
    },
    {
      name: 'teddit',
      title: 'Teddit',
      source: { url: 'https://codeberg.org/teddit/teddit' },
      formerHosts: words(`incogsnoo.com rdt.trom.tf reddit.lol snoo.ioens.is t.sneed.network td.vern.cc tedd.it
    teddit.adminforge.de teddit.bus-hit.me teddit.domain.glass teddit.encrypted-data.xyz
    teddit.froth.zone teddit.garudalinux.org teddit.ggc-project.de teddit.hostux.net
    teddit.httpjames.space teddit.laserdisc.tokyo teddit.namazso.eu teddit.nautolan.racing
    teddit.net teddit.no-logs.com teddit.privacytools.io teddit.projectsegfau.lt
    teddit.pussthecat.org teddit.rawbit.ninja teddit.sethforprivacy.com teddit.tinfoil-hat.net
    teddit.tokhmi.xyz teddit.totaldarkness.net teddit.xbdm.fun teddit.zaggy.nl`),
      successor: 'redlib',
      samePaths: true,
      ownPaths: /[?&]type=rss(?:[&#]|$)/,
      originals: {
        '/r/:sub/:sort?type=rss': 'https://www.reddit.com/r/:sub/:sort/.rss',
        '/r/:sub?type=rss': 'https://www.reddit.com/r/:sub/.rss',
        '/{u,user}/:user?type=rss': 'https://www.reddit.com/user/:user/.rss',
      },
      garbles: /[&#]/,
      check: teddit,
    },
  ],
  parts: {
    id: /[a-z\d]+/,
    // One of the oldest subreddits is called reddit.com.
    sub: /[\w+%-]+(?:\.com)?/,
    user: /[\w-]+/,
    // This also matches the subdomains np, nm and sh, which are not languages but show the same pages.
    lang: /[a-z]{2}(?:-[a-z]{2,4})?/,
    // A bare id must have a digit in it, which none of Reddit's own pages do.
    bareId: /(?=[a-z]*\d)[a-z\d]{5,7}/,
  },
  shapes: [
    // The visitor's own profile and feeds, and a wiki's tools, all need an account.
    { host: WEB, path: '/{{u,user}/me,r/{friends,mod},r/:sub/wiki/{create,edit,settings}}[/:rest]', to: {} },
    { host: WEB, path: `/r/:sub/${SORT}[/].rss`, keep: ['t'], to: { eddrit: ':path' } },
    { host: WEB, path: '/r/:sub/comments/:id/:slug[/].rss', to: { eddrit: ':path' } },
    // eddrit's route requires a title, but ignores it (eddrit/routes/pages/).
    { host: WEB, path: '/r/:sub/comments/:id[/].rss', to: { eddrit: '/r/:sub/comments/:id/_/.rss' } },
    // Redlib has no feed for comments, and would read `.rss` as part of a title or a comment's id (src/main.rs).
    { host: WEB, path: '[/{r,u,user}/:name]/comments/:rest.rss', to: {} },
    { host: WEB, path: '/r/:sub/comments/:id/:slug/:lang', keep: KEEP, to: '/r/:sub/comments/:id/:slug/' },
    { host: WEB, path: '/r/:sub/comments/:id/:slug', keep: KEEP },
    { host: WEB, path: '{/r/:sub,}/comments/:id[/:slug[/:comment]]', keep: KEEP, not: ['eddrit'] },
    {
      host: WEB,
      path: '/{u,user}/:user/comments/:rest',
      keep: KEEP,
      to: '/user/:user/comments/:rest',
      not: REDLIB_ONLY,
    },
    { host: WEB, path: `{[/r/:sub][/${SORT}],/search,/r/:sub/wiki[/:page]}`, keep: KEEP },
    { host: WEB, path: '{[/r/:sub]/{best,search,wiki[/:rest]},/r/:sub/about/sidebar}', keep: KEEP, not: ['eddrit'] },
    // We write /wiki/ ourselves, because Redlib's own redirect from /w/ loses the page (src/main.rs).
    { host: WEB, path: '/r/:sub/w[/:rest]', to: '/r/:sub/wiki/:rest', not: ['eddrit'] },
    { host: WEB, path: '[/r/:sub]/duplicates/:id[/:slug]', keep: KEEP, not: REDLIB_ONLY },
    {
      host: WEB,
      path: '/{u,user}/:user',
      keep: KEEP,
      to: { redlib: '/user/:user', eddrit: '/user/:user', teddit: '/u/:user' },
    },
    {
      host: WEB,
      path: '/{u,user}/:user/{overview,submitted,comments,gilded}',
      keep: KEEP,
      to: ({ path = '' }) => path.replace(/^\/u\//, '/user/'),
      not: ['eddrit'],
    },
    { host: WEB, path: '/r/:sub/s/:code', not: REDLIB_ONLY },
    { host: WEB, path: '/r/:sub[/].rss', to: '/r/:sub.rss', not: ['teddit'] },
    { host: WEB, path: '/{u,user}/:user[/].rss', to: '/user/:user.rss', not: ['teddit'] },
    { host: WEB, path: '/gallery/:id', keep: KEEP, to: '/comments/:id', not: ['eddrit'] },
    { host: WEB, path: '/:bareId', keep: KEEP, to: '/comments/:bareId', not: ['eddrit'], kind: 'guess' },
    { host: '[www.]redd.it', path: '/:id', keep: KEEP, to: '/comments/:id', not: ['eddrit'] },
    file(':server.thumbs.redditmedia.com', '/:file', '/thumb/:server/:file'),
    file('i.redd.it', '/:file', '/img/:file'),
    file('v.redd.it', '/:id/DASH_:size', '/vid/:id/:size'),
    // A preview's query is signed as a whole, so nothing may be dropped from it.
    { ...file('preview.redd.it', '/:file', '/preview/pre/:file'), keep: 'all' },
    { ...file('external-preview.redd.it', '/:file', '/preview/external-pre/:file'), keep: 'all' },
  ],
  wrappers: [
    { host: WEB, path: '/media?url=:link' },
    { host: WEB, path: '[/account]/login?dest=:link', personal: true },
  ],
  // Reddit's bot check leaves this parameter on the page's address.
  leftover: { parameter: 'token', after: 'challenge=1' },
  examples: {
    'https://www.reddit.com/': '/',
    'https://old.reddit.com/r/otters/top/?t=week&utm_source=share': '/r/otters/top/?t=week',
    'https://np.reddit.com/r/otters/comments/1a3/hands/kl4/?context=3': {
      redlib: '/r/otters/comments/1a3/hands/kl4/?context=3',
    },
    'https://www.reddit.com/u/ann/comments/1a3': { redlib: '/user/ann/comments/1a3' },
    'https://www.reddit.com/r/otters/search?q=a%26b&restrict_sr=on': {
      redlib: '/r/otters/search?q=a%26b&restrict_sr=on',
    },
    'https://www.reddit.com/r/otters/wiki/faq/diet': { redlib: '/r/otters/wiki/faq/diet' },
    'https://www.reddit.com/r/otters/duplicates/1a3': { redlib: '/r/otters/duplicates/1a3' },
    'https://reddit.com/u/ann': '/user/ann',
    'https://reddit.com/user/ann/submitted/?sort=top': { redlib: '/user/ann/submitted/?sort=top' },
    'https://www.reddit.com/r/otters/s/UjJ9Ph': { redlib: '/r/otters/s/UjJ9Ph' },
    'https://www.reddit.com/r/otters/.rss': '/r/otters.rss',
    'https://www.reddit.com/gallery/1a3': { redlib: '/comments/1a3' },
    'https://redd.it/1a3': { redlib: '/comments/1a3' },
    'https://i.redd.it/pup.png': { redlib: '/img/pup.png' },
    'https://preview.redd.it/pup.png?width=640&s=0f5': { redlib: '/preview/pre/pup.png?width=640&s=0f5' },
    'https://external-preview.redd.it/pup.png?auto=webp&s=0f5': {
      redlib: '/preview/external-pre/pup.png?auto=webp&s=0f5',
    },
    'https://www.reddit.com/media?url=https%3A%2F%2Fi.redd.it%2Fpup.png': { redlib: '/img/pup.png' },
    'https://fr.reddit.com/r/otters/comments/1a3/hands/fr/': '/r/otters/comments/1a3/hands/',
    'https://www.old.reddit.com/r/otters/?count=25&after=t3_1a3': '/r/otters/?after=t3_1a3',
    'https://www.reddit.com/r/otters/w/faq': { redlib: '/r/otters/wiki/faq' },
    'https://www.reddit.com/user/ann/.rss': '/user/ann.rss',
    'https://reddit.com/1a3b5c': { redlib: '/comments/1a3b5c' },
    'https://v.redd.it/1a3/DASH_720.mp4': { redlib: '/vid/1a3/720.mp4' },
    'https://www.m.reddit.com/r/reddit.com/': '/r/reddit.com/',
    'https://b.thumbs.redditmedia.com/pup.png': { redlib: '/thumb/b/pup.png' },
    'https://www.reddit.com/login/': null,
    'https://v.redd.it/1a3': null,
    'https://www.reddit.com/r/otters/submit': null,
    'https://reddit.com.example.net/r/otters': null,
    'https://old.reddit.com/login/?reason=lor2&dest=https%3A%2F%2Fold.reddit.com%2Fr%2Fotters%2F': '/r/otters/',
    'https://www.reddit.com/r/otters/?solution=1a&js_challenge=1&token=2b': '/r/otters/',
    'https://www.reddit.com/r/otters/top/.rss?t=week': { eddrit: '/r/otters/top/.rss?t=week' },
    'https://www.reddit.com/r/otters/comments/1a3/hands/.rss': { eddrit: '/r/otters/comments/1a3/hands/.rss' },
    'https://www.reddit.com/r/otters/comments/1a3.rss': { eddrit: '/r/otters/comments/1a3/_/.rss' },
    'https://www.reddit.com/comments/1a3/.rss': null,
  },
};
