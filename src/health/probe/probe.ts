import type { Clock } from '../../common/clock.js';
import type { Client } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import type { ProbeResult, Verdict } from '../state/verdict.js';
import type { Attempt } from './attempt.js';
import { type Inspected, Inspection } from './inspect.js';
import { extrasFor, type Plan, planFor } from './plan.js';
import { barredBy, readRobots } from './robots.js';
import { Session } from './session.js';
import { Survey, type Surveyed } from './survey.js';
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
  readonly #plan: Plan;
  readonly #survey: Survey;

  constructor(client: Client, clock: Clock, target: Target, previous: Verdict | undefined) {
    this.#session = new Session(client, clock, target.instance, previous);
    this.#target = target;
    this.#previous = previous;
    this.#plan = planFor(target, previous, clock.now());
    this.#survey = new Survey(this.#session, target, this.#plan, previous);
  }

  get answers(): number {
    return this.#session.answers;
  }

  async run(): Promise<ProbeResult> {
    const timeout = this.#plan.robots ? await readRobots(this.#session, this.#target, this.#plan.now) : undefined;
    const barred = barredBy(this.#session, this.#target);
    if (barred) return this.#result(this.#survey.forAll(barred));
    // A host that has just begun to hang has now cost one timeout, and the page will serve as the retry.
    if (timeout && this.#previous?.cause !== 'silent')
      return this.#result(
        this.#survey.forAll({ status: 'down', reason: timeout, cause: 'silent', failure: 'timeout' }),
      );
    return this.#conclude(await this.#survey.run());
  }

  /** Another attempt after silence. Unless the silence so far `counts`, it is put down to our own uplink. */
  async again(counts: boolean): Promise<ProbeResult> {
    return this.#conclude(await this.#survey.again(counts));
  }

  async #conclude({ earlierFailures, kinds, ...pages }: Surveyed): Promise<ProbeResult> {
    const extras = extrasFor(this.#target, this.#previous, pages, this.#plan.now);
    const found = await new Inspection(this.#session, this.#target, extras, this.#previous).run(pages);
    return this.#result({ ...found, earlierFailures, kinds });
  }

  #result(seen: Surveyed & Inspected): ProbeResult {
    const { failure, tags, version, latencyMs, path, notFound, links, ...found } = seen;
    const { inspectedAt, reached, report } = this.#previous ?? {};
    const { answers, cloudflare, robots, behindCache, retryAt, optionalNotBefore, ownNotBefore } = this.#session;
    this.silence = found.cause === 'silent' ? failure : undefined;
    return {
      inspectedAt,
      reached,
      report,
      ...found,
      tags: withTags(this.#previous?.tags ?? [], answers > 0 ? { ...tags, cloudflare } : tags),
      version: version ?? this.#previous?.version,
      // A round that asked only for a kind that fails has timed no page.
      latencyMs: latencyMs ?? (found.status === 'up' ? this.#previous?.latencyMs : undefined),
      turn: this.#plan.nextTurn,
      robots,
      behindCache,
      retryAt,
      optionalNotBefore,
      ownNotBefore,
    };
  }
}
