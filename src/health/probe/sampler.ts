import type { KindRecord } from '../state/kind-record.js';
import { isUsable } from '../state/verdict.js';
import { type Attempt, askSample, askStandIn } from './attempt.js';
import type { Plan } from './plan.js';
import { Rotation } from './rotation.js';
import type { Session } from './session.js';
import type { Sampled, Target } from './target.js';

const RETRY_DELAY_MS = 250;

/** Asks an instance for its samples of one kind of page. */
export class Sampler {
  /** What its last request of this probe showed. */
  found: Attempt | undefined;
  record: KindRecord;
  readonly #earlier: KindRecord;
  #failures: Attempt[] = [];

  constructor(
    private readonly session: Session,
    private readonly target: Target,
    private readonly plan: Plan,
    readonly kind: Sampled,
    earlier: KindRecord = {},
  ) {
    this.#earlier = earlier;
    this.record = earlier;
  }

  /** Those that robots.txt allows. Its rules were not read for links, so they are left out where it has any for us. */
  get samples(): string[] {
    const links = this.session.robots?.namesUs ? [] : (this.record.links ?? []);
    return [...links, ...this.kind.samples].filter((path) => this.session.allows(this.target.appUrl + path));
  }

  /** It has shown something else than last time. */
  get hasNews(): boolean {
    return this.record.reason !== this.#earlier.reason;
  }

  /** Links from a page just fetched make the best samples: they exist, and no cache has held them for long. */
  learn(links: string[]): void {
    if (links.length > 0 && links.join() !== this.record.links?.join())
      this.record = { ...this.record, links, turn: 0 };
  }

  /** When the page that gave them fails they are not renewed, and a cache would go on answering for them. */
  forgetLinks(): void {
    if (this.record.links && this.kind.samples.length > 0) this.record = { ...this.record, links: undefined, turn: 0 };
  }

  async ask(): Promise<Attempt> {
    const { session, kind, plan } = this;
    const rotation = new Rotation(this.samples, this.record, plan.now);
    const found = await this.#attempt(rotation.current);
    const { status, reason, cause, path } = found;
    if (status === 'down') this.#failures.push(found);
    if (status === 'up' && path) await this.#passed(rotation, path);
    if (path && (kind.cached || !isUsable(found))) rotation.advance();
    this.record = { ...this.record, ...rotation.saved(), status, reason, cause, notBefore: session.retryAt };
    this.found = found;
    return found;
  }

  /** A failure is tried once more at once, unless we were asked to stop or it was a timeout. */
  async askWithRetry(): Promise<Attempt> {
    const first = await this.ask();
    const askedToStop = first.cause === 'refused' || this.session.retryAt !== undefined;
    if (first.status !== 'down' || askedToStop || first.failure === 'timeout') return first;
    await this.session.wait(RETRY_DELAY_MS);
    const second = await this.ask();
    if (second.status !== 'unverified') return second;
    this.record = { ...this.record, status: first.status, reason: first.reason, cause: first.cause };
    this.found = first;
    return first;
  }

  /** For silence that is put down to our own uplink. */
  forgetSilence(): void {
    this.#failures = this.#failures.filter(({ cause }) => cause !== 'silent');
  }

  /** Those before the last request. What our own network refused to send says nothing about the instance. */
  get earlierFailures(): number {
    return this.#failures.filter((failed) => failed !== this.found && failed.failure !== 'local').length;
  }

  /** While a kind rests, a stand-in that passes lets its last sample speak. */
  async #attempt(path: string): Promise<Attempt> {
    const { session, target, kind, plan } = this;
    const standIn = await askStandIn(session, target, kind);
    if (standIn && standIn.status !== 'up') return standIn;
    const last = this.#earlier.sampled;
    if (standIn && last && plan.resting.includes(kind))
      return last.status === 'up' ? standIn : { status: last.status, reason: last.reason, cause: last.cause };
    const found = await askSample(session, target, kind, path, plan.shell);
    const { status, reason, cause } = found;
    // A failure of the whole instance ends when the stand-in passes again, and must not wait for the next sample.
    if (kind.seldom && (standIn || status === 'up'))
      this.record = { ...this.record, sampled: { status, reason, cause, at: plan.now } };
    return found;
  }

  /** Another sample that has just failed may have been deleted, which is no fault of the instance. */
  async #passed(rotation: Rotation, path: string): Promise<void> {
    rotation.passed(path);
    for (const failed of this.#failures.filter((one) => one.path !== path)) {
      if (await this.#isExcused(rotation, failed)) this.#failures = this.#failures.filter((one) => one !== failed);
    }
  }

  async #isExcused(rotation: Rotation, { path, cause, notFound }: Attempt): Promise<boolean> {
    const { session, target, kind } = this;
    if (path === undefined || cause === 'silent') return false;
    if (!notFound) return rotation.excuses(path, Boolean(kind.interchangeable));
    // Some frontends answer a block with 404 too, but only a deleted page is missing every time.
    const again = await askSample(session, target, kind, path, false);
    return Boolean(again.notFound) && rotation.excuses(path, true);
  }
}
