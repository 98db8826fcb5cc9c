// The Redlib fork that keeps a stale copy of each page, and reports on its visitors' posts.
import { afterEach, expect, test, vi } from 'vitest';
import { checking, probeOnce, rounds } from '../support/local.js';
import { anubis, redlib, redlibError, redlibPage, redlibPost } from '../support/pages.js';
import { byPath, byPattern, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

afterEach(() => vi.useRealTimers());

const summary = (ok, scraped, blocked, seconds = 40) =>
  reply(
    ok >= 10 ? 200 : 503,
    `${ok >= 10 ? 'ok' : 'blocked'}: last 20 post requests: ${ok} ok, ${scraped} scraped, ${blocked} blocked; newest ${seconds}s ago\n`,
  );
const fork = (health, rest = redlib()) => byPath({ '/healthz/reddit': health }, rest);
const stale = redlib(
  reply(200, redlibPage(`<div class="stale_banner" role="alert">From 2 h ago</div>${redlibPost()}`)),
);

test('a stale copy is no proof', async () => {
  expect(await probeOnce(listed('redlib', [await serve(stale)]))).toMatchObject({ status: 'down', cause: 'blocked' });
  const site = await serve(byPattern(/\/comments\//, stale, redlib()));
  expect(await probeOnce(listed('redlib', [site]))).toMatchObject({ status: 'up', tags: ['no-posts'] });
});

test.each([
  ['posts that work', summary(18, 0, 2), 1, []],
  ['posts that are blocked', summary(3, 0, 17), 0.2, ['no-posts']],
  ['posts that are scraped instead', summary(0, 19, 1), 0.2, []],
  ['posts of a day ago', summary(20, 0, 0, 86_400), 0.2, []],
  ['no posts yet', reply(200, 'ok: no post requests yet\n'), 0.2, []],
  ["a proxy's error page", reply(503, '<html><h1>503</h1></html>'), 0.2, []],
  ['the wall', anubis(), 0.2, []],
  ["a proxy's own OK", reply(200, 'OK'), 0.2, []],
])('behind a wall, its health page shows %s', async (name, health, weight, tags) => {
  const site = await serve(fork(health, redlib(anubis())));
  const { round } = checking([listed('redlib', [site])]);
  const expected = { status: 'guarded', vouched: true, weight, tags, verdict: { version: '0.36.0' } };
  expect(await rounds(round, 1)).toMatchObject([expected]);
  site.requests.length = 0;
  expect(await rounds(round, 12)).toMatchObject(Array(12).fill(expected));
  // After a temporary fault, the report gets one more try.
  expect(site.requests).toHaveLength(name.includes('error') ? 26 : 25);
});

test.each([
  ['an error', reply(502)],
  ["a proxy's own OK", reply(200, 'OK')],
  ["a proxy's 503 in plain text", reply(503, 'no available server')],
])('its death behind a wall is seen when the health page gives %s', async (_, health) => {
  const site = await serve(fork(summary(20, 0, 0), redlib(anubis())));
  const { round } = checking([listed('redlib', [site])]);
  await round();
  site.handler = fork(health, byPattern(/^\/r\//, anubis(), reply(502)));
  expect((await round())[0].status).toBe('down');
});

test("without a wall, visitors' failures outweigh a sample that passes, until they end", async () => {
  const site = await serve(fork(summary(2, 0, 18)));
  const { round } = checking([listed('redlib', [site])]);
  const tagsOver = async (count) => (await rounds(round, count)).map(({ tags }) => tags.join());
  expect(await tagsOver(12)).toEqual(['', ...Array(11).fill('no-posts')]);
  site.handler = fork(summary(12, 0, 8));
  site.requests.length = 0;
  expect((await tagsOver(12)).at(7)).toBe('');
  expect(site.requests.length).toBeLessThanOrEqual(16);
});

test('a Redlib without the report is not said to fail it', async () => {
  const { round } = checking([listed('redlib', [await serve(fork(redlibError))])]);
  expect((await rounds(round, 2))[1].verdict.results.report).toMatchObject({ status: 'unverified', httpStatus: 404 });
});
