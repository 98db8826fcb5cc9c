// Runs probes and pools inside the test's own process, without a server.
import { onTestFinished, vi } from 'vitest';
import { buildCatalog } from '../../src/catalog/catalog.js';
import { parseServices } from '../../src/catalog/services-file.js';
import { systemClock } from '../../src/common/clock.js';
import { NETWORKS } from '../../src/common/networks.js';
import { MINUTE_MS } from '../../src/common/time.js';
import { runRound } from '../../src/health/rounds/round.js';
import { Pools } from '../../src/health/state/pools.js';
import { Client } from '../../src/net/client.js';
import { MemoryStore } from '../../src/store/memory-store.js';

// A probe pauses before a retry and after silence. Local servers answer at once, so a tenth of each pause will do.
const clock = { ...systemClock, wait: (ms) => systemClock.wait(ms / 10) };

export const entriesOf = (services) => parseServices('test.json', JSON.stringify(services)).entries;

export function poolsOf(services, options = {}) {
  const pools = new Pools(new MemoryStore(), { clock, reaches: () => true, ...options });
  pools.use(buildCatalog(entriesOf(services)));
  return pools;
}

export function clientOf(options) {
  const client = new Client({ timeoutMs: 10_000, ...options });
  onTestFinished(() => client.close());
  return client;
}

/** Runs one round on every network. Resolves to whether our own connection is in doubt. */
export async function roundOn(pools, client) {
  const targets = pools.listed().map(({ target }) => target);
  const options = { client, clock, verdicts: pools.verdicts, mayGoOn: () => true };
  return (await Promise.all(NETWORKS.map((network) => runRound(network, targets, options)))).includes(true);
}

/** Gives the pools for some services, and a function that runs one round and returns their members. */
export function checking(services, clientOptions) {
  const client = clientOf(clientOptions);
  const pools = poolsOf(services, { reaches: (network) => client.reaches(network) });
  async function round() {
    const inDoubt = await roundOn(pools, client);
    return Object.assign(
      pools.all.flatMap(({ members }) => members.map((member) => ({ ...member }))),
      { inDoubt },
    );
  }
  return { pools, round };
}

export const probeOnce = async (service, clientOptions) => (await checking([service], clientOptions).round())[0];

export function recordingLog() {
  const lines = [];
  const record = (message) => lines.push(message);
  return { lines, debug: record, info: record, warn: record, error: record };
}

/** Runs `count` rounds five minutes apart, and gives the state of the first instance after each. */
export async function rounds(round, count) {
  const members = [];
  while (members.length < count) {
    members.push((await round())[0]);
    vi.setSystemTime(Date.now() + 5 * MINUTE_MS);
  }
  return members;
}
