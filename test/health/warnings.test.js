import { afterEach, expect, test, vi } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../src/common/time.js';
import { warningsFor } from '../../src/health/state/warnings.js';
import { manualClock } from '../support/clock.js';
import { run } from '../support/command.js';
import { FRONTENDS } from '../support/frontends.js';
import { eventually, startGateway } from '../support/gateway.js';
import { checking } from '../support/local.js';
import { anubis, otherSite, redlib, redlibError, redlibPage, restyled } from '../support/pages.js';
import { byPattern, reply, saved, scratchFolder, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

afterEach(() => vi.useRealTimers());

const newLook = reply(200, redlibPage('<article>Otters</article>'));
const newPosts = byPattern(/\/comments\//, newLook, redlib());
const dead = reply(502);

async function watching(handlers, type = 'redlib') {
  const sites = await Promise.all(handlers.map((handler) => serve(handler)));
  const { pools, round } = checking([listed(type, sites)]);
  async function linesAfter(ms) {
    vi.setSystemTime(Date.now() + ms);
    await round();
    return warningsFor(pools.all, DAY_MS, Date.now()).map(({ text }) => text);
  }
  await linesAfter(0);
  return { sites, linesAfter };
}

const OUTAGE = /^redlib: no instance has worked for a day\. Add /;
const unknownPages = (some) =>
  new RegExp(`^redlib: we do not recognise the pages of ${some} .* nearside explain redlib http`);

test.each([
  ['one works beside a lapsed domain', [redlib(), dead, otherSite], []],
  ['many work beside two lapsed domains', [redlib(), redlib(), redlib(), otherSite, otherSite], []],
  ['one has a wall', [anubis(), dead], []],
  ['all are dead', [dead, dead], [OUTAGE]],
  ['the content is new on one', [newLook, redlib()], [unknownPages('1 of 2')]],
  ['most have a new look, and one with the old look works', [restyled, restyled, redlib()], [unknownPages('2 of 3')]],
  ['one has a new look, and the other a wall', [restyled, anubis()], [unknownPages('1 of 2')]],
  [
    'one has a new look, and one with the old look is blocked',
    [redlibError, restyled],
    [unknownPages('1 of 2'), /^redlib: no instance has worked.*If the markers are not to blame/],
  ],
  [
    'posts are new everywhere',
    [newPosts, newPosts],
    [/^redlib: instances answer for posts, but we recognise .*explain/],
  ],
  ['posts are new on one', [newPosts, redlib()], []],
])('after a day in which %s', async (_, handlers, lines) => {
  const { linesAfter } = await watching(handlers);
  expect(await linesAfter(DAY_MS)).toEqual(lines.map((line) => expect.stringMatching(line)));
});

test('the first instance to change its look is named at once, and for a week', async () => {
  const { sites, linesAfter } = await watching([redlib(), redlib(), redlib(), redlib(), otherSite]);
  sites[1].handler = restyled;
  expect(await linesAfter(HOUR_MS)).toEqual([expect.stringContaining(`nearside explain redlib ${sites[1].url}`)]);
  expect(await linesAfter(7 * DAY_MS)).toEqual([]);
});

test('check names the command too, with an odd address in quotes', async () => {
  const { url } = await serve(restyled);
  const services = [{ type: 'redlib', instances: [(await serve(redlibError)).url, `${url}/a;b'c`] }];
  expect((await run(['check', '--services', saved(services)])).stderr).toContain(`explain redlib '${url}/a;b%27c'\n`);
});

test("one frontend's warning does not hold back another's", async () => {
  const clock = manualClock();
  const site = await serve(redlib());
  const gateway = await startGateway([listed('redlib', [site]), listed('nitter', [await serve(otherSite)])], { clock });
  await gateway.checked();
  site.handler = restyled;
  await gateway.roundAfter(clock, HOUR_MS);
  expect(gateway.output.match(/nearside explain \w+/g)).toEqual(['nearside explain nitter', 'nearside explain redlib']);
});

test('a frontend that cannot be checked is not said to have failed', async () => {
  const { linesAfter } = await watching([FRONTENDS.safetwitch[0][0]], 'safetwitch');
  expect(await linesAfter(DAY_MS)).toEqual([expect.stringContaining('Write them as page|api')]);
});

test('the day runs from the last instance that worked, however the others fail meanwhile', async () => {
  const { sites, linesAfter } = await watching([anubis(), redlibError]);
  await linesAfter(2 * DAY_MS);
  sites[0].handler = dead;
  expect(await linesAfter(HOUR_MS)).toEqual([]);
  sites[0].handler = reply(404);
  expect(await linesAfter(22 * HOUR_MS)).toEqual([]);
  expect(await linesAfter(HOUR_MS)).toHaveLength(1);
  sites[0].handler = redlib();
  expect(await linesAfter(2 * HOUR_MS)).toEqual([]);
});

test('the set-up page leaves a site unticked, and says why, while none of its frontends has worked for a day', async () => {
  const clock = manualClock();
  const [failing, working] = [await serve(dead), await serve(FRONTENDS.eddrit[0])];
  const services = [listed('nitter', [failing]), listed('redlib', [await serve(dead)]), listed('eddrit', [working])];
  const gateway = await startGateway(services, { clock });
  await gateway.checked();
  const expectTicks = (...expected) =>
    eventually(async () => {
      clock.tick();
      const labels = (await gateway.get('/setup')).text.match(/name="site".*<\/label>/g);
      expect(labels.map((label) => [label.includes(' checked'), label.includes('for a day')])).toEqual(expected);
    });
  await expectTicks([true, false], [true, false]);
  clock.advance(DAY_MS);
  await expectTicks([true, false], [false, true]);
  failing.handler = FRONTENDS.nitter[0];
  clock.advance(2 * HOUR_MS);
  await expectTicks([true, false], [true, false]);
});

test('the log says so once a day, across a restart', async () => {
  const settings = { clock: manualClock(), DATA_DIR: scratchFolder() };
  let gateway = await startGateway([listed('redlib', [await serve(dead)])], settings);
  async function warningsAfter(ms) {
    await gateway.roundAfter(settings.clock, ms);
    return gateway.output.split('no instance has worked').length - 1;
  }
  expect([await warningsAfter(0), await warningsAfter(23 * HOUR_MS)]).toEqual([0, 0]);
  expect([await warningsAfter(HOUR_MS), await warningsAfter(HOUR_MS)]).toEqual([1, 1]);
  await gateway.stop();
  gateway = await startGateway(gateway.file, settings);
  expect([await warningsAfter(HOUR_MS), await warningsAfter(DAY_MS)]).toEqual([0, 1]);
});
