import pLimit from 'p-limit';
import type { Clock } from '../../common/clock.js';
import type { Network } from '../../common/networks.js';
import type { Client } from '../../net/client.js';
import type { Collection } from '../../store/collection.js';
import { isLeftAlone } from '../probe/new-markers.js';
import { Probe } from '../probe/probe.js';
import type { Target } from '../probe/target.js';
import { nextVerdict, type ProbeResult, type Verdict } from '../state/verdict.js';
import { Uplink } from './uplink.js';

export interface RoundOptions {
  client: Client;
  clock: Clock;
  verdicts: Collection<Verdict>;
  /**
   * Called before each probe and each write. It returns false once the process is stopping or another replica leads.
   */
  mayGoOn(): boolean;
  /** Other instances on the network. They can show that our own connection works when the round has few targets. */
  peers?: Target[];
  /** Count a missing answer against an instance even when no other instance answers. */
  trustUplink?: boolean;
  onProbed?(): void;
}

const CONCURRENCY: Record<Network, number> = { clearnet: 64, tor: 16, i2p: 16, yggdrasil: 1 };

/**
 * Probes the targets on `network` that are due, and stores each verdict as it arrives. Resolves to whether any verdict
 * was withheld because our own connection seems to be down.
 */
export async function runRound(network: Network, targets: Target[], options: RoundOptions): Promise<boolean> {
  const { client, clock, verdicts, mayGoOn, peers = [], trustUplink } = options;
  const isDue = (target: Target) =>
    target.instance.network === network && !isLeftAlone(target, verdicts.get(target.id), clock.now());
  const due = new Set(client.reaches(network) ? targets.filter(isDue) : []);
  if (due.size === 0) return false;
  const uplink = new Uplink(
    client,
    clock,
    [...new Set([...due, ...peers])].map((one) => ({ ...one, verdict: verdicts.get(one.id), due: due.has(one) })),
  );
  const inTurn = pLimit(CONCURRENCY[network]);
  const unlessStopped = (work: () => Promise<ProbeResult>) => (mayGoOn() ? work() : undefined);

  /**
   * Settles a probe that got no answer. That counts against the instance only if our own connection is shown to work
   * both before and after a retry. This wait does not hold one of the round's slots, so other probes go on.
   */
  async function confirm(probe: Probe, { instance }: Target, wasSilent: boolean, first: ProbeResult) {
    const mayBeOurs = () => probe.silence === 'local' || (network === 'clearnet' && client.hasProxy);
    if (wasSilent && !trustUplink) return (await uplink.workedThisRound(instance, mayBeOurs())) ? first : undefined;
    const uplinkState = async () => (trustUplink ? 'sound' : uplink.afterSilence(instance, mayBeOurs()));
    const before = await uplinkState();
    if (before === 'in doubt') return undefined;
    const second = await inTurn(() => unlessStopped(() => probe.again(before === 'sound')));
    return probe.silence && (await uplinkState()) === 'in doubt' ? undefined : second;
  }

  /** Probes one target. Resolves to whether its verdict was withheld. */
  async function check(target: Target): Promise<boolean> {
    const { id, instance } = target;
    const previous = verdicts.get(id);
    const stamp = verdicts.stamp(id);
    const { probe, first } = await inTurn(async () => {
      const probe = new Probe(client, clock, target, previous);
      const began = clock.monotonic();
      try {
        return { probe, first: await unlessStopped(() => probe.run()) };
      } finally {
        uplink.probed(instance, began, probe.answers);
      }
    });
    const result = first && probe.silence ? await confirm(probe, target, previous?.cause === 'silent', first) : first;
    if (result && mayGoOn()) verdicts.put(id, nextVerdict(previous, result, clock.now()), stamp);
    options.onProbed?.();
    return result === undefined;
  }

  return (await Promise.all([...due].map(check))).includes(true);
}
