import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { longestGapMs, systemClock } from '../../src/common/clock.js';
import { Scheduler } from '../../src/common/scheduler.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../src/common/time.js';
import { manualClock } from '../support/clock.js';
import { eventually, startGateway } from '../support/gateway.js';
import { poolsOf, recordingLog } from '../support/local.js';
import { anubis, redlib } from '../support/pages.js';
import { byPath, hang, reply, scratchFolder, serve } from '../support/servers.js';
import { invented, listed } from '../support/services.js';

afterEach(() => vi.useRealTimers());

/** A tick is ignored while the last round is still being saved, so it is repeated. The clock does not move. */
const expectAfterRound = (gateway, clock, statuses) =>
  eventually(async () => {
    clock.tick();
    expect(await gateway.statuses()).toEqual(statuses);
  });

describe('evidence has an age', () => {
  async function checked(settings) {
    const clock = manualClock();
    const sites = [await serve(redlib()), await serve(redlib(anubis())), await serve(reply(502))];
    const gateway = await startGateway([listed('redlib', sites)], { clock, ...settings });
    await gateway.checked();
    return { clock, sites, gateway };
  }

  test.each(['advance', 'jump'])('what was usable is unverified after four missed rounds (%s)', async (move) => {
    const { clock, gateway } = await checked();
    clock[move](19 * MINUTE_MS);
    expect(await gateway.statuses()).toEqual(['up', 'guarded', 'down']);
    clock[move](2 * MINUTE_MS);
    await eventually(async () => expect(await gateway.statuses()).toEqual(['unverified', 'unverified', 'down']));
    expect((await gateway.get('/redlib')).status).toBe(302);
    await expectAfterRound(gateway, clock, ['up', 'guarded', 'down']);
  });

  test('unless rounds are switched off', async () => {
    const { clock, gateway } = await checked({ CRON: 0 });
    clock.advance(90 * DAY_MS);
    expect(await gateway.statuses()).toEqual(['up', 'guarded', 'down']);
  });

  test('also across a restart', async () => {
    const DATA_DIR = scratchFolder();
    const { clock, sites, gateway } = await checked({ DATA_DIR });
    await gateway.stop();
    for (const site of sites) Object.assign(site, { handler: hang, robots: hang });
    clock.jump(90 * DAY_MS);
    const again = await startGateway(gateway.file, { clock, DATA_DIR, PROBE_TIMEOUT: '1m' });
    expect((await again.instances())[0]).toMatchObject({ status: 'unverified', cause: 'overdue' });
  });
});

test('while idle, no member is looked at until something can have aged', () => {
  const clock = manualClock();
  const staleAt = clock.now() + HOUR_MS;
  const finding = vi.fn(() =>
    clock.now() < staleAt ? { works: false, by: 'a.test', at: clock.now(), staleAt } : undefined,
  );
  const pools = poolsOf([invented('redlib', 3)], { clock, finding, maxAgeMs: () => 2 * HOUR_MS });
  const verdict = { status: 'guarded', reason: '', tags: [], checkedAt: clock.now() };
  pools.verdicts.put(pools.listed()[0].target.id, verdict);
  const after = (ms) => {
    finding.mockClear();
    clock.advance(ms);
    pools.reassess();
    return [finding.mock.calls.length, pools.all[0].members[0].status];
  };
  expect([59, 2, 58, 2, 600].map((minutes) => after(minutes * MINUTE_MS))).toEqual([
    [0, 'down'],
    [3, 'guarded'],
    [0, 'guarded'],
    [3, 'unverified'],
    [0, 'unverified'],
  ]);
});

test('a fallback that is on no list is probed hourly, since preferences lead there while others work', async () => {
  const clock = manualClock();
  const [walled, spare] = [await serve(redlib(anubis())), await serve(redlib())];
  const gateway = await startGateway([listed('redlib', [walled], { fallback: spare.url })], { clock });
  await gateway.checked();
  const visit = async () => (await gateway.get('/~v1~no=walled/redlib')).status;
  const requests = spare.requests.length;
  spare.robots = reply(200, 'User-agent: Nearside\nDisallow: /');
  expect([requests > 0, await visit()]).toEqual([true, 302]);

  walled.handler = byPath({ '/info.json': reply(404) }, anubis());
  clock.advance(10 * MINUTE_MS);
  await eventually(async () => {
    clock.tick();
    expect((await gateway.instances())[0].vouched).toBe(false);
  });
  expect(spare.requests).toHaveLength(requests);

  clock.advance(HOUR_MS);
  await eventually(async () => {
    clock.tick();
    expect(await visit()).toBe(503);
  });
});

describe.each([-2 * HOUR_MS, 7 * DAY_MS])('when the wall clock jumps by %i ms', (jumpMs) => {
  test('a schedule ticks once for it, and goes on', () => {
    vi.useFakeTimers({ now: new Date('2026-01-01T00:01:00Z') });
    const tick = vi.fn();
    onTestFinished(systemClock.every('*/5 * * * *', tick));
    vi.setSystemTime(Date.now() + jumpMs);
    vi.advanceTimersByTime(2000);
    expect(tick).toHaveBeenCalledTimes(1);
    vi.advanceTimersByTime(10 * MINUTE_MS);
    expect(tick).toHaveBeenCalledTimes(3);
  });

  test('a pause that an instance asked for does not outlast its length', async () => {
    const clock = manualClock();
    const site = await serve(reply(503, '', { 'retry-after': '600' }));
    const gateway = await startGateway([listed('redlib', [site])], { clock });
    await gateway.checked();
    site.handler = redlib();
    clock.jump(jumpMs);
    await expectAfterRound(gateway, clock, ['up']);
  });

  test('the rate limit keeps its window', async () => {
    const gateway = await startGateway([invented('redlib')], { TEST: 1, RATE_LIMIT: '1/1h' });
    await gateway.get('/redlib');
    vi.setSystemTime(Date.now() + jumpMs);
    const { status, headers } = await gateway.get('/redlib');
    expect([status, Math.round(headers['retry-after'] / 100)]).toEqual([429, 36]);
  });
});

test('a schedule with uneven gaps is judged by its longest', () => {
  expect([longestGapMs('*/5 * * * *'), longestGapMs('0 9,10 * * *')]).toEqual([5 * MINUTE_MS, 23 * HOUR_MS]);
});

describe('the scheduler', () => {
  function scheduling(job, leads = () => true) {
    vi.useFakeTimers();
    const runs = vi.fn(job);
    return { scheduler: new Scheduler(runs, leads, recordingLog()), scopes: () => runs.mock.calls.flat() };
  }

  test('rests a job that fails, for longer each time', async () => {
    const { scheduler, scopes } = scheduling(() => Promise.reject(new Error('broken')));
    for (let second = 0; second < 65; second++) {
      scheduler.request('all');
      await vi.advanceTimersByTimeAsync(1000);
    }
    expect([scheduler.state, scopes()]).toEqual(['backing off', ['all', 'all', 'all']]);
  });

  test('lets a whole run settle the ticks during it, but not the news', async () => {
    const { scheduler, scopes } = scheduling(async () => 'done');
    for (const scope of ['all', 'all', 'new']) scheduler.request(scope);
    await vi.advanceTimersByTimeAsync(0);
    expect([scheduler.state, scopes()]).toEqual(['idle', ['all', 'new']]);
  });

  test.each([
    [false, 'all'],
    [true, 'new'],
  ])('keeps work owed until it leads (done elsewhere: %s)', (doneElsewhere, scope) => {
    let leads = false;
    const { scheduler, scopes } = scheduling(
      async () => 'done',
      () => leads,
    );
    scheduler.request('all');
    if (doneElsewhere) scheduler.doneElsewhere();
    expect([scheduler.state, scopes()]).toEqual(['due', []]);
    leads = true;
    scheduler.wake();
    expect(scopes()).toEqual([scope]);
  });
});
