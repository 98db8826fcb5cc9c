import { describe, expect, test } from 'vitest';
import { HOUR_MS } from '../../src/common/time.js';
import { EVERY_SECOND, eventually, startGateway, urlsOf } from '../support/gateway.js';
import { anubis, parked, redlib } from '../support/pages.js';
import { byPath, freePort, reply, serve, serveMany } from '../support/servers.js';
import { listed } from '../support/services.js';

describe('FOLLOW', () => {
  test('takes the verdicts of another Nearside, and probes only what that one does not list', async () => {
    const shared = [await serve(redlib()), await serve(redlib(anubis())), await serve(reply(502))];
    const own = await serve(redlib());
    const leader = await startGateway([listed('redlib', shared)]);
    await leader.checked();
    const requests = shared.map((site) => site.requests.length);
    const follower = await startGateway([listed('redlib', [...shared, own])], { FOLLOW: leader.url });
    await follower.checked();
    expect(await follower.instances()).toMatchObject([
      { status: 'up', version: '0.36.0', reason: expect.stringContaining(`according to 127.0.0.1:${leader.port}`) },
      { status: 'guarded', vouched: true },
      { status: 'down' },
      { status: 'up', reason: 'serves real content' },
    ]);
    expect(shared.map((site) => site.requests.length)).toEqual(requests);
  });

  test.each([
    ['up', redlib()],
    ['behind a wall', redlib(anubis())],
  ])('one dead instance of its own puts no uplink in doubt while the rest are %s', async (_, handler) => {
    const shared = await serveMany(6, handler);
    const leader = await startGateway([listed('redlib', shared)]);
    await leader.checked();
    const own = { url: `http://127.0.0.1:${await freePort()}` };
    const follower = await startGateway([listed('redlib', [own, ...shared])], {
      FOLLOW: leader.url,
      CRON: EVERY_SECOND,
    });
    await follower.checked();
    await follower.nextRound();
    const { uplink_in_doubt, services } = await follower.json('/api/v1/services');
    expect([uplink_in_doubt, services[0].instances[0].status]).toEqual([false, 'down']);
  });

  test("takes Farside's state, probes what it does not list, keeps the rest for three silent rounds, probes, and follows again", async () => {
    const [a, b] = await serveMany(2, redlib());
    const state = byPath(
      { '/state': reply(200, [{ type: 'redlib', fallback: '', instances: [a.url, 'https://stranger.test'] }]) },
      reply(400),
    );
    for (const site of [a, b]) site.handler = reply(502);
    const farside = await serve(state);
    const gateway = await startGateway([listed('redlib', [a, b])], { FOLLOW: farside.url, CRON: EVERY_SECOND });
    await gateway.checked();
    expect([await gateway.landings('/redlib'), a.requests]).toEqual([urlsOf(a), []]);
    b.handler = redlib();
    farside.handler = reply(502);
    await eventually(async () => expect(await gateway.statuses()).toEqual(['down', 'up']));
    expect(gateway.output.match(/Its earlier verdicts are kept/g)).toHaveLength(3);
    farside.handler = state;
    await eventually(async () => expect(await gateway.statuses()).toEqual(['up', 'up']));
  });
});

test('what an instance or a followed gateway says stays text', async () => {
  const instance = {
    url: 'https://a.test',
    status: 'down',
    reason: '<b>x\u001b[31m',
    version: '\u001b[2J',
    tags: ['<b>x'],
  };
  const leader = await serve(reply(200, { checked_at: null, services: [{ type: 'redlib', instances: [instance] }] }));
  const gateway = await startGateway([{ type: 'redlib', instances: ['a.test'] }], { FOLLOW: leader.url });
  await gateway.checked();
  const { text } = await gateway.get('/?filter=a.test');
  expect(text).toContain('&lt;b&gt;x');
  expect(text).not.toContain('<b>x');
  expect(JSON.stringify(await gateway.instances())).not.toContain('u001b');
});

test.each([
  ['parked', () => serve(parked)],
  ['opted out', () => serve(redlib(), reply(200, 'User-agent: Nearside\nDisallow: /'))],
])('a follower sends nobody to a fallback that is %s', async (_, make) => {
  const site = await make();
  const services = [listed('redlib', [site], { fallback: site.url })];
  const leader = await startGateway(services);
  await leader.checked();
  const follower = await startGateway(services, { FOLLOW: leader.url });
  await follower.checked();
  expect((await follower.instances())[0].reason).toContain('according to');
  expect((await follower.get('/redlib')).status).toBe(503);
});

describe('of a followed verdict', () => {
  const ago = (ms) => new Date(Date.now() - ms).toISOString();
  async function following(row, top = {}) {
    const site = await serve(reply(502));
    const instances = [{ url: site.url, status: 'up', reason: 'fine', checked_at: ago(1000), ...row }];
    const leader = await serve(reply(200, { checked_at: ago(0), services: [{ type: 'redlib', instances }], ...top }));
    const gateway = await startGateway([listed('redlib', [site], { fallback: site.url })], { FOLLOW: leader.url });
    await gateway.checked();
    return { ...(await gateway.instances())[0], probed: site.requests.length > 0, gateway };
  }

  test('the time and the weight are taken too', async () => {
    const checked_at = ago(60_000);
    const row = { status: 'guarded', vouched: true, only_running: true, checked_at, failed_at: [checked_at] };
    expect(await following(row)).toMatchObject({ probed: false, checked_at, weight: 0.04 });
  });

  test("the first release's opt-out is understood without its cause", async () => {
    const { gateway } = await following({ status: 'down', reason: 'opted out: its robots.txt turns Nearside away' });
    expect((await gateway.get('/redlib')).status).toBe(503);
  });

  test.each([
    ['never checked', { status: 'unverified', checked_at: null }],
    ['old', { checked_at: ago(1.5 * HOUR_MS) }],
    ['overdue there', { status: 'unverified', cause: 'overdue' }],
    ['from a gateway whose uplink is in doubt', {}, { uplink_in_doubt: true }],
  ])('one that is %s is probed here', async (_, row, top) =>
    expect(await following(row, top)).toMatchObject({ status: 'down', probed: true }),
  );
});
