import type { Clock } from '../../common/clock.js';
import type { Client } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import { isUsable } from '../state/member.js';
import type { ProbeResult, Verdict } from '../state/verdict.js';
import type { Attempt } from './attempt.js';
import { inspect } from './inspect.js';
import { extrasFor, planFor } from './plan.js';
import { barredBy, readRobots } from './robots.js';
import { Rotation } from './rotation.js';
import { Sampler } from './sampler.js';
import { Session } from './session.js';
import type { Target } from './target.js';

function withTags(earlier: string[], told: Attempt['tags']): string[] {
  const all = { ...Object.fromEntries(earlier.map((tag) => [tag, true])), ...told };
  return Object.keys(all)
    .filter((tag) => all[tag])
    .sort();
}

/** Makes the requests that are due for one instance, and hands on what they show. */
export class Probe {
  /** How the last attempt went unanswered, if it did. */
  silence: Failure['failure'] | undefined;
  readonly #session: Session;
  readonly #target: Target;
  readonly #previous: Verdict | undefined;
  readonly #now: number;
  #rotation!: Rotation;
  #sampler!: Sampler;

  constructor(client: Client, clock: Clock, target: Target, previous: Verdict | undefined) {
    this.#session = new Session(client, clock, target.instance, previous);
    this.#target = target;
    this.#previous = previous;
    this.#now = clock.now();
  }

  get answers(): number {
    return this.#session.answers;
  }

  async run(): Promise<ProbeResult> {
    const [session, target, previous] = [this.#session, this.#target, this.#previous];
    const plan = planFor(previous, this.#now);
    const timeout = plan.robots ? await readRobots(session, target, this.#now) : undefined;
    const samples = target.kind.samples.filter((path) => session.allows(target.appUrl + path));
    this.#rotation = new Rotation(samples, previous?.rotation, this.#now);
    this.#sampler = new Sampler(session, target, this.#rotation, plan.thorough);
    const barred = barredBy(session, target);
    if (barred) return this.#result(barred);
    // A host that has just begun to hang has now cost one timeout, and the page will serve as the retry.
    if (timeout && previous?.cause !== 'silent')
      return this.#result({ status: 'down', reason: timeout, cause: 'silent', failure: 'timeout' });
    return this.#conclude(await (previous?.status === 'down' ? this.#sampler.ask() : this.#sampler.askWithRetry()));
  }

  /** Another attempt after silence. Unless the silence so far `counts`, it is put down to our own uplink. */
  async again(counts: boolean): Promise<ProbeResult> {
    if (!counts) this.#sampler.forgetSilence();
    return this.#conclude(await this.#sampler.ask());
  }

  async #conclude(last: Attempt): Promise<ProbeResult> {
    const extras = extrasFor(this.#target, this.#previous, last, this.#now);
    const found = await inspect(this.#session, this.#target, extras, last);
    const result = { ...this.#result(found), earlierFailures: this.#sampler.failuresBefore(last) };
    return extras.inspects && isUsable(found) ? { ...result, inspectedAt: this.#now } : result;
  }

  #result({ failure, tags, version, path: _path, notFound: _notFound, ...found }: Attempt): ProbeResult {
    const { answers, cloudflare, robots, behindCache, retryAt, optionalNotBefore } = this.#session;
    this.silence = found.cause === 'silent' ? failure : undefined;
    return {
      ...found,
      tags: withTags(this.#previous?.tags ?? [], answers > 0 ? { ...tags, cloudflare } : tags),
      version: version ?? this.#previous?.version,
      inspectedAt: this.#previous?.inspectedAt,
      rotation: this.#rotation.saved(),
      robots,
      behindCache,
      retryAt,
      optionalNotBefore,
    };
  }
}
