import { HitTable, hitsOf } from './hit-table.js';
import type { Entry, Hits, Store } from './store.js';

/** Holds everything in memory. Both real stores extend it, and commands that save nothing use it as it is. */
export class MemoryStore implements Store {
  readonly entries: Map<string, Entry> = new Map();
  protected readonly picks: Map<string, string> = new Map();
  protected readonly hits: HitTable = new HitTable();
  readonly #listeners: ((key: string) => void)[] = [];

  get failures(): number {
    return 0;
  }

  put(key: string, entry: Entry): void {
    if (this.adopt(key, entry)) this.changed(key);
  }

  drop(key: string): void {
    if (this.entries.delete(key)) this.changed(key);
  }

  onChange(listener: (key: string) => void): void {
    this.#listeners.push(listener);
  }

  pickWithoutRepeat(service: string, first: string, second: string): boolean | Promise<boolean> {
    const firstIsFree = this.picks.get(service) !== first;
    this.picks.set(service, firstIsFree ? first : second);
    return firstIsFree;
  }

  count(client: string, windowMs: number): Hits | Promise<Hits> {
    return hitsOf(this.hits.count(client, windowMs));
  }

  join(_listId: string): void {}

  leads(): boolean {
    return true;
  }

  onLead(_listener: () => void): void {}

  async setAbleToProbe(_able: boolean): Promise<void> {}

  async ping(): Promise<boolean> {
    return true;
  }

  async flush(): Promise<void> {}

  close(): Promise<void> {
    return this.flush();
  }

  /** Takes an entry into memory, unless a later one is there already. Returns whether it did. */
  protected adopt(key: string, entry: Entry): boolean {
    if (entry.at <= (this.entries.get(key)?.at ?? -1)) return false;
    this.entries.set(key, entry);
    for (const listener of this.#listeners) listener(key);
    return true;
  }

  /** Tells a subclass that a key needs to be saved. */
  protected changed(_key: string): void {}
}

export const isEntry = (entry: unknown): entry is Entry => Number.isFinite((entry as Entry | null)?.at);
