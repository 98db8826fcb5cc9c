import type { Hits } from './store.js';

export interface RateWindow {
  totalHits: number;
  /** When the window ends, on the monotonic clock. */
  resetAt: number;
  /** The hash of the client's address that is used in Redis. It is kept here so that it is computed only once. */
  alias?: string;
}

export const hitsOf = ({ totalHits, resetAt }: RateWindow): Hits => ({
  totalHits,
  leftMs: resetAt - performance.now(),
});

const GENERATION_SIZE = 25_000;

/** Counts requests in fixed windows. When the table is full, it forgets the clients that were seen longest ago. */
export class HitTable {
  #recent = new Map<string, RateWindow>();
  #older = new Map<string, RateWindow>();
  #turnoverAt = 0;

  get size(): number {
    return this.#recent.size + this.#older.size;
  }

  count(client: string, windowMs: number): RateWindow {
    const now = performance.now();
    if (now >= this.#turnoverAt || this.#recent.size >= GENERATION_SIZE) {
      this.#older = this.#recent;
      this.#recent = new Map();
      this.#turnoverAt = now + windowMs;
    }
    const recent = this.#recent.get(client);
    let window = recent ?? this.#older.get(client);
    if (!window || window.resetAt <= now) window = { totalHits: 0, resetAt: now + windowMs };
    if (window !== recent) this.#recent.set(client, window);
    window.totalHits++;
    return window;
  }
}
