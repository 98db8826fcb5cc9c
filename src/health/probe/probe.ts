import { setTimeout as sleep } from 'node:timers/promises';
import { type Clock, hasPassed } from '../../common/clock.js';
import { HOUR_MS } from '../../common/time.js';
import type { Client } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import { isUsable } from '../state/member.js';
import type { ProbeResult, Verdict } from '../state/verdict.js';
import { type Attempt, attempt } from './attempt.js';
import { type AskOptional, inspectFeatures, versionOn } from './inspect.js';
import { judgeByStatusPage, markersFor } from './judge.js';
import { readRobots } from './robots.js';
import { Rotation } from './rotation.js';
import { Session } from './session.js';
import { sampledKinds, type Target } from './target.js';

const ROBOTS_EVERY_MS = HOUR_MS;
const INSPECT_EVERY_MS = 6 * HOUR_MS;
const RETRY_DELAY_MS = 250;
// In rounds, while an instance stays up. The first is 80 minutes by default, which outlasts an hour's cache.
const THOROUGH_EVERY = 16;
const STATUS_PAGE_EVERY = 8;

/** Finds out how one instance is doing, with as few requests as its previous verdict allows. */
export class Probe {
  /** How the last attempt went unanswered, if it did. */
  silence: Failure['failure'] | undefined;
  readonly #session: Session;
  readonly #target: Target;
  readonly #previous: Verdict | undefined;
  readonly #now: number;
  readonly #tags: Set<string>;
  readonly #kept: Pick<Verdict, 'robots' | 'version' | 'inspectedAt' | 'rotation'>;
  #failures: Attempt[] = [];

  constructor(client: Client, clock: Clock, target: Target, previous: Verdict | undefined) {
    this.#session = new Session(client, clock, target.instance, previous);
    this.#target = target;
    this.#previous = previous;
    this.#now = clock.now();
    this.#tags = new Set(previous?.tags);
    const { robots, version, inspectedAt, rotation } = previous ?? {};
    this.#kept = { robots, version, inspectedAt, rotation };
  }

  get answers(): number {
    return this.#session.answers;
  }

  /** A new failure is tried once more at once, unless it was a timeout: `again` is for those. */
  async run(): Promise<ProbeResult> {
    const ended = await this.#obeyRobots();
    if (ended) return this.#result(ended);
    const first = await this.#attempt();
    const isNew = first.status === 'down' && this.#previous?.status !== 'down';
    const askedToStop = first.cause === 'refused' || this.#session.retryAt !== undefined;
    if (!isNew || askedToStop || first.failure === 'timeout') return this.#conclude(first);
    await sleep(RETRY_DELAY_MS);
    const second = await this.#attempt();
    return this.#conclude(second.status === 'unverified' ? first : second);
  }

  /** Another attempt after silence. Unless the silence so far `counts`, it is put down to our own uplink. */
  async again(counts: boolean): Promise<ProbeResult> {
    if (!counts) this.#failures = this.#failures.filter(({ cause }) => cause !== 'silent');
    return this.#conclude(await this.#attempt());
  }

  /** What ends the probe before any page is asked for. */
  async #obeyRobots(): Promise<Attempt | undefined> {
    const { instance, appUrl, shell, kind, check } = this.#target;
    const roots = [`${instance.url}/`, `${appUrl}/`];
    const optedOutBefore = this.#previous?.cause === 'opted-out';
    let timeout: string | undefined;
    if (optedOutBefore || hasPassed(ROBOTS_EVERY_MS, this.#kept.robots?.at, this.#now)) {
      const under = (base: string, ...some: (string | undefined)[]) =>
        some.flatMap((path) => (path ? base + path : []));
      const forPrograms = sampledKinds(check).flatMap((one) => (one.forPrograms ? one.samples : []));
      const urls = new Set([
        ...roots,
        ...under(instance.url, shell, ...forPrograms),
        ...under(appUrl, ...kind.samples, kind.canary, check.status?.path, check.version?.path, ...forPrograms),
      ]);
      const read = await readRobots(this.#session, [...urls], this.#kept.robots?.forbidden ?? [], this.#now);
      this.#kept.robots = read.rules;
      timeout = read.timeout;
    }
    if (roots.some((url) => this.#isForbidden(url)))
      return { status: 'down', reason: 'opted out: its robots.txt turns Nearside away', cause: 'opted-out' };
    if (this.#session.retryAt) return { status: 'down', reason: 'it asks us to come back later', cause: 'refused' };
    if (this.#allowedPaths().length === 0 || (shell && this.#isForbidden(instance.url + shell)))
      return { status: 'unverified', reason: 'its robots.txt forbids the page that we check' };
    // A host that has just begun to hang has now cost one timeout, and the page will serve as the retry.
    if (timeout && this.#previous?.cause !== 'silent')
      return { status: 'down', reason: timeout, cause: 'silent', failure: 'timeout' };
    return undefined;
  }

  #isForbidden(url: string): boolean {
    return this.#kept.robots?.forbidden.includes(url) ?? false;
  }

  #allowedPaths(): string[] {
    return this.#target.kind.samples.filter((path) => !this.#isForbidden(this.#target.appUrl + path));
  }

  /** True in every `rounds`th round of being up, and in any round that follows another status. */
  #isEvery(rounds: number): boolean {
    return (this.#previous?.streak ?? 0) % rounds === 0;
  }

  async #attempt(): Promise<Attempt> {
    const { appUrl, kind } = this.#target;
    const mayAskCanary = !this.#isForbidden(appUrl + kind.canary);
    const target = mayAskCanary ? this.#target : { ...this.#target, kind: { ...kind, canary: undefined } };
    const rotation = new Rotation(this.#allowedPaths(), this.#kept.rotation, this.#now);
    const found = await attempt(this.#session, target, rotation.current, this.#isEvery(THOROUGH_EVERY));
    const { status, path } = found;
    if (status === 'down') this.#failures.push(found);
    if (status === 'up' && path) {
      rotation.passed(path);
      const isExcused = (failed: Attempt) =>
        failed.path !== undefined &&
        failed.path !== path &&
        failed.cause !== 'silent' &&
        rotation.excuses(failed.path, Boolean(failed.notFound || kind.interchangeable));
      this.#failures = this.#failures.filter((failed) => !isExcused(failed));
    }
    if (path && (kind.cached || !isUsable(found))) rotation.advance();
    this.#kept.rotation = rotation.saved();
    return found;
  }

  async #conclude(last: Attempt): Promise<ProbeResult> {
    // What our own network refused to send says nothing about the instance.
    const earlier = this.#failures.filter((failed) => failed !== last && failed.failure !== 'local');
    this.#kept.version = last.version ?? this.#kept.version;
    if (last.walled !== undefined) this.#tag('walled', last.walled);
    const found = await this.#withStatusPage(last);
    if (isUsable(found)) await this.#inspect(found.status === 'guarded');
    return { ...this.#result(found), earlierFailures: earlier.length };
  }

  /** Behind a wall the status page is all there is. Without one, some can tell of failures that pages hide. */
  async #withStatusPage(found: Attempt): Promise<Attempt> {
    const { appUrl, software, check } = this.#target;
    const { status } = check;
    if (!status || status.path === found.path) return found;
    const behindWall = found.status === 'guarded' && !found.vouched;
    const mayKnowMore = found.status === 'up' && status.failing !== undefined && this.#isEvery(STATUS_PAGE_EVERY);
    if (!behindWall && !mayKnowMore) return found;
    const page = await this.#optional(appUrl + status.path, markersFor({ path: status.path, software }));
    if (status.path === check.version?.path) this.#kept.version = versionOn(page, check) ?? this.#kept.version;
    return page ? { ...judgeByStatusPage(found, page, status), latencyMs: found.latencyMs } : found;
  }

  async #inspect(walled: boolean): Promise<void> {
    // What was open without a wall may not be behind one.
    const newlyWalled = walled && this.#previous?.status === 'up';
    if (!newlyWalled && !hasPassed(INSPECT_EVERY_MS, this.#kept.inspectedAt, this.#now)) return;
    this.#kept.inspectedAt = this.#now;
    const { appUrl, kind, check } = this.#target;
    const { version, status } = check;
    const comesWithStatus = status?.failing !== undefined && status.path === version?.path;
    if (version?.path && !walled && !comesWithStatus && !kind.samples.includes(version.path)) {
      const page = await this.#optional(appUrl + version.path, [version.pattern]);
      this.#kept.version = versionOn(page, check) ?? this.#kept.version;
    }
    for (const [tag, holds] of await inspectFeatures(this.#optional, this.#target, walled)) this.#tag(tag, holds);
  }

  readonly #optional: AskOptional = async (url, markers) =>
    this.#isForbidden(url) ? undefined : this.#session.optional(url, markers);

  #tag(tag: string, holds: boolean): void {
    if (holds) this.#tags.add(tag);
    else this.#tags.delete(tag);
  }

  #result({ status, reason, cause, vouched, onlyRunning, recognised, latencyMs, failure }: Attempt): ProbeResult {
    const { answers, cloudflare, behindCache, retryAt, optionalNotBefore } = this.#session;
    if (answers > 0) this.#tag('cloudflare', cloudflare);
    this.silence = cause === 'silent' ? failure : undefined;
    const health = { status, reason, cause, vouched, onlyRunning, recognised };
    return {
      ...health,
      ...this.#kept,
      tags: [...this.#tags].sort(),
      latencyMs,
      behindCache,
      retryAt,
      optionalNotBefore,
    };
  }
}
