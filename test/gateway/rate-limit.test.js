import { expect, test } from 'vitest';
import { eventually, startGateway } from '../support/gateway.js';
import { invented } from '../support/services.js';

const start = (settings) => startGateway([invented('redlib')], { TEST: 1, RATE_LIMIT: '1/1h', ...settings });

async function statusesFrom(gateway, ...forwarded) {
  const statuses = [];
  for (const address of forwarded)
    statuses.push((await gateway.get('/redlib', { headers: { 'x-forwarded-for': address } })).status);
  return statuses;
}

test('by default a burst of 60 passes, and the next is told how long to wait', async () => {
  const gateway = await start({ RATE_LIMIT: undefined });
  const answers = await Promise.all(
    Array.from({ length: 61 }, () => gateway.get('/redlib', { headers: { accept: 'text/html' } })),
  );
  const refused = answers.filter(({ status }) => status !== 302);
  expect(refused).toMatchObject([{ status: 429, text: expect.stringMatching(/Try again in \d+ seconds/) }]);
  expect(Number(refused[0].headers['retry-after'])).toBeGreaterThan(0);
});

test('the window passes', async () => {
  const gateway = await start({ RATE_LIMIT: '1/1s' });
  await eventually(async () => expect((await gateway.get('/redlib')).status).toBe(429));
  await eventually(async () => expect((await gateway.get('/redlib')).status).toBe(302));
});

test('monitoring and assets are exempt, and nothing else is', async () => {
  const gateway = await start();
  const assets = (await gateway.get('/')).text.match(/\/assets\/[\w.-]+/g);
  for (const path of ['/ping', '/healthz', '/metrics', '/robots.txt', '/favicon.ico', ...assets])
    expect((await gateway.get(path)).status).toBe(200);
  for (const path of ['/', '/state', '/_/redlib', '/ping/../redlib', '/assets/../redlib', '/metricsx'])
    expect((await gateway.get(path)).status).toBe(429);
});

test('without TRUST_PROXY the header is ignored, with one hint that names no address', async () => {
  const gateway = await start();
  expect(await statusesFrom(gateway, '192.0.2.1', '192.0.2.2', '192.0.2.3')).toEqual([302, 429, 429]);
  await gateway.stop();
  expect(gateway.output.match(/NEARSIDE_TRUST_PROXY/g)).toHaveLength(1);
  expect(gateway.output).not.toContain('192.0.2');
});

test.each(['1', 'loopback', '10.0.0.0/8, 127.0.0.1'])(
  'behind a proxy (%s), only its own word counts',
  async (TRUST_PROXY) => {
    const gateway = await start({ TRUST_PROXY });
    expect(await statusesFrom(gateway, '192.0.2.1', '192.0.2.2')).toEqual([302, 302]);
    expect(
      await statusesFrom(gateway, '198.51.100.9, 192.0.2.1', '192.0.2.1:5000', '::ffff:192.0.2.1', '::ffff:c000:201'),
    ).toEqual([429, 429, 429, 429]);
    expect(await statusesFrom(gateway, '2001:db8:0:1::1', '[2001:db8:0:ff::2]:80', '2001:db8:0:100::1')).toEqual([
      302, 429, 302,
    ]);
    expect(await statusesFrom(gateway, 'junk', 'other junk')).toEqual([302, 429]);
    expect(gateway.output).not.toContain('warn');
  },
);

test('a client that is not a listed proxy cannot speak for others, and gets one warning that names no address', async () => {
  const gateway = await start({ TRUST_PROXY: '10.0.0.1' });
  expect(await statusesFrom(gateway, '192.0.2.1', '192.0.2.2')).toEqual([302, 429]);
  expect(gateway.output.match(/"warn".*/g)).toEqual([expect.stringMatching(/not in NEARSIDE_TRUST_PROXY.*Docker/)]);
  expect(gateway.output).not.toContain('192.0.2');
});

test.each(['x-real-ip', 'forwarded'])('a proxy that sends only %s gets a warning', async (name) => {
  const gateway = await start({ TRUST_PROXY: 1 });
  await gateway.get('/redlib', { headers: { [name]: '192.0.2.1' } });
  expect(gateway.output).toContain('Have your reverse proxy send X-Forwarded-For');
});
