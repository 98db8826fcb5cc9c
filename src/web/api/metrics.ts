import { Counter, Gauge, Registry } from 'prom-client';
import type { RoundSummary } from '../../health/rounds/checker.js';
import { tally } from '../../health/state/pools.js';
import { isFallback } from '../../routing/pool-groups.js';
import type { Destination, Plan } from '../../routing/router.js';
import type { Gateway } from '../gateway.js';

export type RedirectOutcome = 'healthy' | 'guarded' | 'unverified' | 'fallback' | 'unavailable' | 'refused' | 'limited';

type Sample = [labels: Record<string, string>, value: number];

const only = (value: number): Sample[] => [[{}, value]];

const samplesOf = (service: string, label: string, counts: Record<string, number>): Sample[] =>
  Object.entries(counts).map(([word, count]) => [{ service, [label]: word }, count]);

function outcomeOf({ rank }: Plan, { member: { status, vouched } }: Destination): RedirectOutcome {
  if (isFallback(rank.name)) return 'fallback';
  if (status === 'up' || vouched) return 'healthy';
  return status === 'guarded' ? status : 'unverified';
}

/** The Prometheus metrics. Labels hold only service names and fixed words, never anything that a visitor sent. */
export class Metrics {
  readonly registry: Registry = new Registry();
  /** Redirects are counted in plain numbers, because prom-client would hash the labels for each one. */
  readonly #requests = new Map<string, Partial<Record<RedirectOutcome, number>>>();

  constructor({ pools, store, lastRound, sourceFailures }: Gateway) {
    function ofRound(read: (round: RoundSummary) => number): Sample[] {
      const round = lastRound();
      return round ? only(read(round)) : [];
    }
    this.#add(
      Counter,
      'redirects_total',
      'Requests for a redirect, by service and outcome.',
      ['service', 'outcome'],
      () => [...this.#requests].flatMap(([service, counts]) => samplesOf(service, 'outcome', counts)),
    );
    this.#add(Gauge, 'instances', 'Instances by service and status.', ['service', 'status'], () =>
      pools.all.flatMap(({ service, members }) => samplesOf(service.type, 'status', tally(members))),
    );
    this.#add(Gauge, 'round_duration_seconds', 'How long the last round of checks took.', [], () =>
      ofRound(({ durationMs }) => durationMs / 1000),
    );
    this.#add(Gauge, 'round_age_seconds', 'Time since the last round ended.', [], () =>
      ofRound(({ finishedAt }) => (Date.now() - finishedAt) / 1000),
    );
    this.#add(
      Gauge,
      'uplink_in_doubt',
      '1 when nothing answered in the last round, so our own connection may be down.',
      [],
      () => ofRound(({ uplinkInDoubt }) => Number(uplinkInDoubt)),
    );
    this.#add(Gauge, 'leader', '1 on the replica that probes and syncs.', [], () => only(Number(store.leads())));
    this.#add(Gauge, 'resident_memory_bytes', 'Resident memory of this process.', [], () =>
      only(process.memoryUsage.rss()),
    );
    this.#add(Counter, 'source_failures_total', 'Readings of a source that were not used.', [], () =>
      only(sourceFailures()),
    );
    this.#add(Counter, 'store_failures_total', 'Failed saves of the state file, or outages of Redis.', [], () =>
      only(store.failures),
    );
  }

  countPick(plan: Plan, to: Destination): void {
    this.count(to.pool.service.type, outcomeOf(plan, to));
  }

  count(service: string | undefined = 'none', outcome: RedirectOutcome): void {
    const counts = this.#requests.get(service);
    if (counts) counts[outcome] = (counts[outcome] ?? 0) + 1;
    else this.#requests.set(service, { [outcome]: 1 });
  }

  #add(
    Kind: typeof Counter | typeof Gauge,
    name: string,
    help: string,
    labelNames: string[],
    read: () => Sample[],
  ): void {
    const metric: Counter | Gauge = new Kind({
      name: `nearside_${name}`,
      help,
      labelNames,
      registers: [this.registry],
      collect() {
        const samples = read();
        metric.reset();
        // A figure that does not exist yet is left out, since zero would be misleading.
        if (samples.length === 0) metric.remove({});
        for (const [labels, value] of samples) metric.inc(labels, value);
      },
    });
  }
}
