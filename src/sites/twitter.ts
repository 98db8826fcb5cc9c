import { FEEDS, media } from '../site-kit/kinds.js';
import { anyOf, asset, className, meta } from '../site-kit/markers.js';
import { nameExcept } from '../site-kit/own-words.js';
import { segmentExcept, words } from '../site-kit/pattern.js';
import type { Query } from '../site-kit/query.js';
import type { Frontend, Parts, Shape, Site } from '../site-kit/site.js';

const WEB = '{{[www.],mobile.,m.}{x,twitter},[www.]{fxtwitter,vxtwitter,fixupx,fixvx,twittpr}}.com';
const NOT_USERS = `about analytics articles bookmarks chat communities compose connect_people deactivate devices
  download email_unsubscribe en en_us explore follower_requests followers following forgot_password hashtag help
  home i intent jobs lists mentions personalization replies rules search share_dm topics
  welcome who_to_follow widgets your_twitter_data`;

const FORMER_HOSTS = words(`bird.trom.tf birdsite.xanny.family de.nttr.stream n.0x0.st n.hyperborea.cloud nitter.1d4.us
  nitter.42l.fr nitter.actionsack.com nitter.autarkic.org nitter.bus-hit.me nitter.ca nitter.cattube.org nitter.cz
  nitter.domain.glass nitter.eu nitter.exonip.de nitter.fdn.fr nitter.grimneko.de nitter.hu nitter.ir nitter.it
  nitter.kavin.rocks nitter.koyu.space nitter.lacontrevoie.fr nitter.mailstation.de nitter.moomoo.me
  nitter.namazso.eu nitter.net nitter.nixnet.services nitter.poast.org nitter.privacydev.net nitter.pussthecat.org
  nitter.sethforprivacy.com nitter.unixfox.eu nitter.vxempire.xyz nttr.stream twiiit.com twitr.gq twitter.076.ne.jp
  twitter.censors.us xcancel.com`);

/**
 * Shitter is a fork of Nitter, and teapawt a rewrite. Both keep its paths and markup, so they share this definition.
 */
const nitter: Omit<Frontend, 'name' | 'title' | 'source'> = {
  originals: {
    '/t.co/:code': 'https://t.co/:code',
    '/pic/:server.twimg.com:file': 'https://:server.twimg.com<:file>',
    '/pic/:file': 'https://pbs.twimg.com/<:file>',
    '/i/status/:number/embed': 'https://platform.twitter.com/embed/Tweet.html?id=:number',
    '/search?q=:text&f=tweets': 'https://x.com/search?q=:text&f=live',
  },
  ownParameters: words('cursor since until near min_faves prefs'),
  check: {
    blockedWith: 429,
    identity: anyOf(meta('og:site_name', 'Nitter'), asset('/css/fontello.css')),
    kinds: [
      // The marker is a link to a post, because some instances fill their feeds with a notice instead.
      { ...FEEDS, samples: ['/jack/rss'], content: /\/status\/\d{1,20}(?:#m)?<\/(?:link|guid)>/ },
      {
        name: 'posts',
        paths: /\/status(?:es)?\//,
        samples: words(
          '/jack/status/20 /BarackObama/status/266031293945503744 /TheEllenShow/status/440322224407314432',
        ),
        content: className('main-tweet'),
      },
      {
        name: 'profiles',
        paths: /^\/(?:i\/user\/\d+|(?!(?:about|explore|help|search|settings)\b)[\w,]+(?:\/with_replies|\/media)?)\/?$/,
        samples: words('/jack /NASA /BarackObama'),
        content: className('timeline-item'),
        // A profile shows its pinned post even when its timeline could not be fetched (src/views/timeline.nim).
        empty: className('timeline-none'),
      },
      media(/^\/(?:pic|video)\//),
    ],
    failure: anyOf(className('error-panel'), className('timeline-none')),
    status: {
      path: '/.health',
      alive: /"sessions":/,
      // Nitter has no sessions with X, or all of them are rate-limited (src/auth.nim).
      failing: /"sessions":\s*\{(?:[^{}]{0,200}"total":\s*0\b|\s*"total":\s*(\d{1,9}),\s*"limited":\s*\1\b)/,
    },
  },
};

/** Nitter's /pic ignores its query (src/routes/media.nim), so the format and size are encoded into the path. */
function picture({ media, extension, size }: Parts, query: Query): string {
  const name = size ?? query.get('name');
  const file = `media/${media}.${extension ?? query.get('format') ?? 'jpg'}`;
  return `/pic/${encodeURIComponent(name ? `${file}?name=${name}` : file)}`;
}

const search = (tabs: string, onNitter: string): Shape => ({
  host: WEB,
  path: `/search?q=:text&f=${tabs}`,
  to: `/search?f=${onNitter}&q=:text`,
});

export const twitter: Site = {
  name: 'X (Twitter)',
  home: 'https://x.com',
  frontends: [
    {
      ...nitter,
      name: 'nitter',
      title: 'Nitter',
      source: { url: 'https://github.com/zedeus/nitter', checked: '2026-08-22' },
      formerHosts: FORMER_HOSTS,
      revivedHosts: ['nitter.net', 'xcancel.com'],
    },
    {
      ...nitter,
      name: 'shitter',
      title: 'Shitter',
      source: { url: 'https://codeberg.org/shitter/shitter' },
      forkOf: 'nitter',
    },
  ],
  parts: {
    user: nameExcept(NOT_USERS, /\w+/),
    author: /\w+/,
    media: /[\w-]+/,
    extension: /\w+/,
    size: /\w+/,
    server: /[a-z]+/,
    // Nitter refuses to relay files in this folder (src/routes/media.nim).
    folder: segmentExcept('amplify_video', /\w+/),
  },
  shapes: [
    { host: WEB, path: '/:author/{status/:number/history,article/:number}' },
    { host: WEB, path: '/[@]:author/{status[es],thread}/:number[/:rest]', to: '/:author/status/:number' },
    { host: WEB, path: '/i/web/status/:number[/:rest]', to: '/i/status/:number' },
    {
      host: WEB,
      path: '{/,/i/{user/:number,lists/:number[/members],communities/:number,{broadcasts,spaces}/:media},/hashtag/:tag}',
    },
    { host: WEB, path: '/:user[/{with_replies,media,followers,following,about,lists/:list}]' },
    { host: WEB, path: '/:user/tweets', to: '/:user' },
    { host: WEB, path: '/@:author', to: '/:author' },
    { host: WEB, path: '/i/videos/tweet/:number', to: '/i/status/:number' },
    { host: 'search.twitter.com', path: '/search?q=:text', to: '/search?f=tweets&q=:text' },
    { host: WEB, path: '/intent/{user,follow}?screen_name=:author', to: '/:author' },
    { host: WEB, path: '/intent/{user,follow}?user_id=:number', to: '/i/user/:number' },
    search('{user,users}', 'users'),
    search('{media,image,video}', 'media'),
    search('{list,lists}', 'lists'),
    search('{live,tweets}', 'tweets'),
    // X shows Top by default. An instance from before Nitter had that tab shows Latest instead.
    { host: WEB, path: '/search?q=:text', to: '/search?f=top&q=:text' },
    {
      host: 'platform.{twitter,x}.com',
      path: '/embed/Tweet.html?id=:number',
      to: '/i/status/:number/embed',
      kind: 'embed',
    },
    { host: 't.co', path: '/redirect', to: {} },
    { host: 't.co', path: '/:code', to: '/t.co/:code' },
    { host: 'pbs.twimg.com', path: '/media/:media[.:extension][::size]', to: picture, kind: 'media' },
    { host: '{pbs,video}.twimg.com', path: '/:folder/:rest', to: '/pic/<:host:path>', kind: 'media' },
  ],
  wrappers: [
    { host: WEB, path: '/{i/redirect?url,[i/flow/]login?redirect_after_login}=:link', personal: true },
    { host: 't.co', path: '/redirect?url=:link', personal: true },
  ],
  examples: {
    'https://x.com': '/',
    'https://x.com/ann/status/20?s=20&t=abc': '/ann/status/20',
    'https://mobile.twitter.com/ann/status/20/photo/1': '/ann/status/20',
    'https://twitter.com/i/web/status/20': '/i/status/20',
    'https://x.com/ann/with_replies': '/ann/with_replies',
    'https://x.com/i/lists/15': '/i/lists/15',
    'https://x.com/search?q=%23otters&src=typed_query&f=live': '/search?f=tweets&q=%23otters',
    'https://x.com/search?q=ann&f=user': '/search?f=users&q=ann',
    'https://t.co/FhUum': '/t.co/FhUum',
    'https://pbs.twimg.com/media/GW-1?format=png&name=large': '/pic/media%2FGW-1.png%3Fname%3Dlarge',
    'https://pbs.twimg.com/media/GW-1.jpg:orig': '/pic/media%2FGW-1.jpg%3Fname%3Dorig',
    'https://x.com/search?q=ann': '/search?f=top&q=ann',
    'https://x.com/search?q=ann&f=media': '/search?f=media&q=ann',
    'https://x.com/ann/status/20/history': '/ann/status/20/history',
    'https://fxtwitter.com/ann/lists/birds': '/ann/lists/birds',
    'https://x.com/i/broadcasts/1mnx': '/i/broadcasts/1mnx',
    'https://x.com/i/article/20': '/i/article/20',
    'https://twitter.com/intent/follow?screen_name=ann': '/ann',
    'https://platform.twitter.com/embed/Tweet.html?id=20': '/i/status/20/embed',
    'https://video.twimg.com/tweet_video/GW1.mp4?tag=10': '/pic/video.twimg.com%2Ftweet_video%2FGW1.mp4',
    'https://x.com/i/redirect?url=https%3A%2F%2Fx.com%2Fann': '/ann',
    'https://twitter.com/@ann': '/ann',
    'https://twitter.com/i/videos/tweet/20': '/i/status/20',
    'https://search.twitter.com/search?q=otters': '/search?f=tweets&q=otters',
    'https://x.com/i/flow/login': null,
    'https://x.com/settings': null,
    'https://www.netflix.com/title': null,
    'https://t.co/redirect?url=https%3A%2F%2Fx.com%2Fann&sig=0a1b&uid=100': '/ann',
    'https://t.co/redirect?url=https%3A%2F%2Fx.com%2Faccount%2Fbegin_password_reset&sig=0a1b': null,
    'https://x.com/i/flow/login?redirect_after_login=%2Fann%2Fstatus%2F20': '/ann/status/20',
    'https://x.com/login?redirect_after_login=%2F': null,
    'https://x.com/grok': '/grok',
    'https://x.com/premium': '/premium',
    'https://twitter.com/@ann/status/20': '/ann/status/20',
    'https://twitter.com/ann/thread/20': '/ann/status/20',
  },
};
