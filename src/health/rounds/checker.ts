import { z } from 'zod';
import { type Clock, hasElapsed } from '../../common/clock.js';
import { NETWORK_TITLES, type Network } from '../../common/networks.js';
import type { Log } from '../../common/reporting.js';
import { Scheduler, type Scope } from '../../common/scheduler.js';
import { counted } from '../../common/text.js';
import { DAY_MS } from '../../common/time.js';
import type { Client } from '../../net/client.js';
import { Collection } from '../../store/collection.js';
import type { Store } from '../../store/store.js';
import { hasNewMarkers } from '../probe/new-markers.js';
import type { Target } from '../probe/target.js';
import { LONG_OUTAGE_MS } from '../state/pool.js';
import { type Pools, tally } from '../state/pools.js';
import { STATUSES } from '../state/status.js';
import { type Warning, warningsFor } from '../state/warnings.js';
import type { Follower } from './follow.js';
import { runRound } from './round.js';

/** A summary of the last finished round of checks. This is a stored format. */
export interface RoundSummary {
  finishedAt: number;
  durationMs: number;
  uplinkInDoubt: boolean;
  /** When each warning was last logged, by the warning's key. Entries older than a day are dropped. */
  warned?: Record<string, number>;
}

const summarySchema: z.ZodType<RoundSummary> = z.object({
  finishedAt: z.number(),
  durationMs: z.number(),
  uplinkInDoubt: z.boolean(),
  warned: z.record(z.string(), z.number()).optional(),
});

interface Dependencies {
  store: Store;
  pools: Pools;
  client: Client;
  clock: Clock;
  follower?: Follower;
  log: Log;
}

/** Runs the rounds of checks for one network. Each network has its own, so that slow Tor checks delay no others. */
export class Checker {
  readonly scheduler: Scheduler;
  lastRound: RoundSummary | undefined;
  readonly #network: Network;
  readonly #dependencies: Dependencies;
  readonly #rounds: Collection<RoundSummary>;
  #listId = '';

  constructor(network: Network, dependencies: Dependencies) {
    const { store, clock, log } = dependencies;
    this.#network = network;
    this.#dependencies = dependencies;
    this.scheduler = new Scheduler(
      (scope) => this.#run(scope),
      () => store.leads(),
      log,
    );
    this.#rounds = new Collection(store, network === 'clearnet' ? 'round' : `${network}-round`, summarySchema, clock);
    this.#rounds.onChange((id) => {
      const summary = id === this.#listId ? this.#rounds.get(id) : undefined;
      if (!summary || summary === this.lastRound) return;
      this.lastRound = summary;
      this.scheduler.doneElsewhere();
    });
  }

  use(listId: string): void {
    this.#listId = listId;
    this.lastRound = this.#rounds.get(listId) ?? this.lastRound;
  }

  async #run(scope: Scope): Promise<'done' | 'interrupted'> {
    const { store, pools, client, clock, follower } = this.#dependencies;
    const network = this.#network;
    const here = pools.listed().filter(({ target }) => target.instance.network === network);
    const isNew = (target: Target, verdict = pools.verdicts.get(target.id)) =>
      !verdict || hasNewMarkers(target, verdict);
    const listed = here.filter(({ target }) => scope === 'all' || isNew(target));
    const began = clock.monotonic();
    // If we lose the lead even for a moment, another replica may have begun the same round, so we give this one up.
    let interrupted = false;
    const mayGoOn = () => {
      interrupted ||= this.scheduler.state === 'stopped' || !store.leads();
      return !interrupted;
    };
    const options = { client, clock, verdicts: pools.verdicts, mayGoOn, peers: here.map(({ target }) => target) };

    const left = follower && listed.length > 0 ? await follower.adopt(listed, pools.verdicts) : listed;
    const targets = left.map(({ target }) => target);
    const uplinkInDoubt = await runRound(network, targets, options);
    if (scope === 'all' && !uplinkInDoubt) await runRound(network, pools.dueFallbacks(), options);
    if (!mayGoOn()) return 'interrupted';
    const isWorthNoting = network === 'clearnet' || (here.length > 0 && client.reaches(network));
    if (scope === 'all' && isWorthNoting)
      this.#finish({ finishedAt: clock.now(), durationMs: Math.round(clock.monotonic() - began), uplinkInDoubt });
    await store.flush();
    if (scope === 'all' && network === 'clearnet') await store.setAbleToProbe(!uplinkInDoubt);
    return 'done';
  }

  /** The warnings to log now. Each is given at most once a day, and none while our own connection is in doubt. */
  #dueWarnings({ finishedAt, uplinkInDoubt }: RoundSummary): Warning[] {
    if (this.#network !== 'clearnet' || uplinkInDoubt) return [];
    const isDue = ({ key }: Warning) => hasElapsed(DAY_MS, this.lastRound?.warned?.[key], finishedAt);
    return warningsFor(this.#dependencies.pools.all, LONG_OUTAGE_MS, finishedAt).filter(isDue);
  }

  #finish(round: RoundSummary): void {
    const { pools, log } = this.#dependencies;
    const warnings = this.#dueWarnings(round);
    const recent = Object.entries(this.lastRound?.warned ?? {}).filter(
      ([, at]) => !hasElapsed(DAY_MS, at, round.finishedAt),
    );
    const warned = Object.fromEntries([...recent, ...warnings.map(({ key }) => [key, round.finishedAt])]);
    const summary = { ...round, warned };
    this.lastRound = summary;
    this.#rounds.put(this.#listId, summary);
    this.#rounds.prune((id) => id === this.#listId);
    pools.pruneVerdicts();
    const members = pools.members.filter(({ instance }) => instance.network === this.#network);
    const counts = tally(members);
    const where = this.#network === 'clearnet' ? '' : ` on ${NETWORK_TITLES[this.#network]}`;
    const seconds = (summary.durationMs / 1000).toFixed(1);
    const found = STATUSES.map((status) => `${counts[status]} ${status}`).join(', ');
    const line = `Checked ${counted(members.length, 'instance')}${where} in ${seconds} s: ${found}.`;
    if (summary.uplinkInDoubt)
      log.warn(
        `${line} No instance is answering, so this gateway's own connection may be down. Earlier verdicts are kept.`,
      );
    else log.info(line, { ...counts, durationMs: summary.durationMs });
    for (const { text } of warnings) log.warn(text);
  }
}
