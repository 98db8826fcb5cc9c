// Builds the parts of Nearside from its settings, for the gateway and for the commands that probe once.

import type { Service } from '../catalog/catalog.js';
import { Registries } from '../catalog/registries.js';
import { readServiceList, type ServiceList } from '../catalog/service-list.js';
import { locate } from '../catalog/services-file.js';
import { type Clock, longestGapMs, systemClock } from '../common/clock.js';
import { NETWORKS, type Network } from '../common/networks.js';
import type { Log } from '../common/reporting.js';
import { Scheduler } from '../common/scheduler.js';
import { DAY_MS } from '../common/time.js';
import { weakTestWarnings } from '../health/probe/target.js';
import { Checker } from '../health/rounds/checker.js';
import { Follower } from '../health/rounds/follow.js';
import { ChangeLog } from '../health/state/change-log.js';
import { type PoolOptions, Pools } from '../health/state/pools.js';
import { Client } from '../net/client.js';
import { DOWNLOAD_TIMEOUT_MS } from '../net/download.js';
import { Router } from '../routing/router.js';
import { FileStore } from '../store/file-store.js';
import { MemoryStore } from '../store/memory-store.js';
import type { Store } from '../store/store.js';
import type { Gateway } from '../web/gateway.js';
import { Jobs } from './jobs.js';
import { printProblems } from './output.js';
import type { Settings } from './settings.js';
import { stateFolder } from './state-folder.js';

export interface Assembly {
  gateway: Gateway;
  useList(list: ServiceList): void;
  startJobs(): void;
  stop(): Promise<void>;
}

export interface Probing {
  client: Client;
  pools: Pools;
  clock: Clock;
}

const REBUILD_DELAY_MS = 50;
const ROUNDS_UNTIL_OVERDUE = 4;

export const downloadClient = (settings: Settings): Client =>
  new Client({ ...settings, timeoutMs: DOWNLOAD_TIMEOUT_MS });

/** Reads the services files that the settings name. A command can give `path` to replace the main file. */
export const readServices = (settings: Settings, path = settings.servicesJson): Promise<ServiceList> =>
  readServiceList(locate(path, settings.withCloudflare), settings.extraServices);

/** The parts that the gateway, `check` and `explain` share, so that a setting for probes reaches all three. */
function probing(settings: Settings, store: Store, clock: Clock, more: Partial<PoolOptions> = {}): Probing {
  const client = new Client({ ...settings, timeoutMs: settings.probeTimeoutMs });
  const pools = new Pools(store, {
    clock,
    assumeUp: settings.test,
    reaches: (network) => client.reaches(network),
    ...more,
  });
  return { client, pools, clock };
}

/**
 * Builds the parts for a command that probes once and exits. It has no stored state, reads no source and follows no
 * other gateway. `choose` selects the services to probe.
 */
export async function assembleOnce(
  settings: Settings,
  path: string | undefined,
  choose: (list: ServiceList) => Service[],
): Promise<Probing> {
  const list = await readServices(settings, path);
  printProblems([...settings.warnings, ...list.problems]);
  const services = choose(list);
  printProblems(weakTestWarnings(services));
  const parts = probing(settings, new MemoryStore(), systemClock);
  parts.pools.use(services);
  return parts;
}

async function openStore(settings: Settings, listId: string, log: Log): Promise<Store> {
  const { redis, test } = settings;
  if (!redis) return FileStore.open(await stateFolder(settings), log);
  const { RedisStore } = await import('../store/redis/redis-store.js');
  return RedisStore.open(redis, { listId, mayLead: !test }, log);
}

export async function assemble(
  settings: Settings,
  firstList: ServiceList,
  log: Log,
  clock: Clock = systemClock,
): Promise<Assembly> {
  const { test, checkCron, syncCron } = settings;
  const store = await openStore(settings, firstList.id, log);
  const downloads = downloadClient(settings);
  const registries = new Registries(store, clock, log);

  const checkGapMs = checkCron ? longestGapMs(checkCron) : Number.POSITIVE_INFINITY;
  function maxAgeMs(network: Network): number {
    const roundMs = Math.max(checkGapMs, checkers.get(network)?.lastRound?.durationMs ?? 0);
    return ROUNDS_UNTIL_OVERDUE * roundMs + 2 * settings.probeTimeoutMs;
  }
  const { client: probes, pools } = probing(settings, store, clock, {
    maxAgeMs,
    changeLog: new ChangeLog(log),
    withoutCloudflare: firstList.location.shipped === 'services.json',
    finding: (type, url) => registries.finding(type, url),
  });
  const follower = settings.follow && new Follower(settings.follow, downloads, clock, log);
  const parts = { store, pools, client: probes, clock, follower, log };
  const checkers = new Map(NETWORKS.map((network) => [network, new Checker(network, parts)]));
  const rounds = [...checkers.values()].map(({ scheduler }) => scheduler);
  const syncGapMs = syncCron ? Math.max(longestGapMs(syncCron), DAY_MS) : undefined;
  const syncs = new Scheduler(
    (scope) => registries.refresh(downloads, scope, syncGapMs),
    () => store.leads(),
    log,
  );
  const jobs = new Jobs({ rounds, syncs, pools, store, clock }, settings);

  let rebuildTimer: NodeJS.Timeout | undefined;
  function rebuild(): void {
    pools.use(registries.catalog());
    jobs.probeNewInstances();
  }
  // Many listings arrive together, from one feed or from Redis, so the catalog is rebuilt once after the last.
  registries.onChange(() => {
    syncs.doneElsewhere();
    clearTimeout(rebuildTimer);
    rebuildTimer = setTimeout(rebuild, REBUILD_DELAY_MS);
  });

  const warned = new Set<string>();
  function useList(list: ServiceList): void {
    for (const problem of list.problems) log.warn(problem);
    store.join(list.id);
    for (const checker of checkers.values()) checker.use(list.id);
    registries.use(list.entries);
    rebuild();
    for (const warning of weakTestWarnings(pools.all.map(({ service }) => service))) {
      if (!warned.has(warning)) log.warn(warning);
      warned.add(warning);
    }
    jobs.readDueSources();
  }

  function startJobs(): void {
    if (!test) jobs.start();
  }

  async function stop(): Promise<void> {
    jobs.stop();
    clearTimeout(rebuildTimer);
    await Promise.all([store.close(), probes.close(), downloads.close()]);
  }

  useList(firstList);
  const assumedRound = { finishedAt: clock.now(), durationMs: 0, uplinkInDoubt: false };
  const gateway: Gateway = {
    pools,
    router: new Router(pools, store),
    store,
    log,
    settings,
    lastRound: () => (test ? assumedRound : checkers.get('clearnet')?.lastRound),
    sourceFailures: () => registries.failures,
  };
  return { gateway, useList, startJobs, stop };
}
