import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../src/common/time.js';
import { manualClock } from '../support/clock.js';
import { startGateway } from '../support/gateway.js';
import { otherSite, parked, redlib, redlibError, restyled } from '../support/pages.js';
import { byPattern, reply, serve, serveMany } from '../support/servers.js';
import { invented, listed } from '../support/services.js';

const PATH = '/r/otters/comments/1a3/hands/';
const ORIGINAL = `href="https://www.reddit.com${PATH}#nearside-original"`;
const HTML = { accept: 'text/html' };
const BROWSER = { ...HTML, 'sec-fetch-dest': 'document', 'sec-fetch-mode': 'navigate' };

test.each([
  ['is down', redlib(redlibError)],
  ['fails that kind of page', byPattern(/\/comments\//, redlibError, redlib())],
])('when even the fallback %s, a person is told and a program is redirected', async (_, handler) => {
  const site = await serve(handler);
  const gateway = await startGateway([listed('redlib', [site], { fallback: site.url })]);
  await gateway.checked();
  for (const [path, options] of [
    [`/redlib${PATH}`, { headers: BROWSER }],
    [`/redlib${PATH}`, { headers: BROWSER, method: 'POST' }],
    [`/reddit.com${PATH}`, { headers: HTML }],
    [`/_/redlib${PATH}`, { headers: HTML }],
  ]) {
    const { status, text } = await gateway.get(path, options);
    expect([status, text.includes(`href="${site.url}${PATH}"`)], path).toEqual([503, true]);
    expect(text.replace('https://reddit.com', 'https://www.reddit.com')).toContain(ORIGINAL);
  }
  for (const headers of [{}, { ...BROWSER, 'sec-fetch-dest': 'iframe' }])
    expect((await gateway.get(`/redlib${PATH}`, { headers })).location).toBe(site.url + PATH);
  expect((await gateway.get('/redlib/r/otters.rss', { headers: HTML })).status).toBe(302);
});

test('the cached page holds no instance that is known to be down', async () => {
  const site = await serve(redlib(redlibError));
  const gateway = await startGateway([listed('redlib', [site], { fallback: site.url })]);
  await gateway.checked();
  expect((await gateway.get('/@cached/redlib/')).status).toBe(503);
});

test('the page for too many requests offers the original of any link, and repeats no form', async () => {
  const gateway = await startGateway([invented('redlib')], { TEST: 1, RATE_LIMIT: '1/1h' });
  await gateway.get('/redlib');
  const page = async (path, method) => (await gateway.get(path, { headers: BROWSER, method })).text;
  for (const path of [`/redlib${PATH}`, `/_/~v1~hop/https://www.reddit.com${PATH}`, `/go?url=www.reddit.com${PATH}`])
    expect(await page(path), path).toContain(ORIGINAL);
  expect(await page('/https://x.com/ann')).toContain('href="https://x.com/ann#nearside-original"');
  expect(await page('/setup')).not.toContain('Open the original');
  expect(await page('/redlib')).toMatch(/http-equiv="refresh" content="3\d{3};/);
  expect(await page('/redlib', 'POST')).not.toContain('refresh');
});

test('a preferred host that is not listed is said to be so', async () => {
  const gateway = await startGateway([invented('redlib'), invented('nitter', 0)], { TEST: 1 });
  const notices = (prefer) =>
    Promise.all(
      ['/configure', '/configure?site=reddit', '/_/redlib', '/nitter'].map(async (path) => {
        const { text } = await gateway.get(path, { headers: { ...BROWSER, cookie: `nearside=v1~${prefer}` } });
        return /You prefer (.*), which this gateway does not list/.exec(text)?.[1];
      }),
    );
  expect(await notices('prefer=mine.test~prefer=redlib0.test')).toEqual(Array(4).fill('mine.test'));
  expect(await notices('prefer=redlib0.test')).toEqual(Array(4).fill(undefined));
});

test('when nothing is known to work, a person is offered instances that may only have a new look', async () => {
  const clock = manualClock();
  const [renewed, avoided, sold, optedOut] = await serveMany(4, redlib());
  const [old, neverKnown] = [await serve(redlib(redlibError)), await serve(otherSite)];
  const sites = [renewed, avoided, sold, optedOut, old, neverKnown];
  const gateway = await startGateway([listed('redlib', sites)], { clock });
  await gateway.checked();
  async function offeredAfter(ms) {
    await gateway.roundAfter(clock, ms);
    const { status, text } = await gateway.get(`/~v1~avoid=${avoided.host}/reddit.com${PATH}`, { headers: BROWSER });
    expect(status).toBe(503);
    return Array.from(text.matchAll(/href="([^"]+)"[^>]*>Try \S+ \(unconfirmed\)/g), ([, href]) => href);
  }

  for (const site of [renewed, avoided, optedOut]) site.handler = restyled;
  sold.handler = parked;
  optedOut.robots = reply(200, 'User-agent: Nearside\nDisallow: /');
  expect(await offeredAfter(HOUR_MS)).toEqual([renewed.url + PATH]);
  sold.handler = otherSite;
  expect(await offeredAfter(6 * DAY_MS)).toEqual([renewed.url + PATH]);
  expect(await offeredAfter(DAY_MS)).toEqual([]);
});
