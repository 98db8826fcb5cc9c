import { expect, onTestFinished, test, vi } from 'vitest';
import { nitter } from '../support/frontends.js';
import { checking, probeOnce, rounds } from '../support/local.js';
import { anubis, anubisPage, feed, feedOf, html, redlib, redlibPage, redlibPost } from '../support/pages.js';
import { byPath, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

const VIA = { via: 'HTTP/1.1 go-away@v0.7.0' };
const goAwayFooter = '<a href="https://git.gammaspectra.live/git/go-away">go-away</a>';

const SETS_COOKIE = '<script>document.cookie = "ok=1"; location.reload()</script>';

const WALLS = [
  ['challenged by Anubis', anubis()],
  ['challenged by Anubis', reply(403, anubisPage(true))],
  ['challenged by Anubis', reply(200, anubisPage(true, '<meta http-equiv="refresh" content="1; url=/pass">'))],
  ['challenged by Anubis', reply(307, '', { location: '/.within.website/?redir=/r/popular' })],
  ['challenged by Anubis', reply(307, '', { location: 'https://gate.test/.within.website/?redir=x' })],
  ['refused by Anubis', anubis(false)],
  ['refused by Anubis', reply(200, html('', '<img src="/.within.website/x/cmd/anubis/static/img/sad.webp">'))],
  ['challenged by go-away', reply(418, html('', goAwayFooter), VIA)],
  ['challenged by go-away', reply(200, '', { refresh: '0; url=/verify?__goaway_challenge=refresh' })],
  [
    'challenged by go-away',
    reply(200, html('<meta http-equiv="refresh" content="0; url=/v?__goaway_challenge=meta">')),
  ],
  [
    'challenged by go-away',
    reply(307, '', { location: '/r/popular?__goaway_challenge=cookie', 'set-cookie': '.go-away-a=1' }),
  ],
  ['refused by go-away', reply(403, html('', 'access denied: denied by administrative rule 1'))],
  ['refused by go-away', reply(403, 'access blocked: blocked by administrative rule 1')],
  ['refused by go-away', reply(403, '', VIA)],
  ['challenged by Cloudflare', reply(403, 'Attendez', { 'cf-mitigated': 'challenge' })],
  ['challenged by Cloudflare', reply(503, html('', '<script>window._cf_chl_opt={}</script>'))],
  ['refused by Cloudflare', reply(403, html('', '<div id="cf-error-details">Blocked</div>'))],
  ['refused by Cloudflare', reply(429, 'error code: 1015')],
  [
    'challenged by DDoS-Guard',
    reply(403, html('<script src="/.well-known/ddos-guard/js-challenge/index.js"></script>'), { server: 'ddos-guard' }),
  ],
  ['challenged by BasedFlare', reply(302, '', { location: '/.basedflare/bot-check?/r/popular' })],
  ['challenged by BasedFlare', reply(403, '<script src="/.basedflare/js/ch.js"></script><body data-pow="1">')],
  ['challenged by Gandalf', reply(200, html('<title>Gandalf</title>', 'Wait'))],
  ['challenged by Gandalf', reply(307, '', { location: '/.gandalf/check?to=/r/popular' })],
  ...[
    reply(503, html('<title>Verifying your browser | Nitter</title>', SETS_COOKIE)),
    reply(403, html('<title>Checking your browser</title>', '<p>This takes a second.</p>')),
    reply(200, html('<title>Please wait…</title>', SETS_COOKIE)),
    reply(
      200,
      html('<title>Auth with CAPTCHA</title>', '<form method="post"><img src="/c.png"><input name="a"></form>'),
    ),
    reply(200, html('', '<h1>Are you a robot?</h1><script src="/pow.js"></script>')),
    reply(200, html('<title>Attendez</title><meta http-equiv="refresh" content="0; url=/antibot/captcha">')),
    reply(403, 'Un momento', { refresh: '1; url=/__shield/v/abc' }),
    reply(302, '', { location: '/challenge?next=/r/popular' }),
  ].map((wall) => ['challenged by a bot check of its own', wall]),
];

test.each(WALLS)('%s (%#), and the challenge is left alone', async (reason, wall) => {
  const site = await serve(wall);
  expect(await probeOnce(listed('redlib', [site]))).toMatchObject({ status: 'guarded', vouched: false, reason });
  const post = expect.stringMatching(/^\/r\/\w+\/comments\/[\w/]+$/);
  expect(site.paths()).toEqual(['/robots.txt', '/r/popular', post, '/healthz/reddit', '/info.json', '/r/privacy.rss']);
  expect(site.requests.filter(({ headers }) => headers.cookie)).toEqual([]);
});

test.each([
  ['searxng', '/', byPath({ '/healthz': reply(200, 'OK') }, reply(429, 'Too Many Requests')), true],
  [
    '4get',
    '/',
    byPath({ '/ami4get': reply(200, { service: '4get' }) }, reply(200, '<div class="captcha-wrapper">')),
    true,
  ],
  ['pixivfe', undefined, reply(403, { reason: 'Blocked by Accept-Language header' }), false],
  ['breezewiki', undefined, reply(200, '<div id="captcha-area"></div>'), false],
  ['anonymousoverflow', undefined, reply(429, 'You have exceeded the request limit'), false],
])("%s's own limiter is a wall", async (type, test_url, handler, vouched) => {
  const member = await probeOnce(listed(type, [await serve(handler)], { test_url }));
  expect(member).toMatchObject({ status: 'guarded', vouched, reason: expect.stringContaining('its own limiter') });
});

test.each([
  ['redlib', '/info.json', redlib(), { status: 'guarded', vouched: true, weight: 0.2 }],
  ['redlib', '/info.json', reply(502), { status: 'down', reason: expect.stringContaining('dead behind its bot wall') }],
  ['redlib', '/info.json', reply(404), { status: 'guarded', vouched: false }],
  ['redlib', '/info.json', reply(503, '', { 'cf-mitigated': 'challenge' }), { status: 'guarded', vouched: false }],
  ['redlib', '/info.json', (request) => request.socket.destroy(), { status: 'guarded', vouched: false }],
  ['nitter', '/.health', reply(200, { sessions: { total: 4, limited: 1 } }), { vouched: true, weight: 0.2 }],
  ['nitter', '/jack/rss', feed, { vouched: true, weight: 1 }],
  ['nitter', '/jack/rss', feedOf(''), { vouched: false }],
  ['redlib', '/r/privacy.rss', feed, { vouched: true, weight: 1 }],
  ['invidious', '/api/v1/videos/jNQXAC9IVRw', reply(200, { videoId: 'a' }), { vouched: true, weight: 1 }],
  ['nitter', '/.health', reply(200, { sessions: { total: 4, limited: 4 } }), { status: 'down' }],
  ['anonymousoverflow', '/healthz', reply(200, '[]'), { vouched: true, weight: 1 }],
  ['anonymousoverflow', '/healthz', reply(503, '[]'), { status: 'guarded', vouched: false }],
  [
    'invidious',
    '/api/v1/stats',
    reply(200, { name: 'invidious', playback: { successfulRequests: 2, ratio: 0 } }),
    { weight: 0.2 },
  ],
  ['nitter', '/.health', reply(200, { sessions: { limited: 0, total: 0 } }), { status: 'down' }],
  [
    'invidious',
    '/api/v1/stats',
    reply(200, { software: { name: 'invidious' }, playback: {} }),
    { vouched: true, weight: 0.2 },
  ],
  [
    'invidious',
    '/api/v1/stats',
    reply(200, {
      software: { name: 'invidious' },
      playback: { totalRequests: 40, successfulRequests: 38, ratio: 0.95 },
    }),
    { vouched: true, weight: 1 },
  ],
  [
    'invidious',
    '/api/v1/stats',
    reply(200, { software: { name: 'invidious' }, playback: { totalRequests: 40, successfulRequests: 0 } }),
    { status: 'guarded', vouched: true, weight: 0.2 },
  ],
])("behind a wall, %s's %s decides (%#)", async (type, path, status, expected) => {
  expect(await probeOnce(listed(type, [await serve(byPath({ [path]: status }, anubis()))]))).toMatchObject(expected);
});

test.each([
  ['<div class="turnstile-panel"><div class="cf-turnstile"></div></div>', 'guarded', 'challenged by Turnstile'],
  ['<form><div class="cf-turnstile"></div></form>', 'down', 'HTTP 429: rate limited'],
])("teapawt's gate is a wall, though it wears the app's head (%#)", async (body, status, reason) => {
  const site = await serve(nitter(429, body));
  expect(await probeOnce(listed('nitter', [site]))).toMatchObject({ status, reason });
});

test('behind a wall, a feed earns full weight until it is next asked for, two hours later', async () => {
  onTestFinished(() => vi.useRealTimers());
  const withFeed = (handler) => byPath({ '/r/privacy.rss': handler }, redlib(anubis()));
  const site = await serve(withFeed(feed));
  const { round } = checking([listed('redlib', [site])]);
  await rounds(round, 1);
  site.handler = withFeed(reply(429));
  expect((await rounds(round, 24)).map(({ weight }) => weight)).toEqual([...Array(23).fill(1), 0.2]);
});

test.each([
  ["Anubis's own fault", reply(500, anubisPage(false)), 'HTTP 500'],
  ['a dead app behind go-away', reply(502, html('', goAwayFooter), VIA), 'HTTP 502'],
  [
    'a dead origin behind Cloudflare',
    reply(521, html('', '<div id="cf-error-details"></div>')),
    'behind Cloudflare is down',
  ],
  [
    'a maintenance page',
    reply(503, html('<title>Please wait</title><meta http-equiv="refresh" content="30">')),
    'HTTP 503',
  ],
  ["a proxy's error page", reply(502, html('<title>Security check</title>', SETS_COOKIE)), 'HTTP 502'],
  ['a redirect to a captcha elsewhere', reply(302, '', { location: 'https://ads.test/captcha' }), 'forwards elsewhere'],
  ["DDoS-Guard's header alone", reply(403, 'No', { server: 'ddos-guard' }), 'HTTP 403'],
])('%s is no challenge', async (_, handler, reason) => {
  expect(await probeOnce(listed('redlib', [await serve(handler)]))).toMatchObject({
    status: 'down',
    reason: expect.stringContaining(reason),
  });
});

const TALK = `Making sure you're not a bot! &lt;script id="anubis_challenge"&gt; _cf_chl_opt __goaway_challenge=x error code: 1020
  denied by administrative rule /ddos-guard/js-challenge/ data-pow= id="git_commit" sedoParkingUrl data-adblockkey=
  <a href="https://a.test/.within.website/x/cmd/anubis/">this</a> ${goAwayFooter}`;
const PASSED = `<script src="/cdn-cgi/challenge-platform/a.js"></script><script src="/.basedflare/js/auto.min.js"></script>`;

test.each(['redlib', 'homemade'])('a %s page that talks about walls, or came through one, is up', async (type) => {
  const site = await serve(reply(200, redlibPage(redlibPost(TALK) + PASSED), { ...VIA, server: 'cloudflare' }));
  expect((await probeOnce(listed(type, [site]))).status).toBe('up');
});

test.each([
  ['redlib', `<a id="redlib"></a>${redlibPost()}`],
  ['wikiless', '<div id="mw-content-text">A test to tell people from programs.</div>'],
  ['homemade', '<a href="/">Home</a><a href="/posts">Posts</a><a href="/about">About</a><p>An essay.</p>'],
])('a real page on %s is up, though it has the title and the script of a challenge', async (type, body) => {
  const site = await serve(reply(200, html('<title>CAPTCHA: checking your browser</title>', body + SETS_COOKIE)));
  expect((await probeOnce(listed(type, [site]))).status).toBe('up');
});

test("a wall that wears the app's head is still a wall", async () => {
  const site = await serve(
    reply(200, anubisPage(true, '<meta property="og:site_name" content="libremdb"><title>The Matrix</title>')),
  );
  expect((await probeOnce(listed('libremdb', [site], { search_string: 'The Matrix' }))).status).toBe('guarded');
});
