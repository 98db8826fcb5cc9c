import { describe, expect, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../src/common/time.js';
import { Ages } from '../../src/health/state/ages.js';
import { SLOTS, shares, uptime, withChecks } from '../../src/health/state/history.js';
import { manualClock } from '../support/clock.js';
import { eventually } from '../support/gateway.js';
import { checking } from '../support/local.js';
import { redlib } from '../support/pages.js';
import { reply, serve, serveMany } from '../support/servers.js';
import { listed } from '../support/services.js';

const cutOff = (request) => request.socket.destroy();
const statuses = (members) => members.map(({ status }) => status);
function silence(sites) {
  for (const site of sites) Object.assign(site, { handler: cutOff, robots: cutOff });
}

test('a verdict takes effect while the round is still running', async () => {
  const waiting = [];
  const slow = await serve((...exchange) => waiting.push(exchange));
  const { pools, round } = checking([listed('homemade', [slow, await serve(redlib())])]);
  const running = round();
  await eventually(() => expect([waiting.length, ...statuses(pools.all[0].members)]).toEqual([1, 'unverified', 'up']));
  redlib()(...waiting[0]);
  expect(statuses(await running)).toEqual(['up', 'up']);
});

test('at most 64 instances are probed at once', async () => {
  let open = 0;
  let most = 0;
  const site = await serve((request, response) => {
    most = Math.max(most, ++open);
    setTimeout(() => {
      open--;
      redlib()(request, response);
    }, 100);
  });
  const { round } = checking([
    { type: 'homemade', instances: Array.from({ length: 200 }, (_, n) => `${site.url}/${n}`) },
  ]);
  expect(new Set(statuses(await round()))).toEqual(new Set(['up']));
  expect(most).toBeGreaterThan(1);
  expect(most).toBeLessThanOrEqual(64);
});

test('the instances that have been asked least are the witnesses of our uplink', async () => {
  const [busy, idle] = [await serveMany(8, redlib()), await serve(redlib())];
  const { round } = checking([listed('redlib', busy), listed('homemade', [idle, await serve(cutOff, cutOff)])]);
  await round();
  const robotsAsked = (site) => site.paths().filter((path) => path === '/robots.txt').length;
  expect(busy.map(robotsAsked)).toEqual(busy.map(() => 1));
  expect(robotsAsked(idle)).toBeGreaterThan(1);
});

describe('when nothing answers', () => {
  test('earlier verdicts stand, until something answers again', async () => {
    const sites = await serveMany(6, redlib());
    const { round } = checking([listed('redlib', sites)]);
    await round();
    silence(sites);
    const dark = await round();
    expect([dark.inDoubt, ...statuses(dark)]).toEqual([true, ...Array(6).fill('up')]);
    Object.assign(sites[0], { handler: redlib(), robots: reply(404) });
    const back = await round();
    expect([back.inDoubt, ...statuses(back)]).toEqual([false, 'up', ...Array(5).fill('down')]);
  });

  test('from the start, instances stay unverified', async () => {
    const sites = await serveMany(6, redlib());
    silence(sites);
    const members = await checking([listed('redlib', sites)]).round();
    expect([members.inDoubt, ...new Set(statuses(members))]).toEqual([true, 'unverified']);
  });

  test('on a short list, it is believed', async () => {
    const sites = await serveMany(3, redlib());
    silence(sites);
    expect(statuses(await checking([listed('redlib', sites)]).round())).toEqual(['down', 'down', 'down']);
  });

  test('a list that is mostly dead raises no lasting doubt', async () => {
    const [alive, ...dead] = await serveMany(20, redlib());
    silence(dead);
    const { round } = checking([listed('redlib', [alive, ...dead])]);
    expect(statuses(await round())).toEqual(['up', ...Array(19).fill('down')]);
    silence([alive]);
    expect((await round())[0].status).toBe('down');
  });
});

describe('silence counts only when something else answers afterwards', () => {
  test('an uplink lost in mid-round leaves the earlier verdicts', async () => {
    const sites = await serveMany(100, (...exchange) => setTimeout(redlib(), 50, ...exchange));
    const { round } = checking([listed('redlib', sites)]);
    await round();
    sites[70].handler = (request) => {
      silence(sites);
      cutOff(request);
    };
    const members = await round();
    expect([members.inDoubt, ...new Set(members.map(({ status, weight }) => `${status} ${weight}`))]).toEqual([
      true,
      'up 1',
    ]);
  });

  test('so does one that comes back before the round ends', async () => {
    const sites = await serveMany(6, redlib());
    const { round } = checking([listed('redlib', sites)]);
    await round();
    let refused = 0;
    // Five instances fail both attempts, and the sixth answers only after that.
    for (const site of sites)
      site.handler = (request, response) => (refused++ < 10 ? cutOff(request) : redlib()(request, response));
    sites[5].handler = (...exchange) => setTimeout(redlib(), 400, ...exchange);
    expect(statuses(await round())).toEqual(Array(6).fill('up'));
  });

  test('an instance on our own network does not vouch for the uplink or the resolver', async () => {
    const names = Array.from({ length: 5 }, (_, n) => `https://name${n}.test`);
    const members = await checking([{ type: 'redlib', instances: [(await serve(redlib())).url, ...names] }]).round();
    expect([members.inDoubt, ...statuses(members)]).toEqual([true, 'up', ...Array(5).fill('unverified')]);
  });

  test('an error of our own network is not believed even on a short list', async () => {
    const members = await checking([{ type: 'redlib', instances: ['http://192.0.2.1'] }]).round();
    expect([members.inDoubt, ...statuses(members)]).toEqual([true, 'unverified']);
  });
});

test('HTTP errors everywhere are no reason to doubt the uplink', async () => {
  const members = await checking([listed('redlib', await serveMany(6, reply(502)))]).round();
  expect([members.inDoubt, ...new Set(statuses(members))]).toEqual([false, 'down']);
});

test('uptime covers seven days and no more', () => {
  let history;
  for (let now = 0; now < 30 * DAY_MS; now += HOUR_MS)
    history = withChecks(history, ...(now < 26.5 * DAY_MS ? [1, 0] : [0, 1]), now);
  expect(history.total).toHaveLength(SLOTS);
  expect(uptime(history, 30 * DAY_MS - 1)).toBe(0.5);
  expect(shares(history, 30 * DAY_MS).slice(-2)).toEqual([0, undefined]);
  expect(uptime(history, 38 * DAY_MS)).toBeUndefined();
});

test('a verdict ages although the wall clock is put back, and during a sleep that only the wall clock sees', () => {
  const clock = manualClock();
  const [ages, verdict] = [new Ages(clock), { checkedAt: clock.now() }];
  ages.arrived(verdict);
  clock.jump(-DAY_MS);
  clock.advance(HOUR_MS);
  expect(ages.ageMs(verdict) / HOUR_MS).toBeCloseTo(1);
  clock.jump(2 * DAY_MS);
  expect(ages.ageMs(verdict) / HOUR_MS).toBeCloseTo(25);
});
