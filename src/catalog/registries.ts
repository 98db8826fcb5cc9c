import { type Clock, hasElapsed } from '../common/clock.js';
import { digest } from '../common/digest.js';
import type { Log } from '../common/reporting.js';
import type { Scope } from '../common/scheduler.js';
import { DAY_MS, HOUR_MS } from '../common/time.js';
import type { Client } from '../net/client.js';
import { Collection } from '../store/collection.js';
import type { Store } from '../store/store.js';
import { buildCatalog, type Service } from './catalog.js';
import type { ServiceEntry, Source } from './entry.js';
import { fetchSources } from './fetch-sources.js';
import { FORMATS } from './formats/index.js';
import { isOutdated, listingSchema, type Reading, type SourceListing } from './listing.js';

/** What a registry's own check of an instance found. */
export interface Finding {
  works: boolean;
  /** The instance was seen to run, but not to reach the original site. */
  onlyRunning: boolean;
  /** The registry's host name. */
  by: string;
  at: number;
  staleAt: number;
}

const RETRY_FAILED_MS = HOUR_MS;

function isDue({ source, previous, now }: Reading, maxAgeMs: number): boolean {
  const everyMs = FORMATS[source.format].health?.everyMs ?? maxAgeMs;
  return hasElapsed(previous?.error ? Math.min(everyMs, RETRY_FAILED_MS) : everyMs, previous?.triedAt, now);
}

/** Reads a running gateway's sources, and keeps what they list in the store. It never writes the services file. */
export class Registries {
  /** How many readings have failed since the gateway started. */
  failures = 0;
  readonly #store: Store;
  readonly #listings: Collection<SourceListing>;
  readonly #clock: Clock;
  readonly #log: Log;
  #entries: ServiceEntry[] = [];
  #ids = new Map<Source, string>();
  #sourcesByType = new Map<string, Source[]>();

  constructor(store: Store, clock: Clock, log: Log) {
    this.#clock = clock;
    this.#store = store;
    this.#listings = new Collection(store, 'listing', listingSchema, clock);
    this.#log = log;
  }

  use(entries: ServiceEntry[]): void {
    this.#entries = entries;
    this.#ids = new Map();
    this.#sourcesByType = new Map();
    for (const { type, sources } of entries) {
      this.#sourcesByType.set(type, [...(this.#sourcesByType.get(type) ?? []), ...sources]);
      // The id includes the file's `listed` addresses, so a synced or upgraded file replaces what the store remembers.
      for (const source of sources)
        this.#ids.set(source, `${type} ${source.format} ${source.url} ${digest(source.listed)}`);
    }
  }

  onChange(listener: () => void): void {
    this.#listings.onChange(listener);
  }

  catalog(): Service[] {
    return buildCatalog(this.#entries, (_, source) => this.#listing(source));
  }

  /** What a registry last found about an instance, from the first source whose finding is still fresh. */
  finding(type: string, url: string): Finding | undefined {
    for (const source of this.#sourcesByType.get(type) ?? []) {
      const staleAfterMs = FORMATS[source.format].health?.staleAfterMs;
      const findings = staleAfterMs && this.#listing(source)?.findings;
      if (!findings || Math.abs(this.#clock.now() - findings.at) >= staleAfterMs) continue;
      const works = findings.works[url];
      if (works === undefined) continue;
      return {
        works,
        onlyRunning: findings.onlyRunning?.includes(url) ?? false,
        by: new URL(source.url).host,
        at: findings.at,
        staleAt: findings.at + staleAfterMs,
      };
    }
    return undefined;
  }

  /**
   * Reads sources. With the scope `all` it reads every one, and otherwise only those that are due: new ones, failing
   * ones, those that report health, and those last read more than `maxAgeMs` ago.
   */
  async refresh(client: Client, scope: Scope, maxAgeMs: number = DAY_MS): Promise<'done' | 'interrupted'> {
    const now = this.#clock.now();
    const all = this.#entries.flatMap((entry) =>
      entry.sources.map((source) => ({ entry, source, previous: this.#listing(source), now })),
    );
    const due = all.filter((reading) => scope === 'all' || isDue(reading, maxAgeMs));
    if (due.length === 0) return 'done';
    let outcome: 'done' | 'interrupted' = 'done';
    const failed = new Map<string, string[]>();
    await fetchSources(client, due, ({ entry, source }, listing) => {
      const id = this.#ids.get(source);
      if (!this.#store.leads()) outcome = 'interrupted';
      else if (id) this.#listings.put(id, listing);
      if (!listing.error) return;
      this.failures++;
      const problem = `Source ${source.url} was not used: ${listing.error}. ${consequenceOf(listing)}`;
      failed.set(problem, [...(failed.get(problem) ?? []), entry.type]);
    });
    for (const [problem, types] of failed) this.#log.warn(`${problem} for ${types.join(', ')}.`);
    const inUse = new Set(this.#ids.values());
    this.#listings.prune((id) => inUse.has(id));
    await this.#store.flush();
    return outcome;
  }

  #listing(source: Source): SourceListing | undefined {
    return this.#listings.get(this.#ids.get(source) ?? '');
  }
}

function consequenceOf(listing: SourceListing): string {
  if (isOutdated(listing)) return 'It has failed for over a week, so replace it. The list is outdated';
  if (listing.shrunkSince && !listing.failingSince)
    return 'Removals are taken only if this lasts for three days. Until then only additions are taken';
  return 'The list stays as it was';
}
