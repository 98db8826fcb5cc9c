// Runs two replicas, with a real Redis and real local instances, through a seeded series of faults on our side.
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../src/common/time.js';
import { manualClock } from '../support/clock.js';
import { eventually, startGateway } from '../support/gateway.js';
import { resolving } from '../support/names.js';
import { redlib } from '../support/pages.js';
import { startRedis } from '../support/redis.js';
import { listening, reply, saved, serve } from '../support/servers.js';

const HIDDEN = Array.from({ length: 8 }, (_, n) => `http://hidden${n}.onion`);

/** Each function starts a fault, for `replica` or for all. It lasts until the simulation ends all faults. */
const TROUBLES = {
  'uplink of one': (_, replica) => Object.assign(replica, { requestsLeft: 0 }),
  'uplink of all': ({ replicas }) => replicas.map((replica) => Object.assign(replica, { requestsLeft: 0 })),
  'uplink in mid-round': ({ replicas }) => replicas.map((replica) => Object.assign(replica, { requestsLeft: 4 })),
  resolver: (world) => Object.assign(world, { resolves: false }),
  'clock back': (_, { clock }) => clock.jump(-2 * HOUR_MS),
  'a week asleep': (_, { clock }) => clock.jump(7 * DAY_MS),
  'Redis cut off from one': (_, { relay }) => relay.cut(),
  'Redis cut off from all': ({ replicas }) => replicas.map(({ relay }) => relay.cut()),
  'Redis emptied': ({ redis }) => redis.cli('flushall'),
  'Redis loses a key': ({ redis }) => redis.cli('del', 'nearside:v1:{nearside}:changes'),
  'replica restarted': (_, replica) => replica.restart(),
  'feed broken': ({ feed }) => Object.assign(feed, { handler: reply(200, '<html>') }),
  'feed halved': ({ feed }) => Object.assign(feed, { handler: reply(200, HIDDEN.slice(0, 2)) }),
};

/** A relay between one replica and Redis, which a fault can cut. */
async function relayTo(port) {
  const sockets = new Set();
  const relay = { open: true };
  relay.port = await listening(
    net.createServer((client) => {
      if (!relay.open) return client.destroy();
      const server = net.connect(port, '127.0.0.1');
      for (const socket of [client, server]) sockets.add(socket.on('error', () => {}));
      client.pipe(server).pipe(client);
    }),
  );
  relay.cut = () => {
    relay.open = false;
    for (const socket of sockets) socket.destroy();
  };
  return relay;
}

async function buildWorld(context) {
  const world = {
    redis: await startRedis(context),
    feed: await serve(reply(200, HIDDEN)),
    resolves: true,
    dead: new Set(),
  };
  resolving(() => (world.resolves ? ['127.0.0.1'] : Promise.reject(Object.assign(new Error(), { code: 'ENOTFOUND' }))));
  // Replicas name themselves in the User-Agent, so the test can cut one's connection and not the other's.
  function answer(request, response) {
    const replica = world.replicas.find(({ name }) => request.headers['user-agent'].includes(name));
    const isSilent = replica.requestsLeft-- <= 0 || world.dead.has(`http://${request.headers.host}`);
    response.setHeader('connection', 'close');
    return isSilent ? request.socket.destroy() : redlib()(request, response);
  }
  const { port } = await serve(answer, answer);
  world.urls = Array.from({ length: 10 }, (_, n) => `http://instance${n}.test:${port}`);
  const file = saved([{ type: 'redlib', instances: world.urls, sources: [{ format: 'list', url: world.feed.url }] }]);
  world.replicas = ['east', 'west'].map((name) => ({
    name,
    clock: manualClock(),
    requestsLeft: Infinity,
    pastRounds: 0,
  }));
  for (const replica of world.replicas) {
    const { name, clock } = replica;
    replica.relay = await relayTo(world.redis.port);
    replica.rounds = () => replica.pastRounds + (replica.gateway?.output.match(/Checked \d/g)?.length ?? 0);
    replica.restart = async () => {
      await replica.gateway?.stop();
      replica.pastRounds = replica.rounds();
      replica.gateway = await startGateway(file, {
        clock,
        REDIS_PORT: replica.relay.port,
        PUBLIC_URL: `http://${name}.test`,
      });
    };
    await replica.restart();
    await replica.gateway.checked();
  }
  return world;
}

async function calm(world) {
  world.resolves = true;
  world.feed.handler = reply(200, HIDDEN);
  for (const replica of world.replicas) {
    replica.requestsLeft = Infinity;
    replica.relay.open = true;
    await eventually(async () => expect((await replica.gateway.get('/ping')).text).toBe('PONG'));
  }
  // A round that began during the fault must not count as one of the two that recovery may take.
  await sleep(1200);
}

async function expectNoHarm({ replicas, dead }, story) {
  for (const { gateway } of replicas) {
    expect((await gateway.get('/redlib/r/a')).status, story).toBe(302);
    const condemned = (await gateway.instances()).filter(({ url, status }) => status === 'down' && !dead.has(url));
    expect(condemned, story).toEqual([]);
  }
}

async function round(world, story) {
  const finished = () => world.replicas.reduce((sum, replica) => sum + replica.rounds(), 0);
  const before = finished();
  for (const { clock } of world.replicas) clock.advance(5 * MINUTE_MS);
  for (let waits = 0; finished() === before; waits++) {
    // A tick is ignored while the last round is still being saved or shared, so it is repeated.
    if (waits % 20 === 0) for (const { clock } of world.replicas) clock.tick();
    expect(waits, `no round after ${story}`).toBeLessThan(200);
    await expectNoHarm(world, story);
    await sleep(100);
  }
  await expectNoHarm(world, story);
}

const trouble = fc.tuple(fc.constantFrom(...Object.keys(TROUBLES)), fc.nat(1));
const spell = fc.record({
  troubles: fc.array(trouble, { minLength: 2, maxLength: 4 }),
  rounds: fc.integer({ min: 1, max: 2 }),
});
const SEEDS = process.env.SEEDS?.split(',').map(Number) ?? [1, 2, 3];

test.for(SEEDS)(
  'our own troubles fail no redirect and condemn no healthy instance (seed %i)',
  { timeout: 120_000 },
  async (seed, context) => {
    const world = await buildWorld(context);
    for (const [number, { troubles, rounds }] of fc.sample(spell, { seed, numRuns: 3, unbiased: true }).entries()) {
      const story = `spell ${number}: ${troubles.join('; ')}`;
      for (const [name, whose] of troubles) await TROUBLES[name](world, world.replicas[whose]);
      world.dead.add(world.urls[number]);
      for (let done = 0; done < rounds; done++) await round(world, story);
      await calm(world);
      await round(world, story);
      await round(world, story);
      const expected = world.urls.map((url) => (world.dead.has(url) ? 'down' : 'up'));
      for (const { gateway } of world.replicas)
        await eventually(
          async () => expect(await gateway.statuses(), story).toEqual([...expected, ...HIDDEN.map(() => 'unverified')]),
          5000,
        );
    }
  },
);
