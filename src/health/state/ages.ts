import type { Clock } from '../../common/clock.js';
import type { Verdict } from './verdict.js';

/** Tells how old verdicts are, without relying on the clock of the replica that wrote them. */
export class Ages {
  readonly #clock: Clock;
  readonly #arrivals = new WeakMap<Verdict, { wall: number; monotonic: number }>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  arrived(verdict: Verdict): void {
    this.#arrivals.set(verdict, { wall: this.#clock.now(), monotonic: this.#clock.monotonic() });
  }

  ageMs(verdict: Verdict): number {
    const arrival = this.#arrivals.get(verdict);
    // A verdict that was stored before this process started can be dated only by its own timestamp.
    if (!arrival) return Math.abs(this.#clock.now() - verdict.checkedAt);
    // We take the larger age, since the monotonic clock stops during sleep and the wall clock can be put back.
    return Math.max(this.#clock.now() - arrival.wall, this.#clock.monotonic() - arrival.monotonic);
  }
}
