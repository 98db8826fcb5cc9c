import { expect, test } from 'vitest';
import { EVERY_SECOND, eventually, startGateway, urlsOf } from '../support/gateway.js';
import { redlib, redlibError } from '../support/pages.js';
import { startRedis } from '../support/redis.js';
import { byPattern, serve, serveMany } from '../support/servers.js';
import { listed } from '../support/services.js';

const POST = '/https://www.reddit.com/r/otters/comments/1a3/hands/';

/** Each set-up gives the settings of the gateway that probes, and a function that starts the one which visitors use. */
const SET_UPS = {
  'the state file': async () => [{}, (prober) => prober],
  'another replica on Redis': async (context) => {
    const settings = { REDIS_URL: (await startRedis(context)).url };
    return [settings, (prober) => startGateway(prober.file, { ...settings, CRON: EVERY_SECOND })];
  },
  'a follower': async () => [{}, (prober) => startGateway(prober.file, { FOLLOW: prober.url, CRON: EVERY_SECOND })],
};

test.for(Object.keys(SET_UPS))('posts avoid a Redlib that fails them, until it recovers: %s', async (name, context) => {
  const good = await serveMany(2, redlib());
  const half = await serve(byPattern(/\/comments\//, redlibError, redlib()));
  const [settings, forVisitors] = await SET_UPS[name](context);
  const prober = await startGateway([listed('redlib', [...good, half])], { ...settings, CRON: EVERY_SECOND });
  await prober.checked();
  const gateway = await forVisitors(prober);
  const row = async () => (await gateway.instances()).at(-1);

  await eventually(async () => expect(await row()).toMatchObject({ status: 'up', tags: ['no-posts'], weight: 1 }));
  expect(await gateway.landings(POST)).toEqual(urlsOf(...good));
  const preferringIt = `/~v1~prefer=${new URL(half.url).host}${POST}`;
  expect(await gateway.landings(preferringIt)).toEqual(urlsOf(...good));
  expect(await gateway.landings('/redlib/r/otters')).toEqual(urlsOf(...good, half));
  expect((await gateway.get('/?site=reddit')).text).toContain('posts fail (blocked upstream');

  half.handler = redlib();
  await eventually(async () => expect((await row()).tags).toEqual([]));
  // Its failures still cost it weight, so only a visitor who prefers it is sure to get it.
  expect(await gateway.landings(preferringIt)).toEqual(urlsOf(half));
});
