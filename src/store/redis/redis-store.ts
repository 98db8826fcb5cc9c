import { createHmac, randomUUID } from 'node:crypto';
import { batched } from '../../common/batching.js';
import type { Log } from '../../common/reporting.js';
import { DAY_MS } from '../../common/time.js';
import { hitsOf, type RateWindow } from '../hit-table.js';
import { isEntry, MemoryStore } from '../memory-store.js';
import { type Hits, mayBePruned } from '../store.js';
import { RedisClient } from './client.js';
import type { RedisTarget } from './connect.js';
import { AT_START, asksForLease, LEASE_MS, leads, nextRole, type Role, type RoleEvent } from './role.js';

const FORMAT_VERSION = 1;
const BEAT_MS = 250;
/** How long a visitor's request may wait for Redis before the replica answers without it. */
const VISITOR_TIMEOUT_MS = 150;
const BACKGROUND_TIMEOUT_MS = 1000;
const ENTRIES_PER_CALL = 250;

type PickRequest = [service: string, first: string, second: string];

/** Shares entries with other replicas through Redis. Memory holds a full copy, so a replica can go on without Redis. */
export class RedisStore extends MemoryStore {
  readonly #redis: RedisClient;
  readonly #target: RedisTarget;
  readonly #mayLead: boolean;
  readonly #replica = randomUUID();
  readonly #unsaved = new Set<string>();
  readonly #leadListeners: (() => void)[] = [];
  #listId = '';
  #secret = '';
  #cursor = '0';
  #role: Role = AT_START;
  #ableToProbe = true;
  #beating: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;

  private constructor(target: RedisTarget, mayLead: boolean, log: Log) {
    super();
    this.#target = target;
    this.#mayLead = mayLead;
    this.#redis = new RedisClient(target, log, () => this.#handle({ name: 'failure', at: performance.now() }));
  }

  /** Connects, and waits briefly for the stored entries, so that a new replica starts with the fleet's verdicts. */
  static async open(
    target: RedisTarget,
    { listId, mayLead }: { listId: string; mayLead: boolean },
    log: Log,
  ): Promise<RedisStore> {
    const store = new RedisStore(target, mayLead, log);
    store.join(listId);
    await store.#redis.settled(BACKGROUND_TIMEOUT_MS);
    await store.flush();
    return store;
  }

  override join(listId: string): void {
    if (listId !== this.#listId) this.#handle({ name: 'resigned' });
    this.#listId = listId;
  }

  override get failures(): number {
    return this.#redis.outages;
  }

  override leads(): boolean {
    return leads(this.#role, performance.now());
  }

  override onLead(listener: () => void): void {
    this.#leadListeners.push(listener);
  }

  override async setAbleToProbe(able: boolean): Promise<void> {
    this.#ableToProbe = able;
    if (!able) await this.#betweenBeats(() => this.#resign());
  }

  override pickWithoutRepeat(service: string, first: string, second: string): boolean | Promise<boolean> {
    return this.#isSharing
      ? this.#pickShared([service, first, second])
      : super.pickWithoutRepeat(service, first, second);
  }

  /** Requests are counted locally too, so that the rate limit still holds if Redis fails. */
  override count(client: string, windowMs: number): Hits | Promise<Hits> {
    const window = this.hits.count(client, windowMs);
    if (!this.#isSharing) return hitsOf(window);
    window.alias ??= createHmac('sha256', this.#secret)
      .update(`${windowMs} ${client}`)
      .digest('base64url')
      .slice(0, 22);
    return this.#countShared([{ ...window }, windowMs]);
  }

  override async ping(): Promise<boolean> {
    return this.#isSharing && this.#redis.ping(BACKGROUND_TIMEOUT_MS);
  }

  override flush(): Promise<void> {
    return this.#betweenBeats(async () => {
      if (this.#role.name === 'closed') return;
      await this.#beat();
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.flush(), BEAT_MS).unref();
      if (this.leads()) for (const listener of this.#leadListeners) listener();
    });
  }

  override async close(): Promise<void> {
    if (this.#isSharing) await this.flush();
    if (this.#isSharing) await this.#betweenBeats(() => this.#resign());
    this.#handle({ name: 'closed' });
    this.#redis.close();
  }

  protected override changed(key: string): void {
    this.#unsaved.add(key);
  }

  /** The braces are a hash tag. They put every key in the same Cluster slot, which Lua scripts require. */
  #key(name: string): string {
    return `${this.#target.prefix}:v${FORMAT_VERSION}:{${this.#target.prefix}}:${name}`;
  }

  #listKey(name: string): string {
    return this.#key(`${this.#listId}:${name}`);
  }

  get #isSharing(): boolean {
    return this.#role.name === 'leading' || this.#role.name === 'following';
  }

  #handle(event: RoleEvent): void {
    this.#role = nextRole(this.#role, event);
  }

  #betweenBeats(work: () => Promise<void>): Promise<void> {
    this.#beating = this.#beating.then(work);
    return this.#beating;
  }

  async #resign(): Promise<void> {
    if (this.#role.name !== 'leading') return;
    this.#handle({ name: 'resigned' });
    await this.#redis.run(BACKGROUND_TIMEOUT_MS, 'resign', [this.#listKey('lease')], [this.#replica]);
  }

  async #beat(): Promise<void> {
    const at = performance.now();
    const listId = this.#listId;
    const leaseMs = this.#mayLead && asksForLease(this.#role, this.#ableToProbe, at) ? LEASE_MS : 0;
    const keys = [this.#listKey('lease'), this.#key('secret'), this.#key('entries'), this.#key('changes')];
    const beat = await this.#redis.run(BACKGROUND_TIMEOUT_MS, 'beat', keys, [
      this.#replica,
      leaseMs,
      randomUUID(),
      DAY_MS,
    ]);
    if (!beat) return;
    const [lease, sharedSecret, stored] = beat;
    // After an outage this may be a different server, with another clock and fewer entries, so we sync from the start.
    const rejoining = this.#role.name === 'cut off';
    if (rejoining) this.#cursor = '0';
    if (lease === 'won' || (lease === 'kept' && (rejoining || this.#hasLostSome(stored))))
      for (const key of this.entries.keys()) this.#unsaved.add(key);
    this.#secret = sharedSecret + (this.#target.secret ?? '');
    if (!(await this.#pull())) return;
    this.#redis.markWorking();
    this.#handle({ name: 'beat', lease: listId === this.#listId ? lease : 'other', at });
    if (this.#role.name === 'leading') await this.#push();
  }

  /** Whether Redis has lost entries. Old ones are not counted, since another list's leader may have pruned them. */
  #hasLostSome(stored: number): boolean {
    const saved = this.entries.size - this.#unsaved.size;
    if (stored >= saved) return false;
    const old = [...this.entries.values()].filter((entry) => mayBePruned(entry, Date.now()));
    return stored < saved - old.length;
  }

  async #pull(): Promise<boolean> {
    for (;;) {
      const keys = [this.#key('entries'), this.#key('changes')];
      const changes = await this.#redis.run(BACKGROUND_TIMEOUT_MS, 'pull', keys, [this.#cursor, ENTRIES_PER_CALL]);
      if (!changes) return false;
      for (const [key, cursor, json] of changes) {
        const entry = parsed(json);
        const droppedHere = this.#unsaved.has(key) && !this.entries.has(key);
        if (isEntry(entry) && !droppedHere) this.adopt(key, entry);
        this.#cursor = cursor;
      }
      if (changes.length < ENTRIES_PER_CALL) return true;
    }
  }

  /**
   * Saves changed entries. If that fails they are not lost, because a leader that reconnects saves all of them again.
   */
  async #push(): Promise<void> {
    const unsaved = [...this.#unsaved];
    this.#unsaved.clear();
    const keys = [this.#listKey('lease'), this.#key('entries'), this.#key('changes')];
    while (unsaved.length > 0) {
      const triples = unsaved.splice(0, ENTRIES_PER_CALL).flatMap((key) => {
        const entry = this.entries.get(key);
        return entry ? [key, entry.at, JSON.stringify({ at: entry.at, value: entry.value })] : [key, 0, ''];
      });
      if (!(await this.#redis.run(BACKGROUND_TIMEOUT_MS, 'push', keys, [this.#replica, ...triples]))) return;
    }
  }

  readonly #pickShared = batched(async (batch: PickRequest[]) => {
    const took = await this.#redis.run(VISITOR_TIMEOUT_MS, 'pick', [this.#listKey('picks')], batch.flat());
    return batch.map(([service, first, second], position) => {
      const tookFirst = took ? took[position] === 1 : this.picks.get(service) !== first;
      this.picks.set(service, tookFirst ? first : second);
      return tookFirst;
    });
  });

  readonly #countShared = batched(async (batch: [local: RateWindow, windowMs: number][]) => {
    const prefix = this.#listKey('hits:');
    const keys = batch.map(([{ alias }]) => prefix + alias);
    const counts = await this.#redis.run(
      VISITOR_TIMEOUT_MS,
      'count',
      keys,
      batch.map(([, windowMs]) => windowMs),
    );
    return batch.map(([local], position): Hits => {
      const shared = counts?.[position];
      return shared ? { totalHits: shared[0], leftMs: shared[1] } : hitsOf(local);
    });
  });
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
