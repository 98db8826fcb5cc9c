// Schedules the rounds of checks and the reading of sources.
import type { Clock } from '../common/clock.js';
import type { Scheduler } from '../common/scheduler.js';
import type { Pools } from '../health/state/pools.js';
import type { Store } from '../store/store.js';
import type { Settings } from './settings.js';

interface Dependencies {
  /** There is one scheduler of rounds for each network. */
  rounds: Scheduler[];
  syncs: Scheduler;
  pools: Pools;
  store: Store;
  clock: Clock;
}

/** How often to look for verdicts that have expired, and for sources that are due. */
const TICK_MS = 2000;

export class Jobs {
  readonly #dependencies: Dependencies;
  readonly #crons: Pick<Settings, 'checkCron' | 'syncCron'>;
  /** Functions that stop the timers. This is empty until `start` has been called. */
  readonly #timers: (() => void)[] = [];

  constructor(dependencies: Dependencies, crons: Pick<Settings, 'checkCron' | 'syncCron'>) {
    this.#dependencies = dependencies;
    this.#crons = crons;
  }

  start(): void {
    const { rounds, syncs, pools, store, clock } = this.#dependencies;
    const { checkCron, syncCron } = this.#crons;
    const requestRounds = () => {
      for (const round of rounds) round.request('all');
    };
    store.onLead(() => {
      for (const job of [...rounds, syncs]) job.wake();
    });
    if (checkCron) this.#timers.push(clock.every(checkCron, requestRounds));
    if (syncCron) this.#timers.push(clock.every(syncCron, () => syncs.request('all')));
    this.#timers.push(
      clock.repeat(TICK_MS, () => {
        pools.reassess();
        this.readDueSources();
      }),
    );
    requestRounds();
    this.readDueSources();
  }

  /** Probes the instances that a list has just gained, so that they need not wait for the next round. */
  probeNewInstances(): void {
    if (this.#timers.length > 0) for (const round of this.#dependencies.rounds) round.request('new');
  }

  readDueSources(): void {
    if (this.#timers.length > 0 && this.#crons.syncCron) this.#dependencies.syncs.request('new');
  }

  stop(): void {
    for (const job of [...this.#dependencies.rounds, this.#dependencies.syncs]) job.stop();
    for (const stopTimer of this.#timers.splice(0)) stopTimer();
  }
}
