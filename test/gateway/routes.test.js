import { once } from 'node:events';
import net from 'node:net';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../support/fast.js';
import { startGateway } from '../support/gateway.js';
import { FRONTEND_NAMES, hostileText } from '../support/hostile.js';
import { invented } from '../support/services.js';

const CURRENT =
  'redlib invidious nitter searxng 4get librey wikiless scribe rimgo breezewiki libremdb lingva simplytranslate proxigram';
const start = (settings, services = CURRENT.split(' ').map((type) => invented(type))) =>
  startGateway(services, { TEST: 1, ...settings });
const BROWSER = { headers: { accept: 'text/html' } };

test('the link shapes that clients of Farside send are accepted', async () => {
  const gateway = await start();
  const shapes = `
    /libreddit                                        redlib /
    /REDLIB/r/A%2Fb/%3Fx%23y?q=100%&q=a+b             redlib /r/A%2Fb/%3Fx%23y?q=100%&q=a+b
    /libreddit/img/a.png                              redlib /img/a.png
    /reddit.com/r/a                                   redlib /r/a
    /wikiless/w/index.php?title=Otter?lang=de         wikiless /w/index.php?title=Otter?lang=de
    /wikiless/Otter                                   wikiless /Otter
    /wikipedia.org/wiki/Otter                         wikiless /wiki/Otter?lang=en
    /scribe/@ann/post                                 scribe /@ann/post
    /whoogle/search?q=a&preferences=x                 searxng /search?q=a
    /searx/search?q=a                                 searxng /search?q=a
    /searxng?q=a                                      searxng /?q=a
    /4get/web?s=a&scraper=google                      4get /web?s=a&scraper=google
    /librey/search.php?q=a                            librey /search.php?q=a
    /lingva/null/null/hola                            lingva /null/null/hola
    /simplytranslate/?engine=google&text=hola         simplytranslate /?engine=google&text=hola
    /bibliogram/u/ann                                 proxigram /ann
    /breezewiki/moss/wiki/St._Fern_Jr.                breezewiki /moss/wiki/St._Fern_Jr.
    /https://moss.fandom.com                          breezewiki /moss
    /youtube.com/watch?v=abc                          invidious /watch?v=abc
    /invidious/abc                                    invidious /abc
    /invidious/watch?v=abc?local=0                    invidious /watch?v=abc?local=0
    /m.imdb.com/title/tt1                             libremdb /title/tt1
    /nitter//ann/status/1                             nitter /ann/status/1
    //nitter/ann                                      nitter /ann
    /nitter/search?&q=a                               nitter /search?&q=a
    /https://i.imgur.com//abc.png                     rimgo /abc.png
    /https:/x.com/ann                                 nitter /ann
    /https%3A%2F%2Fx.com%2Fann                        nitter /ann
    /go?url=+https%3A%2F%2Fde.wikipedia.org%2Fwiki%2FC%252B%23Name+   wikiless /wiki/C%2B?lang=de#Name
    /go?url=https://youtube.com/watch?v=abc&t=5       invidious /watch?v=abc&t=5
    /go?url=https://en.wikipedia.org/wiki/C++         wikiless /wiki/C++?lang=en
    /go?url=redlib%2Fr%2Fcaf%C3%A9                    redlib /r/caf%C3%A9
    http://gateway.test/redlib/r/a                    redlib /r/a`;
  for (const [path, type, target] of shapes
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ +/))) {
    const { status, location } = await gateway.get(path, { headers: { host: 'old.gateway.test' } });
    expect([path, status, location]).toEqual([path, 302, `https://${type}0.test${target}`]);
  }
});

test('a redirect is private, uncached, open to scripts, and keeps a POST', async () => {
  const gateway = await start();
  const headers = { 'cache-control': 'no-store', 'referrer-policy': 'no-referrer', 'access-control-allow-origin': '*' };
  expect(await gateway.get('/redlib', { method: 'HEAD' })).toMatchObject({ status: 302, headers });
  for (const path of ['/searxng/search', '/_/whoogle/search']) {
    expect(await gateway.get(path, { method: 'POST', body: 'q=a' })).toMatchObject({
      status: 307,
      location: 'https://searxng0.test/search',
    });
  }
  const asking = { 'access-control-request-method': 'POST', 'access-control-request-headers': 'content-type,x-client' };
  expect(await gateway.get('/invidious/api/v1/search', { method: 'OPTIONS', headers: asking })).toMatchObject({
    status: 204,
    headers: { 'access-control-allow-origin': '*', 'access-control-allow-headers': 'content-type, x-client' },
  });
});

test('a refusal explains itself to browsers, programs and terminals', async () => {
  const gateway = await start({}, [invented('invidious'), invented('libremdb'), invented('redlib', 0)]);
  const mistyped = await gateway.get('/invidous/watch?v=a', BROWSER);
  expect([mistyped.status, mistyped.text]).toEqual([404, expect.stringContaining('href="/invidious/watch?v=a"')]);
  const unshowable = await gateway.get('/https://me:pw@www.imdb.com/chart/top/', BROWSER);
  expect([unshowable.status, unshowable.text]).toEqual([
    404,
    expect.stringContaining('href="https://www.imdb.com/chart/top/"'),
  ]);
  const empty = await gateway.get('/redlib/r/a', BROWSER);
  expect([empty.status, empty.text]).toEqual([
    503,
    expect.stringContaining('href="https://www.reddit.com/r/a#nearside-original"'),
  ]);
  expect(await gateway.json('/netflix.com/title/1', { headers: { accept: 'application/json' } })).toMatchObject({
    error: 'unsupported-link',
    original: 'https://netflix.com/title/1',
  });
  expect(await gateway.get('/invidious/api/v1/auth/feed')).toMatchObject({
    status: 403,
    text: expect.stringContaining('token'),
  });
  expect(await gateway.get('/~v1~nonsense/invidious')).toMatchObject({
    status: 400,
    text: expect.stringContaining('"nonsense"'),
  });
  for (const path of ['/nitter/ann', '/go', '/_/', '/api/v2', '/constructor', '/@cached/youtube.com/']) {
    expect([path, (await gateway.get(path)).status]).toEqual([path, 404]);
  }
});

test('/state and the API describe the instances', async () => {
  const gateway = await start({}, [
    { type: 'piped', fallback: 'spare.test', instances: ['https://a.test|https://api.test'], tor: ['b.onion'] },
  ]);
  for (const path of ['/state', '/state/']) {
    expect(await gateway.json(path)).toEqual([
      { type: 'piped', fallback: 'https://spare.test', instances: ['https://a.test'] },
    ]);
  }
  expect(await gateway.instances()).toMatchObject([
    { url: 'https://a.test', status: 'up', vouched: false, tags: [], latency_ms: null, uptime: null, checked_at: null },
    { url: 'http://b.onion', tags: ['tor'] },
  ]);
  expect(await gateway.json('/api/v1/resolve?url=https%3A%2F%2Fyoutube.com%2F%40a%2Fvideos')).toMatchObject({
    url: 'https://a.test/@a',
    service: 'piped',
    site: 'YouTube',
    paths: { invidious: '/@a/videos', piped: '/@a' },
  });
  expect(await gateway.get('/api/v1/resolve')).toMatchObject({
    status: 400,
    text: expect.stringContaining('"detail"'),
  });
});

test("Fastside's API is answered in its own shape", async () => {
  const tags = { 'b.test': ['cloudflare'], 'd.test': ['walled'] };
  const gateway = await start({}, [
    { type: 'redlib', instances: ['a.test', 'b.test', 'c.onion', 'd.test'], tags },
    { type: 'nitter', fallback: 'spare.test' },
  ]);
  const post = async (body) => {
    const { status, text } = await gateway.get('/api/v1/redirect', {
      method: 'POST',
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    return { status, ...JSON.parse(text) };
  };
  const config = { required_tags: ['clearnet', 'https', 'ipv4'], forbidden_tags: ['cloudflare', 'antibot'] };
  expect(await post({ url: 'redlib/r/a', config })).toEqual({
    status: 200,
    url: 'https://a.test/r/a',
    is_fallback: false,
  });
  expect((await post({ url: 'redlib', config: { preferred_instances: ['b.test'] } })).url).toBe('https://b.test/');
  expect((await post({ url: 'https://redd.it/a', config: { required_tags: ['tor'] } })).url).toBe(
    'http://c.onion/comments/a',
  );
  expect(await post({ url: 'https://x.com/ann' })).toEqual({
    status: 200,
    url: 'https://spare.test/ann',
    is_fallback: true,
  });
  expect(await post({ url: 'nosuch/a' })).toMatchObject({ status: 404, detail: expect.stringContaining('nosuch') });
  for (const body of ['{', '', { url: 1 }, { url: 'redlib', config: { select_method: 'x' } }])
    expect((await post(body)).status).toBe(400);
  expect((await post({ url: 'a'.repeat(70_000) })).status).toBe(413);
});

test('<service>.<our host> works when PUBLIC_URL is set, and any other host is served normally', async () => {
  const gateway = await start({ PUBLIC_URL: 'https://near.test' });
  const on = (host, path, accept = '*/*') => gateway.get(path, { headers: { host, accept } });
  expect((await on('Invidious.near.test:443', '/watch?v=a')).location).toBe('https://invidious0.test/watch?v=a');
  expect((await on('libreddit.near.test', '/')).location).toBe('https://redlib0.test/');
  expect((await on('nitter.near.test', '/metrics')).location).toBe('https://nitter0.test/metrics');
  for (const host of ['old.near.test', 'nitter.other.test', 'near.test'])
    expect((await on(host, '/redlib/r/a')).location).toBe('https://redlib0.test/r/a');
  const { text } = await on('invidious.near.test', '/api/v1/auth/feed', 'text/html');
  expect(text).toContain('href="https://near.test/configure"');
  expect((await on('invidious.near.test', /\/assets\/\w+-style\.css/.exec(text)[0])).status).toBe(200);
});

test('the status page is compressed, can be revalidated, and filters without JavaScript', async () => {
  const gateway = await start({}, [invented('redlib', 250), invented('nitter', 250)]);
  const { bytes, headers } = await gateway.get('/', { headers: { 'accept-encoding': 'gzip' } });
  expect(String(gunzipSync(bytes))).toContain('250 working');
  const pages = await Promise.all([1, 2, 3].map((page) => gateway.get(`/?site=x-twitter&page=${page}`)));
  expect(new Set(pages.flatMap(({ text }) => text.match(/nitter\d+\.test/g))).size).toBe(250);
  expect((await gateway.get('/', { headers: { 'if-none-match': headers.etag } })).status).toBe(304);
  expect((await gateway.get('/?filter=Redlib17.')).text.match(/https:\/\/\w+\.test/g)).toEqual([
    'https://redlib17.test',
  ]);
});

test('a small gateway names its instances on its home page', async () => {
  const gateway = await start({}, [invented('redlib', 50)]);
  expect(new Set((await gateway.get('/')).text.match(/redlib\d+\.test/g)).size).toBe(50);
});

test('no page grows with the number of instances', async () => {
  const [few, many] = await Promise.all([200, 2000].map((count) => start({}, [invented('redlib', count)])));
  for (const path of ['/', '/?site=reddit', '/configure', '/configure?site=reddit', '/_/redlib/r/a']) {
    const [small, large] = [await few.get(path), await many.get(path)];
    expect(large.bytes.length / small.bytes.length, path).toBeLessThan(1.05);
  }
});

test('metrics count by service and outcome, and know nothing of visitors', async () => {
  const gateway = await start({}, [
    invented('redlib', 2),
    { type: 'nitter', fallback: 'spare.test' },
    { type: 'rimgo' },
  ]);
  for (const path of ['/redlib/secret', '/redd.it/secret', '/nitter', '/rimgo', '/secret']) await gateway.get(path);
  const { text } = await gateway.get('/metrics');
  expect(text.match(/^nearside_redirects_total.*/gm)).toEqual([
    'nearside_redirects_total{service="redlib",outcome="healthy"} 2',
    'nearside_redirects_total{service="nitter",outcome="fallback"} 1',
    'nearside_redirects_total{service="rimgo",outcome="unavailable"} 1',
    'nearside_redirects_total{service="none",outcome="refused"} 1',
  ]);
  expect(text).toContain('nearside_instances{service="redlib",status="up"} 2');
  expect(text + gateway.output).not.toContain('secret');
});

test('a target past 16 KiB is refused', async () => {
  const gateway = await start();
  const statusAt = async (length) =>
    (await gateway.get('/redlib/'.padEnd(length, 'a'), { maxHeaderSize: 65_536 })).status;
  expect([await statusAt(16_384), await statusAt(16_385), await statusAt(40_000)]).toEqual([302, 414, 431]);
});

test('clients that send nothing, or too slowly, are cut off', async () => {
  const { port } = await start();
  const openings = [
    '',
    'GET /redlib HTTP/1.1\r\nHost: a\r\n',
    'POST /configure HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n',
  ];
  const answers = openings.map(async (opening) => {
    const socket = net.connect(port, '127.0.0.1');
    socket.write(opening);
    return (await socket.toArray()).join('');
  });
  for (const answer of await Promise.all(answers)) expect(answer).toMatch(/^HTTP\/1.1 408/);
});

test('no request causes a 5xx, a redirect off the catalog, or markup in a page', async () => {
  const gateway = await start(
    {},
    FRONTEND_NAMES.map((type) => invented(type, 1, { tor: [`${type}0.onion`] })),
  );
  const header = fc.tuple(
    fc.constantFrom(
      'Cookie: nearside=',
      'Host: ',
      'X-Forwarded-For: ',
      'Origin: ',
      'Content-Type: ',
      'Content-Encoding: ',
    ),
    hostileText,
  );
  const route = fc.constantFrom(
    '/',
    '/',
    '/',
    '/_/',
    '/go?url=',
    '/@cached/',
    '/configure?',
    '/setup?',
    '/go?text=',
    '/?filter=',
    '/?site=',
    '/configure?filter=',
    '/https://farside.link/',
    '/https://redlib0.test/',
    '/api/v1/redirect?',
    '/assets/',
    '',
    'http://',
  );
  const statuses = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('GET', 'GET', 'POST', 'HEAD', 'OPTIONS', 'PUT'),
      route,
      hostileText,
      header,
      async (method, prefix, text, extra) => {
        const socket = net.connect(gateway.port, '127.0.0.1');
        const headers = [
          extra.join(''),
          'Host: a',
          'Accept: text/html',
          'Connection: close',
          `Content-Length: ${Buffer.byteLength(text)}`,
        ];
        socket.write(`${method} ${prefix}${text} HTTP/1.1\r\n${headers.join('\r\n')}\r\n\r\n${text}`);
        let answer = '';
        await once(
          socket.on('data', (chunk) => (answer += chunk)),
          'close',
        );
        const status = Number(answer.slice(9, 12));
        const location = /^location: (.*)/im.exec(answer)?.[1];
        statuses.add(status);
        expect(status).toBeLessThan(500);
        if (status === 302 || status === 307)
          expect(new URL(location).origin).toMatch(/^https?:\/\/\w+0\.(test|onion)$/);
        if (/^content-type: text\/html/im.test(answer)) expect(answer).not.toContain('<b>x');
      },
    ),
    { numRuns: runs(3000) },
  );
  expect([...statuses]).toEqual(expect.arrayContaining([200, 302, 307, 400, 404]));
  expect(gateway.output).not.toContain('"error"');
});
