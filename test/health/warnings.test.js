import { afterEach, expect, test, vi } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../src/common/time.js';
import { warningsFor } from '../../src/health/state/warnings.js';
import { manualClock } from '../support/clock.js';
import { FRONTENDS } from '../support/frontends.js';
import { eventually, startGateway } from '../support/gateway.js';
import { checking } from '../support/local.js';
import { anubis, otherSite, redlib, redlibError, redlibPage } from '../support/pages.js';
import { byPattern, reply, scratchFolder, serve } from '../support/servers.js';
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
    return warningsFor(pools, DAY_MS, Date.now());
  }
  await linesAfter(0);
  return { sites, linesAfter };
}

test.each([
  ['one works', [redlib(), dead, otherSite, newLook], undefined],
  ['one has a wall', [anubis(), dead], undefined],
  ['all are dead', [dead, dead], /^redlib: no instance has worked for a day\. Add /],
  ['all are blocked, beside a lapsed domain', [redlibError, otherSite], /^redlib: no instance has worked/],
  [
    'the content is new',
    [newLook, dead],
    /^redlib: pages come from 1 of 2 instances, but none is recognised\. If http/,
  ],
  ['the whole look is new', [otherSite, anubis()], /^redlib: pages come from 1 of 2 instances/],
  ['posts are new everywhere', [newPosts, newPosts], /^redlib: its posts answer, but are recognised on no instance/],
  ['posts are new on one', [newPosts, redlib()], undefined],
])('after a day in which %s', async (_, handlers, line) => {
  const { linesAfter } = await watching(handlers);
  expect(await linesAfter(DAY_MS)).toEqual(line ? [expect.stringMatching(line)] : []);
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
  sites[0].handler = otherSite;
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
