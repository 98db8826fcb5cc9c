// Made-up pages around the markers in each frontend's source.
import { crc32 } from 'node:zlib';
import { html, redlib, redlibError, redlibPage } from './pages.js';
import { byPath, byPattern, reply } from './servers.js';

const app =
  (head, chrome = '') =>
  (status, body, moreHead = '') =>
    reply(status, html(head + moreHead, chrome + body));
const siteName = (name) => `<meta property="og:site_name" content="${name}">`;
const stylesheet = (href) => `<link rel="stylesheet" href="${href}">`;

export const invidious = app('<link title="Invidious" rel="search" href="/opensearch.xml">');
export const nitter = app('<meta content="Nitter" property="og:site_name" />');
const librey = app('', '<h1>Libre<span class="Y">Y</span></h1>');
const rimgo = app('', '<img src="/static/img/rimgo.svg">');
const breezewiki = app('', '<form class="bw-search-form"></form>');
const overflow = app('<link rel="icon" href="/static/codecircles.svg" />');
const libremdb = app(siteName('libremdb'));
export const quetre = app('', '<a href="https://github.com/zyachel/quetre">Source</a>');
const dumb = app('', '<a rel="noopener" href="https://github.com/rramiachraf/dumb">Source</a>');
const intellectual = app('', '<a class="site-name">Intellectual</a>');
const proxitok = app(siteName('ProxiTok'));
const priviblur = app(stylesheet('/assets/css/base-post-layout.css'));
export const shell = app(siteName('BiblioReads'))(200, '<div id="__next"></div>');
export const pipedShell = app('<link title="Piped" rel="search">')(200, '<div id="app"></div>');
export const streams = reply(200, { title: 'Zoo', videoStreams: [{ url: 'https://proxy.test/v' }] });
export const player = invidious(200, '<div id="player-container" class="h-box"></div>');
export const timeline = nitter(200, '<div class="timeline"><div class="timeline-item">hello</div></div>');
const post = nitter(200, '<div id="m" class="main-tweet">hello</div><h2 class="timeline-none">No replies</h2>');
export const tweet = byPattern(/\/status\//, post, timeline);

const bare = app('');
const tent = app('', '<a href="." title="Tent">T</a>');
const librarian = app('<link rel="search" title="Librarian" href="/opensearch.xml">');
const proxigram = app('<title>A post • Proxigram</title>');
const kittygram = app('', '<img src="/static/kittygram.png" title="Kittygram">');
const gothub = app('', '<a href="https://codeberg.org/gothub/gothub">Source code</a>');
const eddrit = app(siteName('eddrit'));
const small = app('', '<h1>Small</h1>');
const wikimore = app('<title>Otter &dash; Wikimore</title>');
const soundcloak = app('<link rel="search" title="soundcloak" href="/_/opensearch.xml"/>');
const binternet = app('<title>current weather - Binternet</title>');
const pinless = app('<title>current weather - Pinless</title>');
const painterest = app('<title> current weather - Painterest </title>');
const pixivfe = app(siteName('PixivFE'));
const vixipy = app(stylesheet('/proxy/fonts.googleapis.com/css2?family=Google+Sans'));
const skunkyart = app('<title>SkunkyArt | dd</title>');
const mezzo = app('<title>Search - Mezzo</title>');
const soprano = app('<title>Search - Soprano</title>');
const neuters = app(stylesheet('/main.css?v=1'));
const suds = app('<title>Latest - Suds</title>');
const safetwitchShell = app('<title>SafeTwitch</title>')(200, '<div id="app"></div>');

const kind = (name, path, good, bad) => ({ name, path, good, bad });
/** Makes a page whose link depends on the request, as on a real listing. */
const linking = (page, link) => (request, response) => page(link(crc32(request.url)))(request, response);

/**
 * Each frontend that has two kinds of page needs an entry here for the second: its name, its paths, and such a page
 * working and failing. Its working instance in `FRONTENDS` then serves that page too.
 */
export const SECOND_KINDS = {
  redlib: kind('posts', /\/comments\//, redlib(), redlibError),
  eddrit: kind('posts', /\/comments\//, eddrit(200, '<div class="post-title">Otters</div>'), eddrit(429, 'Blocked')),
  nitter: kind('profiles', /^\/\w+$/, timeline, nitter(200, '<h2 class="timeline-none">None</h2>')),
  pinless: kind(
    'pins',
    /^\/pin\//,
    app('<title>Mugs - Pinless</title>')(200, '<div class="pin-container">\n<img src="/image?url=a" /></div>'),
    app('<title>Pinless</title>')(200, '<div class="pin-container">\n<div class="pin-info"></div></div>'),
  ),
  painterest: kind(
    'pins',
    /^\/pin\//,
    app('<title>Painterest</title>')(200, '<img src="/_/proxy?url=a"\n class="object-cover w-full" />'),
    reply(404, { detail: 'Pin not found: 1' }),
  ),
  mezzo: kind('gifs', /^\/view\//, mezzo(200, '<div class="view-page"><img></div>'), mezzo(502, 'Error')),
  soprano: kind('gifs', /^\/view\//, soprano(200, '<h1>Otter</h1><img alt="Otter">'), soprano(502, '<h1>502</h1>')),
  neuters: kind('articles', /-2026-/, neuters(200, '<p class="byline">Ann</p>'), neuters(401, '401 - External error')),
  suds: kind('articles', /^\/fact-check\//, suds(200, '<article id="article-content">No</article>'), suds(500, '500')),
  soundcloak: kind(
    'tracks',
    /^\/\w+\/[\w-]{5,}$/,
    soundcloak(200, '<audio id="track"></audio>'),
    reply(500, 'not found'),
  ),
  pixivfe: kind('artworks', /^\/artworks\//, pixivfe(200, '<div id="artwork-info">Otter</div>'), pixivfe(500, 'Error')),
  vixipy: kind('artworks', /^\/artworks\//, vixipy(200, '<div id="artwork-root">Otter</div>'), vixipy(500, 'Error')),
  skunkyart: kind('posts', /^\/post\//, skunkyart(200, '<figure><img></figure>'), skunkyart(502, 'DeviantArt error')),
  kittygram: kind(
    'profiles',
    /^\/\w+$/,
    kittygram(200, '<div class="user-posts"><img></div>'),
    kittygram(200, '<div class="item-card">\n<h3>No posts</h3></div>'),
  ),
  proxitok: kind(
    'videos',
    /\/video\//,
    proxitok(200, '<video controls></video>'),
    proxitok(200, '<p>HTTP Code: 403</p>'),
  ),
  priviblur: kind(
    'blogs',
    /^\/(?!tagged)/,
    priviblur(200, '<div class="post" data-post-id="1">Hi</div>'),
    priviblur(500, '<div id="priviblur-error">No</div>'),
  ),
  librarian: kind('videos', /^\/@/, librarian(200, '<p class="videoDesc__claimId">9</p>'), librarian(500, 'Error')),
  tent: kind(
    'releases',
    /^\/release/,
    tent(200, '<audio src="/audio.php?directory=a"></audio>'),
    tent(200, '<h1>No results.</h1>'),
  ),
};

/** By name: a working instance, then some that run but cannot serve. A pair is a page and its API host. */
export const FRONTENDS = {
  piped: [
    [pipedShell, streams],
    [pipedShell, reply(500, { error: 'Sign in' })],
    [pipedShell, reply(200, { title: 'Zoo', audioStreams: [], videoStreams: [] })],
  ],
  eddrit: [
    eddrit(200, '<div class="post-title">Otters</div>'),
    eddrit(429, 'Blocked'),
    eddrit(200, '<article>\n No posts :(\n</article>'),
  ],
  small: [
    small(200, '<article><p>Text</p></article>'),
    small(500, '<h1>500</h1>'),
    small(200, '<article>\n</article>'),
  ],
  wikimore: [
    wikimore(200, "<div class='mw-body-content mw-parser-output'>Text</div>"),
    wikimore(500, '<h1>Error</h1>'),
    wikimore(200, '<h1 class="title">Otter</h1>\n<div class="mw-body-content mw-parser-output"></div>'),
    wikimore(200, '<h1 class="title">Otter</h1>\n<div><p>Turn on scripts.</p></div>'),
  ],
  soundcloak: [
    soundcloak(200, '<a class="listing" href="/herons/low-tide">Rain</a>'),
    reply(500, 'invalid status'),
    soundcloak(200, '<span>Found 0 tracks</span>'),
  ],
  binternet: [
    binternet(200, "<a class='img-result' href='/image_proxy.php?url=a'></a>"),
    binternet(200, '<p>No results found.</p>'),
    binternet(200, "<div class='img-container'></div>"),
  ],
  pinless: [
    pinless(200, '<a href="/pin/1"><img src="/image?url=a" alt="Image" /></a>'),
    pinless(200, '<form></form>'),
    reply(502),
  ],
  painterest: [
    painterest(200, '<a href="/pin/1/"></a><img src="/_/proxy?url=a" alt="Pinner Avatar" />'),
    painterest(200, '<form></form>'),
    reply(500),
  ],
  pixivfe: [
    pixivfe(200, '<a href="/artworks/1">Otter</a>'),
    pixivfe(500, '<h1>Error</h1>'),
    pixivfe(200, '<div class="grid grid-cols-2 md:grid-cols-4 gap-6"></div>'),
  ],
  vixipy: [
    vixipy(200, '<a class="work" href="/artworks/1">Otter</a>'),
    vixipy(200, '<p><code>Timeout</code></p>\n<a href="/rankings" class="label-button">Noch einmal</a>'),
    vixipy(200, '<div class="artwork-container">\n</div>'),
  ],
  skunkyart: [
    skunkyart(200, '<a href="https://a.test/post/ann/1">Marsh</a><div class="content"></div>'),
    skunkyart(502, '<h3>DeviantArt error</h3>'),
    skunkyart(200, '<div class="content"></div>'),
  ],
  mezzo: [
    mezzo(
      200,
      '<div class="search-results" role="region"><a href="/view/a"><img src="/a.gif" loading="lazy"></a></div>',
    ),
    mezzo(200, '<div class="search-results" role="region">\n</div>'),
    mezzo(502, 'Error'),
  ],
  soprano: [
    soprano(200, '<div class="search list"><a href="/view/a"><img src="/proxy?url=a"></a></div>'),
    soprano(200, '<div class="search list"></div>'),
    soprano(403, '<h1>403</h1>'),
  ],
  neuters: [
    neuters(200, '<li><a href="/world/a-story-2026-03-14/">A story</a></li>'),
    neuters(401, '<h1>401 - External error</h1>'),
    neuters(200, '<p>No results found!</p>'),
  ],
  skyview: [app('<title>Skyview</title>')(200, '<skyview-app></skyview-app>'), reply(502)],
  suds: [
    suds(200, '<p><a href="/fact-check/a/">Read More</a></p>'),
    suds(500, '<h1>500</h1>'),
    suds(200, '<p><a href="feed/">RSS feed</a></p>\n<footer></footer>'),
    suds(200, '<p><a href="feed/">RSS feed</a></p>\n<a href="?pagenum=2">Next</a>'),
  ],
  teddit: [bare(200, '<div class="upvotes">4</div>'), bare(200, '<div class="reddit-error">403</div>')],
  whoogle: [
    byPath(
      { '/': app('<title>Whoogle Search</title>')(200, '<form><input type="password"></form>') },
      reply(200, { results: [{ href: 'https://a.test' }] }),
    ),
    reply(200, { results: [] }),
    reply(200, { results: [{ content: '', href: 'https://a.test/why' }] }),
  ],
  simplytranslate: [
    reply(200, { source_language: 'es', translated_text: 'hello' }),
    reply(200, { source_language: 'es', translated_text: '' }),
  ],
  tent: [
    tent(200, '<div class="results"><a href="artist.php?name=herons">Herons</a></div>'),
    tent(200, '<div class="results"><span>No results.</span></div>'),
  ],
  librarian: [
    librarian(200, '<div class="claimsGrid"><div class="thumbnailWrapper"><a href=/@Barn:4/radio:9></a></div></div>'),
    librarian(200, '<div class="claimsGrid">\n</div>'),
  ],
  proxigram: [proxigram(200, '<img src="/api/proxy?url=a">'), proxigram(500, '<h1>Something went wrong</h1>')],
  kittygram: [kittygram(200, '<div class="post-image"><img></div>'), kittygram(429, '<h1>Rate limited</h1>')],
  gothub: [gothub(200, '<h1>torvalds/linux</h1>'), gothub(500, '<h1>Error</h1>')],
  invidious: [player, invidious(500, '<p>Sign in</p>', '<title>Error - Invidious</title>')],
  redlib: [redlib(), redlibError, reply(200, redlibPage('<center>No posts were found.</center>'))],
  nitter: [
    tweet,
    nitter(429, '<div class="error-panel">No sessions</div>'),
    nitter(200, '<h2 class="timeline-none">None</h2>'),
  ],
  searxng: [reply(200, 'OK'), reply(502, 'Bad Gateway')],
  '4get': [reply(200, { status: 'ok', service: '4get', server: { version: 8 } }), reply(500, 'Fatal error')],
  librey: [
    librey(200, '<div class="text-result-container"><div class="text-result-wrapper">a</div></div>'),
    librey(200, '<div class="text-result-container"><p>No results</p></div>'),
    librey(200, '<form></form>\n<div class="next-page-button-wrapper"></div>'),
  ],
  lingva: [
    reply(200, { translation: 'hello' }),
    reply(500, { error: 'An error occurred' }),
    reply(200, { translation: '' }),
  ],
  mozhi: [
    reply(200, { 'translated-text': 'hello' }),
    reply(500, 'engine failed'),
    reply(200, { 'translated-text': '' }),
  ],
  scribe: [
    reply(200, html('', '<h1>An essay</h1><article><section>Text</section></article>')),
    reply(500, 'Something went wrong'),
  ],
  rimgo: [rimgo(200, '<h1>Album</h1>'), rimgo(429, '', '<title>Rate limited by Imgur - rimgo</title>')],
  wikiless: [
    reply(200, html('', '<div id="mw-content-text">Text</div>')),
    reply(500, 'INVALID_HTTP_RESPONSE'),
    bare(200, '<h1>The free encyclopedia asks: are you a person?</h1>', stylesheet('/wikipedia_styles_light.css')),
  ],
  breezewiki: [
    breezewiki(200, '<div id="mw-content-text"><div class="mw-parser-output">A mob</div></div>'),
    breezewiki(200, '<div id="mw-content-text"></div>'),
    reply(503, 'Fandom refuses', { 'retry-after': '30' }),
  ],
  anonymousoverflow: [
    byPath({ '/version': reply(200, '1.14.0') }, overflow(200, '<h1>Q</h1>', stylesheet('/static/question.css'))),
    overflow(500, '<div class="error">No</div>'),
    overflow(200, '<h1></h1><div class="card-body"></div>', stylesheet('/static/question.css')),
  ],
  libremdb: [libremdb(200, '<h1>The Matrix</h1>'), libremdb(500, '<h1>Sorry</h1>')],
  quetre: [
    quetre(200, '<section class="answer__text text">Quickly</section>'),
    quetre(503, '<p class="error__code">503</p>'),
    quetre(200, '<div class="answers-box__list"></div>'),
  ],
  dumb: [
    dumb(200, '<div id="lyrics"><span>La la</span></div>'),
    dumb(200, '<div id="error">500</div>'),
    dumb(200, '<div id="lyrics"> </div>'),
  ],
  intellectual: [
    intellectual(200, '<div class="song-lyrics">La</div>'),
    intellectual(500, '', stylesheet('/style/error.css')),
    intellectual(200, '<div class="song-lyrics"><p>This song has no lyrics.</p></div>'),
  ],
  proxitok: [
    linking(
      (link) => proxitok(200, link),
      (number) => `<a href="https://a.test/@ann/video/${number}">Share</a>`,
    ),
    proxitok(200, '<p>HTTP Code: 200</p>'),
    proxitok(200, '<p class="title">No items sent by TikTok!</p>'),
  ],
  priviblur: [
    linking(
      (link) => priviblur(200, `<div class="post" data-post-id="1">${link}</div>`),
      (number) => `<a href="/ann/7000${number}">Notes</a>`,
    ),
    priviblur(429, '<div id="priviblur-error">No</div>'),
    priviblur(200, '<div class="blog-posts" id="m"></div>'),
  ],
  safetwitch: [
    [safetwitchShell, reply(200, { status: 'ok', data: [{ name: 'Chess' }] })],
    [safetwitchShell, reply(502)],
    [safetwitchShell, reply(200, { status: 'ok', data: null })],
  ],
  biblioreads: [
    byPath(
      { '/api/book-scraper': reply(504, { title: '' }), '/api/book-scraper-new': reply(200, { title: 'A book' }) },
      shell,
    ),
    byPath({ '/api/book-scraper': reply(504, { title: '' }) }, shell),
  ],
};

for (const [type, { path, good }] of Object.entries(SECOND_KINDS))
  FRONTENDS[type][0] = byPattern(path, good, FRONTENDS[type][0]);
for (const table of [FRONTENDS, SECOND_KINDS]) table.shitter = table.nitter;
