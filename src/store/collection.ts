import type { ZodType } from 'zod';
import type { Clock } from '../common/clock.js';
import { type Entry, mayBePruned, type Store } from './store.js';

/** A typed view of one kind of entry. A value that does not fit the schema reads as missing. */
export class Collection<Value> {
  readonly #store: Store;
  readonly #prefix: string;
  readonly #schema: ZodType<Value>;
  readonly #clock: Clock;
  readonly #checked = new WeakMap<Entry, Value | undefined>();

  constructor(store: Store, kind: string, schema: ZodType<Value>, clock: Clock) {
    this.#clock = clock;
    this.#store = store;
    this.#prefix = `${kind} `;
    this.#schema = schema;
  }

  get(id: string): Value | undefined {
    const entry = this.#store.entries.get(this.#prefix + id);
    if (!entry) return undefined;
    if (!this.#checked.has(entry)) this.#checked.set(entry, this.#schema.safeParse(entry.value).data);
    return this.#checked.get(entry);
  }

  /** The time to give a new entry: now, or just after the present entry if another replica's clock is ahead of ours. */
  stamp(id: string): number {
    return Math.max(this.#clock.now(), (this.#store.entries.get(this.#prefix + id)?.at ?? 0) + 1);
  }

  /** Stores a value. Slow work takes its `stamp` before it starts, so that it cannot overwrite a newer result. */
  put(id: string, value: Value, at: number = this.stamp(id)): void {
    const entry = { at, value };
    this.#checked.set(entry, value);
    this.#store.put(this.#prefix + id, entry);
  }

  onChange(listener: (id: string) => void): void {
    this.#store.onChange((key) => key.startsWith(this.#prefix) && listener(key.slice(this.#prefix.length)));
  }

  /** Drops old entries that are not in use. Recent ones stay, since another gateway on the same Redis may use them. */
  prune(inUse: (id: string) => boolean): void {
    for (const [key, entry] of this.#store.entries) {
      const stale = key.startsWith(this.#prefix) && mayBePruned(entry, this.#clock.now());
      if (stale && !inUse(key.slice(this.#prefix.length))) this.#store.drop(key);
    }
  }
}
