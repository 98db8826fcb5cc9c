import type { Clock } from '../../common/clock.js';

/**
 * The earliest of several future times. It is reached when either clock says so, or when the wall clock is put back.
 */
export class Deadline {
  readonly #clock: Clock;
  readonly #setAt: number;
  #wall = Number.POSITIVE_INFINITY;
  #monotonic = Number.POSITIVE_INFINITY;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#setAt = clock.now();
  }

  noLaterThan(fromNowMs: number): void {
    this.#wall = Math.min(this.#wall, this.#clock.now() + fromNowMs);
    this.#monotonic = Math.min(this.#monotonic, this.#clock.monotonic() + fromNowMs);
  }

  get isReached(): boolean {
    const now = this.#clock.now();
    return now >= this.#wall || now < this.#setAt || this.#clock.monotonic() >= this.#monotonic;
  }
}
