import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { adviceOn } from '../../src/cli/explain/advice.js';
import { systemClock } from '../../src/common/clock.js';
import { transcribe } from '../../src/health/probe/transcript.js';
import { run } from '../support/command.js';
import { FRONTENDS, pipedShell } from '../support/frontends.js';
import { clientOf, poolsOf } from '../support/local.js';
import { anubis, html, parked, redlib, redlibError, redlibPage, restyled } from '../support/pages.js';
import { byPath, byPattern, reply, saved, scratchFolder, serve } from '../support/servers.js';
import { invented, listed } from '../support/services.js';

const explain = (args, settings) =>
  run(['explain', ...args], { SERVICES_JSON: saved([invented('nitter')]), ...settings });

test('it shows every request of a working instance, on a frontend that the file does not list', async () => {
  const site = await serve(redlib());
  const { code, stdout } = await explain(['Redlib', site.url]);
  expect([
    code,
    Array.from(stdout.matchAll(/^GET (\S+?)(?: \(.*\))?: \d{3} in \d+ ms$/gm), ([, path]) => path),
  ]).toEqual([0, site.paths()]);
  expect(site.paths()).toContain('/healthz/reddit');
  expect(stdout).toMatch(/identity +found +id="redlib" or id="libreddit".*Verdict: up.*Nothing\. The instance works/s);
});

test('it names the missing marker, and the entry that it suggests mends the instance', async () => {
  const { url } = await serve(restyled);
  const { code, stdout } = await explain(['redlib', url]);
  expect([code, stdout]).toEqual([1, expect.stringMatching(/identity +MISSING.*listings +found/s)]);
  const [entry] = /\[\{"type".*/.exec(stdout);
  const EXTRA_SERVICES = saved(entry.replace('TEXT', 'id=\\"brand\\"'));
  expect((await explain(['redlib', url], { EXTRA_SERVICES, SERVICES_JSON: undefined })).code).toBe(0);
});

test('it obeys an opt-out', async () => {
  const site = await serve(redlib(), reply(200, 'User-agent: Nearside\nDisallow: /'));
  expect(await explain(['redlib', site.url])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('has opted out'),
  });
  expect(site.paths()).toEqual(['/robots.txt']);
});

test("--save keeps the answers within the probe's limit, under our names, and overwrites nothing", async () => {
  const page = html('<title>\u001b[2JOdd</title>', 'word '.repeat(600_000));
  const headers = { 'content-disposition': 'inline; filename=../theirs', 'set-cookie': 'secret=1' };
  const { url } = await serve(reply(200, page, headers));
  const folder = scratchFolder();
  writeFileSync(join(folder, '01-robots.txt'), 'earlier');
  const { stdout } = await explain(['homemade', url, '--save', folder], {
    SERVICES_JSON: saved([invented('homemade')]),
  });
  expect(stdout).toMatch(/Page title: "\uFFFD\[2JOdd"/);
  expect(readdirSync(folder)).toEqual([
    '01-robots.txt',
    '02-robots.txt',
    '03-pages.txt',
    '04-pages.txt',
    '05-report.txt',
  ]);
  const [earlier, , answer] = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  expect([earlier, answer.includes('secret'), Math.round(answer.length / 2 ** 20)]).toEqual(['earlier', false, 2]);
});

test.each([
  [['redlip', 'https://a.test'], {}, 'Did you mean redlib?'],
  [['redlib', 'ftp://me:hunter2@a.test'], {}, '"ftp://***@a.test" is not an http or https address'],
  [['redlib', 'http://a.onion'], {}, 'Set NEARSIDE_TOR_PROXY'],
  [['redlib', 'https://a.test', '--save', '/dev/null/folder'], {}, 'Cannot save in /dev/null/folder'],
  [['redlib', 'https://a.test'], { TEST: 1 }, 'NEARSIDE_TEST is set'],
])('%j is refused with the cause', async (args, settings, message) =>
  expect(await explain(args, settings)).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) }),
);

const outOfSessions = byPath({ '/.health': reply(200, { sessions: { total: 0 } }) }, FRONTENDS.nitter[0]);

test.each([
  [
    'redlib',
    byPattern(/comments/, reply(200, redlibPage('<article>New</article>')), redlib()),
    /"posts":"TEXT".*"failure":"TEXT"/,
  ],
  ['redlib', reply(403, 'Moat is checking you'), /turns this machine.*"wall":"TEXT"/],
  ['redlib', byPattern(/comments/, redlibError, redlib()), /gets no posts from Reddit/],
  ['redlib', redlib(anubis()), /Another answer shows that it runs/],
  ['redlib', parked, /parked.*"exclude"/],
  ['redlib', reply(502), /only the instance's operator/],
  ['redlib', reply(429, '', { 'retry-after': '60' }), /asked us to wait/],
  ['redlib', (request) => request.socket.destroy(), /No answer came/],
  ['nitter', outOfSessions, /status page shows that it is broken/],
  ['piped', pipedShell, /PAGE\|API/],
])('the advice on a %s fits what was found (%#)', async (type, handler, expected) => {
  const [{ target }] = poolsOf([listed(type, [await serve(handler)])]).listed();
  expect(JSON.stringify(adviceOn(await transcribe(clientOf(), systemClock, target), target))).toMatch(expected);
});
