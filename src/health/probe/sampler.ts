import { setTimeout as sleep } from 'node:timers/promises';
import { isUsable } from '../state/member.js';
import { type Attempt, attempt } from './attempt.js';
import type { Rotation } from './rotation.js';
import type { Session } from './session.js';
import type { Target } from './target.js';

const RETRY_DELAY_MS = 250;

/** Asks an instance for its samples of one kind of page. */
export class Sampler {
  readonly #session: Session;
  readonly #target: Target;
  readonly #rotation: Rotation;
  readonly #thorough: boolean;
  #failures: Attempt[] = [];

  constructor(session: Session, target: Target, rotation: Rotation, thorough: boolean) {
    this.#session = session;
    this.#target = target;
    this.#rotation = rotation;
    this.#thorough = thorough;
  }

  async ask(): Promise<Attempt> {
    const found = await attempt(this.#session, this.#target, this.#rotation.current, this.#thorough);
    const { status, path } = found;
    if (status === 'down') this.#failures.push(found);
    if (status === 'up' && path) this.#passed(path);
    if (path && (this.#target.kind.cached || !isUsable(found))) this.#rotation.advance();
    return found;
  }

  /** A failure is tried once more at once, unless we were asked to stop or it was a timeout. */
  async askWithRetry(): Promise<Attempt> {
    const first = await this.ask();
    const askedToStop = first.cause === 'refused' || this.#session.retryAt !== undefined;
    if (first.status !== 'down' || askedToStop || first.failure === 'timeout') return first;
    await sleep(RETRY_DELAY_MS);
    const second = await this.ask();
    return second.status === 'unverified' ? first : second;
  }

  /** For silence that is put down to our own uplink. */
  forgetSilence(): void {
    this.#failures = this.#failures.filter(({ cause }) => cause !== 'silent');
  }

  /** What our own network refused to send says nothing about the instance. */
  failuresBefore(last: Attempt): number {
    return this.#failures.filter((failed) => failed !== last && failed.failure !== 'local').length;
  }

  /** Another sample that has just failed may have been deleted, which is no fault of the instance. */
  #passed(path: string): void {
    this.#rotation.passed(path);
    const isExcused = (failed: Attempt) =>
      failed.path !== undefined &&
      failed.path !== path &&
      failed.cause !== 'silent' &&
      this.#rotation.excuses(failed.path, Boolean(failed.notFound || this.#target.kind.interchangeable));
    this.#failures = this.#failures.filter((failed) => !isExcused(failed));
  }
}
