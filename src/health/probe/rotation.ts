import { hasPassed } from '../../common/clock.js';
import { DAY_MS } from '../../common/time.js';
import type { KindRecord } from '../state/kind-record.js';

type Saved = Pick<KindRecord, 'turn' | 'suspects' | 'gone'>;

/** Which of a kind's samples is next, and which seem to have been deleted from the original site. */
export class Rotation {
  readonly #paths: readonly string[];
  readonly #now: number;
  readonly #suspects: Set<string>;
  readonly #gone: Map<string, number>;
  #turn: number;

  constructor(paths: readonly string[], saved: Saved, now: number) {
    this.#paths = paths;
    this.#now = now;
    this.#turn = saved.turn ?? 0;
    this.#suspects = new Set(saved.suspects?.filter((path) => paths.includes(path)));
    this.#gone = new Map(Object.entries(saved.gone ?? {}).filter(([, at]) => !hasPassed(DAY_MS, at, now)));
  }

  get current(): string {
    return this.#paths[this.#turn % this.#paths.length] ?? '/';
  }

  /** Moves on to another page: one that is not gone, if there is any. */
  advance(): void {
    const { length } = this.#paths;
    const turns = Array.from({ length: length - 1 }, (_, step) => (this.#turn + step + 1) % length);
    this.#turn = turns.find((turn) => !this.#gone.has(this.#paths[turn] ?? '')) ?? turns[0] ?? 0;
  }

  passed(path: string): void {
    this.#suspects.delete(path);
    this.#gone.delete(path);
  }

  /**
   * For a page that failed just before another passed: whether the page is to blame rather than the instance. It is
   * when `plainly` so, or when the same happened on its last turn. Half of the pages at most can be excused.
   */
  excuses(path: string, plainly: boolean): boolean {
    const isGone = (plainly || this.#suspects.has(path)) && this.#gone.size < Math.floor(this.#paths.length / 2);
    if (isGone) this.#gone.set(path, this.#now);
    this.#suspects.add(path);
    return isGone;
  }

  saved(): Saved | undefined {
    if (this.#paths.length < 2) return undefined;
    return { turn: this.#turn, suspects: [...this.#suspects], gone: Object.fromEntries(this.#gone) };
  }
}
