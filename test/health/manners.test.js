import { afterEach, describe, expect, test, vi } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../src/common/time.js';
import { FRONTENDS, SECOND_KINDS } from '../support/frontends.js';
import { checking, probeOnce, rounds } from '../support/local.js';
import { anubis, feed, pagesAsked, redlib } from '../support/pages.js';
import { byPath, byPattern, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

afterEach(() => vi.useRealTimers());

const later = (ms) => vi.setSystemTime(Date.now() + ms);

/** Runs a round every five minutes for `hours`, and counts the requests for each path, with all pages as one. */
async function requestsOver(hours, site, round) {
  site.requests.length = 0;
  for (let minutes = 0; minutes < hours * 60; minutes += 5) {
    await round();
    later(5 * MINUTE_MS);
  }
  const pages = pagesAsked(site);
  return site
    .paths()
    .map((path) => (pages.includes(path) ? 'pages' : path))
    .reduce((counts, path) => Object.assign(counts, { [path]: (counts[path] ?? 0) + 1 }), {});
}

test('probes say who they are and pose as no browser', async () => {
  const site = await serve(redlib());
  await probeOnce(listed('redlib', [site]), { publicUrl: new URL('https://near.test') });
  for (const { headers } of site.requests) {
    expect(headers['user-agent']).toMatch(/^Nearside\/[\d.]+ \(availability check; \+https:\/\/near\.test\/probes\)$/);
    expect(Object.keys(headers).sort()).toEqual(['accept', 'accept-encoding', 'connection', 'host', 'user-agent']);
  }
});

test('a healthy instance gets one page a round, and the rest rarely', async () => {
  const site = await serve(redlib());
  const { round } = checking([listed('redlib', [site])]);
  expect(await requestsOver(7, site, round)).toEqual({
    // The first round tries both kinds.
    pages: 85,
    '/robots.txt': 7,
    '/info.json': 2,
    '/healthz/reddit': 2,
    '/r/privacy.rss': 2,
  });
});

test('an address listed under two names is probed once', async () => {
  const site = await serve(redlib());
  const names = [
    listed('libreddit', [site]),
    listed('redlib', [site]),
    listed('mine', [site], { test_url: '/r/popular' }),
  ];
  expect((await checking(names).round()).map(({ status }) => status)).toEqual(['up', 'up', 'up']);
  expect(site.paths().filter((path) => path === '/r/popular')).toHaveLength(1);
});

test("a verdict is not lent to another site's frontend on the same address", async () => {
  const site = await serve(redlib());
  const members = await checking([listed('redlib', [site]), listed('rimgo', [site])]).round();
  expect(members.map(({ status }) => status)).toEqual(['up', 'unverified']);
});

test('a failure that the retry makes good costs weight and uptime, but not the status', async () => {
  let failures = 1;
  const site = await serve((request, response) => (failures-- > 0 ? reply(502) : redlib())(request, response));
  const { round } = checking([listed('redlib', [site])]);
  expect((await round())[0]).toMatchObject({
    status: 'up',
    weight: 0.2,
    verdict: { history: { good: [1], total: [2] } },
  });
  failures = 4;
  expect((await round())[0].status).toBe('down');
  expect((await round())[0].status).toBe('up');
});

describe('robots.txt', () => {
  test.each([
    ['User-agent: *\nDisallow: /', 'up'],
    ['User-agent: Otherbot\nDisallow: /', 'up'],
    ['User-agent: Nearside\nDisallow:\n\nUser-agent: *\nDisallow: /', 'up'],
    ['User-agent: Nearside\nDisallow: /admin', 'up'],
    ['User-agent: Nearside\nDisallow: /', 'down'],
    ['\uFEFFuser-agent: *\r\nUSER-AGENT: nearside/1.0 # them too\r\ndisallow: /\r\n', 'down'],
    ['User-agent: Nearside\nDisallow: /r/', 'unverified'],
  ])('%j leaves it %s', async (robots, status) => {
    const site = await serve(redlib(), reply(200, robots));
    expect((await probeOnce(listed('redlib', [site]))).status).toBe(status);
    expect(site.paths().includes('/r/popular')).toBe(status === 'up');
  });

  test('is followed to another origin, and read past 200 KiB', async () => {
    const rule = 'User-agent: Nearside\nDisallow: /';
    const central = await serve(reply(404), reply(200, rule));
    const moved = reply(301, '', { location: `${central.url}/robots.txt` });
    for (const robots of [moved, reply(200, 'User-agent: Other\nDisallow: /\n\n'.repeat(15_000) + rule)])
      expect((await probeOnce(listed('redlib', [await serve(redlib(), robots)]))).cause).toBe('opted-out');
  });

  test.each([503, 429])('an opt-out holds while robots.txt gives %i, and ends when it is withdrawn', async (status) => {
    const site = await serve(redlib(), reply(200, 'User-agent: Nearside\nDisallow: /'));
    const { round } = checking([listed('redlib', [site])]);
    await round();
    site.robots = reply(status);
    expect(await requestsOver(3, site, round)).toEqual({ '/robots.txt': 2 });
    site.robots = reply(404);
    later(HOUR_MS);
    expect((await round())[0].status).toBe('up');
  });
});

test.each([() => '1800', () => new Date(Date.now() + 30 * MINUTE_MS).toUTCString()])(
  'Retry-After is obeyed (%#)',
  async (value) => {
    const site = await serve(reply(503, '', { 'retry-after': value() }));
    const { round } = checking([listed('redlib', [site])]);
    await round();
    site.handler = redlib();
    later(29 * MINUTE_MS);
    expect((await round())[0].status).toBe('down');
    expect(site.paths()).toEqual(['/robots.txt', '/r/popular']);
    later(2 * MINUTE_MS);
    expect((await round())[0].status).toBe('up');
  },
);

test('a Retry-After is obeyed for a day at most', async () => {
  const site = await serve(reply(503, '', { 'retry-after': String(30 * 86_400) }));
  const { round } = checking([listed('redlib', [site])]);
  await round();
  site.handler = redlib();
  later(23 * HOUR_MS);
  expect((await round())[0].status).toBe('down');
  later(HOUR_MS + MINUTE_MS);
  expect((await round())[0].status).toBe('up');
});

test("a frontend's own 429 page is asked for every 15 minutes, so that its recovery is soon seen", async () => {
  const [working, outOfSessions] = FRONTENDS.nitter;
  const site = await serve(outOfSessions);
  const { round } = checking([listed('nitter', [site])]);
  await requestsOver(2, site, round);
  await requestsOver(1, site, round);
  expect(site.paths().filter((path) => path.includes('/status/'))).toHaveLength(4);
  expect(site.requests).toHaveLength(9);
  site.handler = working;
  expect((await rounds(round, 3)).at(-1).status).toBe('up');
});

test.each([anubis(false), reply(403)])(
  'a host that refuses us is asked ever less often, down to hourly (%#)',
  async (refusal) => {
    const site = await serve(refusal);
    const { round } = checking([listed('redlib', [site])]);
    expect((await requestsOver(2, site, round)).pages).toBeLessThanOrEqual(8);
    expect((await requestsOver(4, site, round)).pages).toBe(4);
  },
);

test('a host that has been dead for a day is asked hourly', async () => {
  const site = await serve(reply(502));
  const { round } = checking([listed('redlib', [site])]);
  await round();
  expect((await requestsOver(1, site, round)).pages).toBe(12);
  later(DAY_MS);
  expect((await requestsOver(3, site, round)).pages).toBe(3);
});

test('a Retry-After on the feed postpones the optional requests alone', async () => {
  const site = await serve(byPath({ '/r/privacy.rss': reply(429, '', { 'retry-after': '86400' }) }, redlib()));
  const { round } = checking([listed('redlib', [site])]);
  await round();
  later(7 * HOUR_MS);
  expect(await requestsOver(1, site, round)).toEqual({ '/robots.txt': 1, pages: 13 });
  site.handler = reply(502);
  expect((await round())[0].status).toBe('down');
});

test('behind a wall, only its own Retry-After holds the status page back', async () => {
  const slowDown = reply(429, '', { 'retry-after': '86400' });
  const site = await serve(byPath({ '/r/privacy.rss': slowDown }, redlib(anubis())));
  const { round } = checking([listed('redlib', [site])]);
  await round();
  expect(await requestsOver(3, site, round)).toEqual({ '/robots.txt': 2, pages: 36, '/info.json': 36 });
  expect((await round())[0].vouched).toBe(true);
  site.handler = byPath({ '/info.json': slowDown }, anubis());
  expect((await requestsOver(3, site, round))['/info.json']).toBe(1);
});

describe('no host of any frontend gets more requests an hour than the manual says', () => {
  const STATUS_PAGES = /\/(api\/v1\/stats|info\.json|healthz|\.health|ami4get|version)\b/;
  const walled = (good) => byPattern(STATUS_PAGES, good, anubis());

  test.each([
    ['while it works', 16, (good) => good],
    ['while its second kind of page fails', 16, (good, kind) => (kind ? byPattern(kind.path, kind.bad, good) : good)],
    ['behind a wall', 26, walled],
    ['behind a wall on every path', 26, () => anubis()],
    ['behind a wall with an open feed', 26, (good) => byPattern(/rss|feed/, feed, walled(good))],
  ])('%s: %i', async (_, most, behaving) => {
    const hosts = {};
    const services = [];
    for (const [type, [good]] of Object.entries(FRONTENDS)) {
      hosts[type] = await Promise.all([good].flat().map((handler) => serve(behaving(handler, SECOND_KINDS[type]))));
      services.push({ type, instances: [hosts[type].map(({ url }) => url).join('|')] });
    }
    const { round } = checking(services);
    for (let count = 0; count < 4 * 12; count++) {
      expect((await round()).filter(({ status }) => status !== 'up' && status !== 'guarded')).toEqual([]);
      later(5 * MINUTE_MS);
    }
    const hourly = Object.entries(hosts).flatMap(([type, sites]) =>
      sites.map((site) => [type, site.requests.length / 4]),
    );
    expect(hourly.filter(([, requests]) => requests > most)).toEqual([]);
  });
});
