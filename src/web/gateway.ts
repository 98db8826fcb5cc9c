import type { Log } from '../common/reporting.js';
import type { RoundSummary } from '../health/rounds/checker.js';
import type { Pools } from '../health/state/pools.js';
import type { Router } from '../routing/router.js';
import type { Store } from '../store/store.js';

export interface RateLimit {
  limit: number;
  windowMs: number;
}

/** Whether the machine at `address`, which is `distance` hops away from us, is one of our own reverse proxies. */
export type TrustProxy = (address: string, distance: number) => boolean;

/** The parts that the web layer is built on. */
export interface Gateway {
  pools: Pools;
  router: Router;
  store: Store;
  log: Log;
  lastRound(): RoundSummary | undefined;
  sourceFailures(): number;
  settings: { test: boolean; publicUrl?: URL; rateLimit?: RateLimit; trustProxy?: TrustProxy };
}
