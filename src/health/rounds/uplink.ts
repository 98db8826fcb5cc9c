import { EventEmitter, once } from 'node:events';
import { isIP } from 'node:net';
import type { Instance } from '../../catalog/catalog.js';
import type { Clock } from '../../common/clock.js';
import type { Client } from '../../net/client.js';
import { bareHost, mayBePublic } from '../../net/host.js';
import { isPaused, isUsable, type Verdict } from '../state/verdict.js';

/**
 * The state of our own connection when an instance failed to answer.
 * - `sound`: another instance answered just afterwards, so the fault is the instance's.
 * - `recovered`: another answered only later, so the fault may have been ours.
 * - `in doubt`: no other instance answered.
 */
export type UplinkState = 'sound' | 'recovered' | 'in doubt';

/** With fewer instances than this, it is plausible that all of them really are down at once. */
const MIN_WITNESSES = 5;
const WITNESSES_TO_ASK = 3;
/** In most rounds another probe is answered within this time, which spares us an extra request. */
const LISTEN_MS = 250;
const JUST_AFTERWARDS_MS = 2000;

/** What an answer from this instance proves to work: 0 our local network, 1 our internet connection, 2 DNS as well. */
function reachOf({ url }: Instance): number {
  const { hostname } = new URL(url);
  if (!mayBePublic(hostname)) return 0;
  return isIP(bareHost(hostname)) ? 1 : 2;
}

/** An instance on the same network, which this round may or may not probe. */
export interface Peer {
  instance: Instance;
  verdict: Verdict | undefined;
  due: boolean;
}

/** The instances whose answers prove at least a given reach (see `reachOf`). */
interface Level {
  answered: Instance[];
  /** When the latest probe that was answered began. */
  heardAt: number;
  /** The instances that answered last time. */
  expected: Peer[];
}

/**
 * Tells whether a missing answer is the fault of the instance or of our own connection, the uplink. It does so by
 * watching or asking other instances, the witnesses. One object serves one round on one network.
 */
export class Uplink {
  readonly #client: Client;
  readonly #clock: Clock;
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #levels: Level[];
  /** How many requests each instance has answered in this round. Witnesses are chosen among the least bothered. */
  readonly #requests = new Map<Instance, number>();
  #unfinished: number;
  #asking: { began: number; reach: number; answered: Promise<boolean> } | undefined;

  constructor(client: Client, clock: Clock, peers: Peer[]) {
    this.#client = client;
    this.#clock = clock;
    this.#unfinished = peers.filter(({ due }) => due).length;
    const expected = peers
      .filter(({ verdict }) => verdict?.cause !== 'silent')
      .map((peer) => ({ peer, reach: reachOf(peer.instance) }));
    this.#levels = [0, 1, 2].map((level) => ({
      answered: [],
      heardAt: Number.NEGATIVE_INFINITY,
      expected: expected.filter(({ reach }) => reach >= level).map(({ peer }) => peer),
    }));
  }

  /** Notes that a probe has finished, which each must do once. `began` is on the monotonic clock. */
  probed(instance: Instance, began: number, answers: number): void {
    this.#unfinished--;
    this.#requests.set(instance, answers);
    if (answers > 0) {
      for (const level of this.#levels.slice(0, reachOf(instance) + 1)) {
        level.answered.push(instance);
        level.heardAt = Math.max(level.heardAt, began);
      }
    }
    if (answers > 0 || this.#unfinished === 0) this.#events.emit('progress');
  }

  /**
   * Whether our connection worked at some point in this round. That is proof enough against an instance that was
   * already silent. `mayBeOurs` says that the error points to our own network or proxy.
   */
  async workedThisRound(instance: Instance, mayBeOurs: boolean): Promise<boolean> {
    if (await this.#roundShowsLife(instance, mayBeOurs)) return true;
    const resting = this.#resting(instance);
    return resting.length > 0 && this.#ask(resting, reachOf(instance), Number.NEGATIVE_INFINITY);
  }

  /** Tests our connection right after a request has gone unanswered. */
  async afterSilence(instance: Instance, mayBeOurs: boolean): Promise<UplinkState> {
    const level = this.#level(instance);
    const ended = this.#clock.monotonic();
    await this.#clock.wait(LISTEN_MS);
    const mayWork = await this.#roundShowsLife(instance, mayBeOurs);
    const witnesses = level.answered.length > 0 ? level.answered : this.#resting(instance);
    if (witnesses.length === 0) return mayWork ? 'sound' : 'in doubt';
    if (level.heardAt <= ended && !(await this.#ask(witnesses, reachOf(instance), ended))) return 'in doubt';
    return this.#clock.monotonic() - ended <= JUST_AFTERWARDS_MS ? 'sound' : 'recovered';
  }

  async #roundShowsLife(instance: Instance, mayBeOurs: boolean): Promise<boolean> {
    const level = this.#level(instance);
    const isShortList = level.expected.length < MIN_WITNESSES;
    if (isShortList && !mayBeOurs) return true;
    while (level.answered.length === 0 && this.#unfinished > 0) await once(this.#events, 'progress');
    return level.answered.length > 0;
  }

  /** Working instances that this round does not probe, as when their verdicts come from another gateway. */
  #resting(instance: Instance): Instance[] {
    const mayBeAsked = ({ due, verdict }: Peer) =>
      !due && verdict && isUsable(verdict) && !isPaused(verdict, this.#clock.now());
    const { expected } = this.#level(instance);
    return expected.filter(mayBeAsked).map((peer) => peer.instance);
  }

  #level(instance: Instance): Level {
    return this.#levels[reachOf(instance)] as Level;
  }

  #requestsTo(instance: Instance): number {
    return this.#requests.get(instance) ?? 0;
  }

  /** Asks whether any witness answers. Probes that time out together share one such test. */
  #ask(witnesses: Instance[], reach: number, after: number): Promise<boolean> {
    if (!this.#asking || this.#asking.began <= after || this.#asking.reach < reach) {
      const leastAsked = shuffled(witnesses).sort((a, b) => this.#requestsTo(a) - this.#requestsTo(b));
      const answered = this.#anyAnswers(leastAsked.slice(0, WITNESSES_TO_ASK));
      this.#asking = { began: this.#clock.monotonic(), reach, answered };
    }
    return this.#asking.answered;
  }

  async #anyAnswers(witnesses: Instance[]): Promise<boolean> {
    // A connection that is still open would answer even if DNS had failed, so the test uses new ones.
    const client = this.#client.withNewConnections();
    try {
      for (const witness of witnesses) {
        const { url, trusted } = witness;
        this.#requests.set(witness, this.#requestsTo(witness) + 1);
        const robots = new URL('/robots.txt', url).href;
        const reply = await client.send({ url: robots, trusted, maxBytes: 0, follows: () => false, take() {} });
        if ('status' in reply) return true;
      }
      return false;
    } finally {
      await client.close();
    }
  }
}

const shuffled = <Item>(items: readonly Item[]): Item[] =>
  items
    .map((item) => ({ item, order: Math.random() }))
    .sort((a, b) => a.order - b.order)
    .map(({ item }) => item);
