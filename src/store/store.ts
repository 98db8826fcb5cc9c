import { DAY_MS } from '../common/time.js';

/** A JSON value and the time at which it was observed. Of two entries for the same key, the later one wins. */
export interface Entry {
  at: number;
  value: unknown;
}

/** This is longer than the uptime history, so an instance that drops off a list for a while keeps its record. */
const KEEP_UNUSED_MS = 8 * DAY_MS;

export const mayBePruned = ({ at }: Entry, now: number): boolean => at < now - KEEP_UNUSED_MS;

export interface Hits {
  totalHits: number;
  /** The time until the window ends. */
  leftMs: number;
}

/** Holds all state that outlives a request. Reads come from memory, and no method throws when the backend fails. */
export interface Store {
  readonly entries: ReadonlyMap<string, Entry>;
  put(key: string, entry: Entry): void;
  drop(key: string): void;
  /** Calls `listener` for every new entry, whether this process or another replica stored it. */
  onChange(listener: (key: string) => void): void;
  /** Resolves when all changes have been saved, or saving has failed. */
  flush(): Promise<void>;

  /**
   * Says which services list is in use. Replicas with the same list share a leader, previous picks and a rate limit.
   */
  join(listId: string): void;
  /** Whether this process is the leader, which probes instances and reads sources. */
  leads(): boolean;
  /** Calls `listener` whenever this process wins or renews the lead. */
  onLead(listener: () => void): void;
  /** A replica that cannot probe gives up the lead, and takes it again only if no other replica does. */
  setAbleToProbe(able: boolean): Promise<void>;

  /** Picks `first`, or `second` if `first` was the service's previous pick, and records that. True means `first`. */
  pickWithoutRepeat(service: string, first: string, second: string): boolean | Promise<boolean>;
  /** Counts a request from `client` in its current window. */
  count(client: string, windowMs: number): Hits | Promise<Hits>;

  /** False while a configured Redis does not answer. */
  ping(): Promise<boolean>;
  /** How many saves have failed, or outages occurred, since the gateway started. */
  readonly failures: number;
  close(): Promise<void>;
}
