import { EventEmitter, once } from 'node:events';
import { isIP } from 'node:net';
import type { Instance } from '../../catalog/catalog.js';
import type { Clock } from '../../common/clock.js';
import { shuffled } from '../../common/random.js';
import type { Client } from '../../net/client.js';
import { bareHost, mayBePublic } from '../../net/host.js';
import { isPaused, isUsable, type Verdict } from '../state/verdict.js';

/**
 * What became of our own uplink around an instance's silence. `sound`: something else answered just afterwards.
 * `recovered`: something answered in the end, so the silence may have been ours. `in doubt`: nothing did.
 */
export type UplinkState = 'sound' | 'recovered' | 'in doubt';

/** With fewer instances than this, all of them failing together is no surprise. */
const MIN_WITNESSES = 5;
const WITNESSES_TO_ASK = 3;
/** In a round of any size, other probes answer within this time, and no request need be added. */
const LISTEN_MS = 250;
const JUST_AFTERWARDS_MS = 2000;

/** How much of our network an answer vouches for: 0 the local one, 1 the uplink, 2 the resolver as well. */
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

/** The instances of some reach or more. */
interface Level {
  answered: Instance[];
  /** When the latest probe that was answered began. */
  heardAt: number;
  /** Those that were not silent last time. */
  expected: Peer[];
}

/** Tells an instance's silence from our own, for one round on one network. */
export class Uplink {
  readonly #client: Client;
  readonly #clock: Clock;
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #levels: Level[];
  /** What each instance has been asked in this round. The one that has had least is asked to be a witness. */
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

  /** Each probe of the round reports here once. `began` is on the monotonic clock. */
  probed(instance: Instance, began: number, answers: number): void {
    this.#unfinished--;
    this.#requests.set(instance, answers);
    if (answers > 0) {
      for (const level of this.#levels.slice(0, reachOf(instance) + 1)) {
        level.answered.push(instance);
        level.heardAt = Math.max(level.heardAt, began);
      }
    }
    if (answers > 0 || this.#unfinished === 0) this.#events.emit('news');
  }

  /** Enough for one that was silent before. `mayBeOurs`: the error points to our own network or proxy. */
  async workedThisRound(instance: Instance, mayBeOurs: boolean): Promise<boolean> {
    if (await this.#roundShowsLife(instance, mayBeOurs)) return true;
    const resting = this.#resting(instance);
    return resting.length > 0 && this.#ask(resting, reachOf(instance), Number.NEGATIVE_INFINITY);
  }

  /** For a silence that has just ended. */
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
    while (level.answered.length === 0 && this.#unfinished > 0) await once(this.#events, 'news');
    return level.answered.length > 0;
  }

  /** Those that should answer, though this round does not probe them, as when their verdicts are another gateway's. */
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

  /** Silences that end together share one question. */
  #ask(witnesses: Instance[], reach: number, after: number): Promise<boolean> {
    if (!this.#asking || this.#asking.began <= after || this.#asking.reach < reach) {
      const leastAsked = shuffled(witnesses).sort((a, b) => this.#requestsTo(a) - this.#requestsTo(b));
      const answered = this.#anyAnswers(leastAsked.slice(0, WITNESSES_TO_ASK));
      this.#asking = { began: this.#clock.monotonic(), reach, answered };
    }
    return this.#asking.answered;
  }

  async #anyAnswers(witnesses: Instance[]): Promise<boolean> {
    // A connection that is still open would hide a resolver that has failed.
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
