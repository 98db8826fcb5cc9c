import { DAY_MS } from '../common/time.js';

/** A JSON value and the time (ms) of the observation behind it. Of two entries for a key, the later one stands. */
export interface Entry {
  at: number;
  value: unknown;
}

/** Longer than the uptime history, so that an instance which drops off a list for a while keeps its record. */
const KEEP_UNUSED_MS = 8 * DAY_MS;

export const mayBePruned = ({ at }: Entry, now: number): boolean => at < now - KEEP_UNUSED_MS;

export interface Hits {
  totalHits: number;
  /** Until the window ends. */
  leftMs: number;
}

/** Everything that outlives a request. Reads come from memory, and no method fails because a backend does. */
export interface Store {
  readonly entries: ReadonlyMap<string, Entry>;
  put(key: string, entry: Entry): void;
  drop(key: string): void;
  /** `listener` hears of every new entry, whether it was put here or by another replica. */
  onChange(listener: (key: string) => void): void;
  /** Resolves when what was put has been saved, or could not be. */
  flush(): Promise<void>;

  /** Names the list being served. Replicas with the same list share a leader, reserved picks and a rate limit. */
  join(listId: string): void;
  /** Whether this process is the one to probe and sync just now. */
  leads(): boolean;
  /** `listener` is called whenever the lead is won or renewed. */
  onLead(listener: () => void): void;
  /** A replica that cannot probe gives up the lead, and takes it again only when no other does. */
  setAbleToProbe(able: boolean): Promise<void>;

  /** Reserves `first` for the service unless it was the previous pick, else `second`. True when it took `first`. */
  reserve(service: string, first: string, second: string): boolean | Promise<boolean>;
  /** Counts a request from `client` in its current window. */
  count(client: string, windowMs: number): Hits | Promise<Hits>;

  /** False while a configured Redis does not answer. */
  ping(): Promise<boolean>;
  /** Failed saves and outages since start. */
  readonly failures: number;
  close(): Promise<void>;
}
