import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { sampledKinds } from '../../src/health/probe/target.js';
import { frontends } from '../../src/links/sites.js';
import { kindAt } from '../../src/site-kit/kinds.js';
import { FRONTENDS, pipedShell, player, SECOND_KINDS, streams, tweet } from '../support/frontends.js';
import { checking, probeOnce, rounds } from '../support/local.js';
import { anubis, feed, feedOf, html, otherSite, redlib, redlibPage, redlibPost } from '../support/pages.js';
import { byPath, byPattern, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

const plainPage = reply(200, html('<title>Page</title>', '<p>Some content.</p>'));
const NAMES = Object.keys(FRONTENDS);

async function probe(type, handlers, more) {
  const hosts = await Promise.all([handlers].flat().map((handler) => serve(handler)));
  return probeOnce({ type, instances: [hosts.map(({ url }) => url).join('|')], ...more });
}

/** Probes every frontend at once, and expects the same of each. `pagesOf` gives its handlers. */
async function expectOfAll(pagesOf, expected) {
  const cases = NAMES.flatMap((type) =>
    pagesOf(FRONTENDS[type]).map((page, number) => [`${type} ${number}`, type, page]),
  );
  const found = await Promise.all(cases.map(async ([name, type, page]) => [name, await probe(type, page)]));
  expect(Object.fromEntries(found)).toMatchObject(Object.fromEntries(cases.map(([name]) => [name, expected])));
}

test('every current frontend has a marker, and a good and a bad page', () => {
  const current = frontends.filter(({ successor }) => !successor);
  expect(
    current
      .filter(({ check }) => !check.identity && !check.kinds.some(({ content }) => content))
      .map(({ name }) => name),
  ).toEqual([]);
  expect(current.filter(({ name }) => !(FRONTENDS[name]?.length >= 2)).map(({ name }) => name)).toEqual([]);
});

test.each(frontends)("each of $name's samples is of the kind that names it", ({ check }) => {
  for (const kind of check.kinds)
    for (const sample of kind.samples ?? []) expect(kindAt(check.kinds, sample), sample).toBe(kind);
});

const pageKindsOf = (check) => sampledKinds(check).filter(({ forPrograms }) => !forPrograms);
const WITH_TWO_KINDS = frontends.filter(({ check, successor }) => !successor && pageKindsOf(check).length > 1);

test.each(WITH_TWO_KINDS)("$name's kinds are each recognised, and fail apart", async ({ name: type, check }) => {
  expect(Object.keys(SECOND_KINDS), 'SECOND_KINDS in test/support/frontends.js needs an entry').toContain(type);
  const { name, path, bad } = SECOND_KINDS[type];
  const [working] = FRONTENDS[type];
  const { verdict } = await probe(type, working);
  expect(pageKindsOf(check).map((kind) => verdict.results[kind.name].status)).toEqual(['up', 'up']);

  onTestFinished(() => vi.useRealTimers());
  const { round } = checking([listed(type, [await serve(byPattern(path, bad, working))])]);
  for (const member of await rounds(round, 3))
    expect(member).toMatchObject({ status: 'up', tags: [`no-${name}`], weight: 1 });
});

describe('every frontend', () => {
  test('is up with real content', () => expectOfAll(([good]) => [good], { status: 'up', weight: 1 }));
  test('is down when it cannot serve', () => expectOfAll(([, ...bad]) => bad, { status: 'down' }));
  test("tells another site's page from its own", () =>
    expectOfAll(() => [otherSite], { status: 'unverified', cause: 'stranger' }));
  test('is guarded behind a wall', () => expectOfAll(() => [anubis()], { status: 'guarded', vouched: false }));
  test('is down behind a login', () =>
    expectOfAll(() => [reply(200, html('<title>Portal</title>', '<form><input type="password"></form>'))], {
      status: 'down',
      reason: 'asks for a login',
    }));
});

test.each([
  ['soundcloak', '<title>tracks: rain ~ soundcloak</title>', '<a class="listing" href="/a/b">Rain</a>'],
  ['neuters', '<title>Neuters - Reuters Proxy</title>', '<a href="/world/a-story-2026-03-14/">A story</a>'],
  ['neuters', '<link rel="stylesheet" href="/main.css?v=2">', '<a href="/world/a-story-2026-03-14/">A story</a>'],
  ['eddrit', '<title>Popular | eddrit</title>', '<div class="post-title">Otters</div>'],
])('another version of %s is recognised (%#)', async (type, head, body) =>
  expect((await probe(type, reply(200, html(head, body)))).status).toBe('up'),
);

test('unknown software is judged by status and bad signs alone', async () => {
  const form = '<form><input type="password"></form>';
  expect((await probe('homemade', plainPage)).status).toBe('up');
  expect((await probe('homemade', reply(200, html('<title>Posts</title>', form)))).status).toBe('up');
  expect((await probe('homemade', reply(200, html('<title>Sign in</title>', form)))).status).toBe('down');
  expect((await probe('homemade', reply(500, 'Oops'))).status).toBe('down');
});

test('a redirect to a login page that remembers the video is no video', async () => {
  const toLogin = reply(302, '', { location: '/login?referer=%2Fwatch%3Fv%3DjNQXAC9IVRw' });
  const routes = { '/watch': toLogin, '/login': reply(200, html('<link title="Invidious">', '<a>Continue</a>')) };
  expect((await probe('invidious', byPath(routes, reply(404)))).status).toBe('down');
});

test.each([
  { 'content-disposition': 'attachment; filename=index.html' },
  { 'content-type': 'application/octet-stream' },
])('a page sent as a download is not content, though a status page may be (%j)', async (headers) => {
  expect((await probe('redlib', reply(200, redlibPage(redlibPost()), headers))).reason).toContain('download');
  expect((await probe('searxng', reply(200, 'OK', headers))).status).toBe('up');
});

test('a SafeTwitch shell proves nothing without its backend', async () =>
  expect((await probe('safetwitch', FRONTENDS.safetwitch[0][0])).status).toBe('unverified'));

test('an upstream block is named as such', async () => {
  expect((await probe('redlib', FRONTENDS.redlib[1])).reason).toBe(
    'blocked upstream: it runs, but cannot reach Reddit',
  );
});

describe('Piped', () => {
  const pair = async (page, api) =>
    probeOnce({ type: 'piped', instances: [`${(await serve(page)).url}|${(await serve(api)).url}`] });

  test('is judged by its API host', async () => {
    expect(await pair(pipedShell, byPath({ '/version': reply(200, '2026-08-01-abc') }, streams))).toMatchObject({
      status: 'up',
      verdict: { version: '2026-08-01-abc' },
    });
    expect((await pair(pipedShell, reply(500, { error: 'Sign in' }))).reason).toMatch(/^API: blocked upstream/);
    expect((await pair(reply(502), streams)).status).toBe('down');
  });
  test.each([
    ['a notice in plain text', reply(200, 'This service has closed.'), 'down'],
    ['a notice in JSON', reply(200, { message: 'This service has closed.' }), 'down'],
    ['a web page', otherSite, 'down'],
    ['data in a form that we do not know', reply(200, { title: 'Zoo', formats: [{ url: 'a' }] }), 'unverified'],
  ])('whose API answers with %s gets visitors only if that could be a new format', async (_, api, status) =>
    expect(await pair(pipedShell, api)).toMatchObject({ status, cause: undefined }),
  );
  test('a working API vouches for a walled page', async () => {
    expect(await pair(anubis(), streams)).toMatchObject({ status: 'guarded', vouched: true });
  });
  test('a shell alone proves nothing', async () =>
    expect((await probe('piped', pipedShell)).status).toBe('unverified'));
});

describe("an operator's test_url", () => {
  test('is honoured, and a marker for another kind of page is not applied', async () => {
    const site = await serve(reply(200, redlibPage('<form>Settings</form>')));
    expect((await probeOnce(listed('redlib', [site], { test_url: '/settings' }))).status).toBe('up');
    expect(site.paths()).toContain('/settings');
    expect((await probeOnce(listed('redlib', [site]))).status).toBe('unverified');
  });

  test("Lingva's page can carry its error in a 200", async () => {
    const page = (props) =>
      reply(200, html('<title>Lingva Translate</title>', `<script>${JSON.stringify({ props })}</script>`));
    expect((await probe('lingva', page({ translation: 'hi' }), { test_url: '/auto/en/hola' })).status).toBe('up');
    expect((await probe('lingva', page({ errorMsg: 'failed' }), { test_url: '/auto/en/hola' })).status).toBe('down');
  });

  test.each([
    ['searxng', '/search?q=<%=query%>', '/healthz'],
    ['searx', '/?q=otter', '/healthz'],
    ['4get', '/web?s=<%=query%>', '/ami4get'],
  ])('is not used to send %s a search', async (type, test_url, instead) => {
    const site = await serve(FRONTENDS[type === 'searx' ? 'searxng' : type][0]);
    expect((await probeOnce(listed(type, [site], { test_url, search_string: 'otter' }))).status).toBe('up');
    expect(site.paths()).toContain(instead);
    expect(site.paths().join()).not.toContain('?');
  });

  test('has its query filled in, and search_string is required', async () => {
    const site = await serve(plainPage);
    const service = listed('homemade', [site], { test_url: 'find?q=<%=query%>' });
    expect((await probeOnce({ ...service, search_string: 'Some content.' })).status).toBe('up');
    expect((await probeOnce({ ...service, search_string: 'Some.content' })).status).toBe('down');
    expect(site.paths()).toContain('/find?q=current+weather');
  });
});

describe('tags and versions', () => {
  const framing = (headers) =>
    byPath({ '/embed/jNQXAC9IVRw': reply(200, html('', '<video></video>'), headers) }, player);
  const stats = reply(200, { version: '2.0', software: { name: 'invidious', version: '2.20260801.0' } });

  test.each([
    [
      'invidious',
      byPath({ '/api/v1/videos/jNQXAC9IVRw': reply(200, { videoId: 'a' }), '/api/v1/stats': stats }, player),
      ['api'],
      '2.20260801.0',
    ],
    [
      'invidious',
      byPath(
        {
          '/api/v1/trending': reply(200, [{ videoId: 'a' }]),
          '/api/v1/videos/jNQXAC9IVRw': reply(403, { error: 'off' }),
        },
        player,
      ),
      [],
      undefined,
    ],
    ['nitter', byPath({ '/jack/rss': feed }, tweet), ['rss'], undefined],
    ['nitter', byPath({ '/jack/rss': feedOf('') }, tweet), [], undefined],
    [
      'nitter',
      byPath(
        { '/jack/rss': feedOf('<item><title>Ask first</title><link>https://a.test/jack/rss</link></item>') },
        tweet,
      ),
      [],
      undefined,
    ],
    ['invidious', framing({ 'x-frame-options': 'SAMEORIGIN' }), ['no-embeds'], undefined],
    ['invidious', framing({ 'content-security-policy': "frame-ancestors 'self'" }), ['no-embeds'], undefined],
    [
      'invidious',
      framing({ 'content-security-policy': "frame-ancestors 'self' http: https:", 'x-frame-options': 'deny' }),
      [],
      undefined,
    ],
    ['nitter', byPath({ '/jack/rss': anubis() }, tweet), [], undefined],
    ['redlib', byPath({ '/r/privacy.rss': feed }, redlib()), ['rss'], '0.36.0'],
    [
      'eddrit',
      byPath({ '/r/privacy.rss': reply(200, '<feed><entry><id>t3_1a3</id></entry></feed>') }, FRONTENDS.eddrit[0]),
      ['rss'],
      undefined,
    ],
    ['redlib', redlib(reply(200, redlibPage(redlibPost()), { 'cf-ray': '1-AMS' })), ['cloudflare'], '0.36.0'],
    ['searxng', byPath({ '/config': reply(200, { version: '2026.8.1+abc' }) }, reply(200, 'OK')), [], '2026.8.1+abc'],
    ['4get', reply(200, { service: '4get', server: { bot_protection: 1, version: 8 } }), ['walled'], '8'],
  ])('%s (%#)', async (type, handler, tags, version) => {
    const member = await probe(type, handler);
    expect([member.status, member.tags, member.verdict.version]).toEqual(['up', tags, version]);
  });
});

test('a feed is looked for behind a wall', async () => {
  expect(await probe('nitter', byPath({ '/jack/rss': feed }, anubis()))).toMatchObject({
    status: 'guarded',
    tags: ['rss'],
  });
});

test('an Invidious whose counter shows no playback is judged by its pages', async () => {
  const playback = { totalRequests: 500, successfulRequests: 0, ratio: 0 };
  const stats = reply(200, { software: { name: 'invidious' }, playback });
  expect(await probe('invidious', byPath({ '/api/v1/stats': stats }, player))).toMatchObject({
    status: 'up',
    weight: 1,
  });
});

test.each([
  [reply(200, '<feed><entry><yt:videoId>a</yt:videoId></entry></feed>'), ['rss']],
  [reply(200, '<feed><yt:channelId>UC1</yt:channelId></feed>'), []],
  [reply(404), []],
])("an Invidious is asked for a channel's feed in the second round (%#)", async (answer, tags) => {
  const site = await serve(byPattern(/^\/feed\/channel\/UC/, answer, player));
  const { round } = checking([listed('invidious', [site])]);
  await round();
  expect(site.requests).toHaveLength(5);
  expect((await round())[0].tags).toEqual(tags);
});
