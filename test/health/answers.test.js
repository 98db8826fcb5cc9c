import https from 'node:https';
import net from 'node:net';
import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Scanner } from '../../src/health/probe/page.js';
import { className } from '../../src/site-kit/markers.js';
import { selfSigned } from '../support/certificate.js';
import { probeOnce } from '../support/local.js';
import { html, parked, redlib, redlibPage, redlibPost } from '../support/pages.js';
import { byPath, byPattern, freePort, hang, listening, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

const GOOD = redlibPage(redlibPost());
const GZIP = { 'content-encoding': 'gzip' };

function endless(_, response) {
  const pour = () => {
    while (response.write('<p>more</p>'.repeat(1000)));
  };
  response.on('drain', pour);
  pour();
}

test.each([
  ['parked domain', parked],
  ['parked domain', reply(200, html('', 'Related searches'), { 'x-adblock-key': 'abc' })],
  ['parked domain', reply(200, '<html data-adblockkey="abc"><body>Related searches</body></html>')],
  ['parked domain', reply(200, '<script>var sedoParkingUrl = "a"</script>')],
  ['parked domain', reply(302, '', { location: 'http://ww25.lapsed.test/' })],
  ['parked domain', reply(200, html('<title>This domain name is for sale</title>', '<p>Call us.</p>'))],
  ['parked domain', reply(200, html('', '<h1>This Domain Is For Sale</h1><form></form>'))],
  ['parked domain', reply(200, html('', '<h2><span>lapsed.test may be for sale</span></h2>'))],
  ['parked domain', reply(200, html('', '<h1>Buy this domain</h1>'))],
  ['parked domain', reply(200, html('<script>var next = "/r/popular?tr_uuid=1&"; location.replace(next)</script>'))],
  ['empty page', reply(200, ' \n')],
  ['empty page', reply(204)],
  ['empty page', reply(200, html('<title>Redlib</title>'))],
  ['placeholder', reply(200, html('<title>Welcome to nginx!</title>', 'It works'))],
  ['forwards elsewhere, to other.test', reply(301, '', { location: 'https://other.test/r/popular' })],
  [
    'forwards elsewhere, to other.test',
    reply(200, html('<meta http-equiv="refresh" content="0; url=https://other.test/">')),
  ],
  ['forwards elsewhere, to other.test', reply(200, '<script>location.replace("https://other.test/")</script>')],
  ['forwards elsewhere, to 127.0.0.1:1', reply(302, '', { location: 'http://127.0.0.1:1/r/popular' })],
  ['drops the path', byPath({ '/': reply(200, GOOD) }, reply(302, '', { location: '/' }))],
  ['drops the path', byPath({ '/home': reply(200, GOOD) }, reply(302, '', { location: '/home' }))],
  ['redirect loop', (request, response) => reply(302, '', { location: request.url })(request, response)],
  ['redirect loop', (request, response) => reply(302, '', { location: `${request.url}/a` })(request, response)],
  ['HTTP 429: rate limited', reply(429)],
  ['HTTP 502 Bad Gateway', reply(502, 'not gzip', GZIP)],
  ['wrongly compressed', reply(200, GOOD, GZIP)],
  ['wrongly compressed', reply(200, gzipSync(GOOD).subarray(0, 60), GZIP)],
  ['wrongly compressed', reply(200, gzipSync(GOOD))],
  ['wrongly compressed', reply(200, GOOD, { 'content-encoding': 'zstd' })],
  ['oversized', endless],
  ['oversized', reply(200, gzipSync(Buffer.alloc(50 * 2 ** 20, 'a')), GZIP)],
  ['connection closed early', (request) => request.socket.destroy()],
  ['not a valid HTTP answer', (request) => request.socket.end('SSH-2.0-OpenSSH\r\n')],
])('down: %s (%#)', async (reason, handler) => {
  const site = await serve(handler);
  for (const type of ['redlib', 'homemade']) {
    const member = await probeOnce(listed(type, [site], { test_url: '/r/popular' }));
    expect(member).toMatchObject({ status: 'down', reason: expect.stringContaining(reason) });
  }
});

test.each([
  ['gzip', reply(200, gzipSync(GOOD), GZIP)],
  ['deflate', reply(200, deflateSync(GOOD), { 'content-encoding': 'deflate' })],
  ['content far down a long page', reply(200, redlibPage('<p>é</p>'.repeat(200_000) + redlibPost()))],
  ['minified markup', reply(200, '<a id=redlib></a><div class=post>Otters</div>')],
  ['a tidying redirect', byPath({ '/r/popular': reply(301, '', { location: '/r/Popular/' }) }, reply(200, GOOD))],
])('up: %s', async (_, handler) => {
  expect((await probeOnce(listed('redlib', [await serve(handler)]))).status).toBe('up');
});

test.each([
  ['redlib', '<a id="redlib"></a><article>In a new look</article>', 'unverified'],
  ['wikiless', '<div id="mw-content-text">An article</div>', 'up'],
  ['homemade', '<a href="/">Home</a><a href="/posts">Posts</a><a href="/about">About</a>', 'up'],
])('a %s page with a post about a domain for sale is not parked', async (type, body, status) => {
  const site = await serve(reply(200, html('<title>My domain is for sale</title>', `<h1>Buy this domain</h1>${body}`)));
  expect((await probeOnce(listed(type, [site]))).status).toBe(status);
});

test('a redirect that loses the query drops the path', async () => {
  const site = await serve((request, response) =>
    (request.url.includes('?') ? reply(302, '', { location: '/search' }) : reply(200, GOOD))(request, response),
  );
  expect((await probeOnce(listed('homemade', [site], { test_url: '/search?q=ant' }))).reason).toContain(
    'drops the path',
  );
});

test('an instance under a base path is probed there, and its robots.txt at the root', async () => {
  const site = await serve(byPattern(/^\/reddit\/r\//, redlib(), reply(404)));
  expect((await probeOnce({ type: 'redlib', instances: [`${site.url}/reddit/`] })).status).toBe('up');
  expect(site.paths()).toEqual([
    '/robots.txt',
    '/reddit/r/popular',
    expect.stringMatching(/^\/reddit\/r\/\w+\/comments\//),
    '/reddit/info.json',
    '/reddit/r/privacy.rss',
  ]);
});

test('the deadline covers the whole answer', async () => {
  const drips = (_, response) => {
    const timer = setInterval(() => response.write(GOOD), 20);
    response.on('close', () => clearInterval(timer));
  };
  const stallsTls = `https://127.0.0.1:${await listening(net.createServer())}`;
  for (const url of [(await serve(hang)).url, (await serve(drips)).url, stallsTls]) {
    const member = await probeOnce({ type: 'redlib', instances: [url] }, { timeoutMs: 300 });
    expect(member).toMatchObject({ status: 'down', reason: expect.stringMatching(/^timeout/) });
  }
});

test('failures below HTTP are named', async (context) => {
  const reasonAt = async (url) => (await probeOnce({ type: 'redlib', instances: [url] })).reason;
  expect(await reasonAt('https://nowhere.test')).toBe('DNS: no such host');
  expect(await reasonAt(`http://127.0.0.1:${await freePort()}`)).toBe('connection refused');
  expect(await reasonAt(`https://${(await serve(redlib())).host}`)).toBe('TLS: the handshake failed');
  const port = await listening(https.createServer(selfSigned(context), redlib()));
  expect(await reasonAt(`https://127.0.0.1:${port}`)).toBe('TLS: the certificate is not trusted');
});

test('a marker is seen wherever it lies and however the body is cut', () => {
  const marker = className('post');
  fc.assert(
    fc.property(
      fc.integer({ min: 32_000, max: 33_500 }),
      fc.integer({ min: 20, max: 40_000 }),
      (padding, chunkSize) => {
        const body = Buffer.from(`${'x'.repeat(padding)}<div class="é post">${'y'.repeat(5000)}`);
        const scanner = new Scanner([marker]);
        for (let start = 0; start < body.length; start += chunkSize)
          scanner.take(body.subarray(start, start + chunkSize));
        expect(scanner.finish().markers.has(marker)).toBe(true);
      },
    ),
  );
});
