import type { Clock } from '../../common/clock.js';
import type { Client } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import type { Results } from '../state/result.js';
import type { Health, ProbeResult, Verdict } from '../state/verdict.js';
import { type Answer, answerTo, expectationFor, type Request } from './answer.js';
import { type Conclusion, conclude } from './conclude.js';
import type { Evidence } from './evidence.js';
import { markersFor } from './judge.js';
import { dueForNewMarkers, hasNewMarkers } from './new-markers.js';
import { hasNewSilence, nextRequest, type Progress } from './next.js';
import { datedBefore, resultAfter } from './record.js';
import { allowedTrials, isRobotsDue, type Robots, readRobots, whyNoPages } from './robots.js';
import { nonce, Session } from './session.js';
import type { Target } from './target.js';
import { decidesStatus, type Trial, trialsOf } from './trials.js';
import { resultsIn } from './upgrade.js';

const RETRY_DELAY_MS = 250;

interface ProbeOptions extends Pick<Progress, 'isOnlyProbe'> {
  onAnswer?(answer: Answer): void;
}

/** One check of one instance. It reads robots.txt if that is due, and then makes the requests that next.ts chooses. */
export class Probe {
  /** Why the instance did not answer, if that could be the fault of our own connection. */
  silence: Failure['failure'] | undefined;
  readonly #session: Session;
  readonly #clock: Clock;
  readonly #target: Target;
  readonly #previous: Verdict | undefined;
  readonly #trials: Trial[];
  readonly #now: number;
  readonly #progress: Progress;
  readonly #onAnswer: ProbeOptions['onAnswer'];
  #robots: Robots | undefined;

  constructor(
    client: Pick<Client, 'send'>,
    clock: Clock,
    target: Target,
    previous: Verdict | undefined,
    options: ProbeOptions = {},
  ) {
    this.#session = new Session(client, target.instance, previous?.behindCache);
    this.#clock = clock;
    this.#target = target;
    this.#previous = previous;
    this.#trials = trialsOf(target);
    this.#now = clock.now();
    const stored = datedBefore(this.#now, resultsIn(previous, this.#trials, target));
    const earlier = hasNewMarkers(target, previous) ? dueForNewMarkers(stored, this.#trials, this.#now) : stored;
    this.#progress = { earlier, answers: [], isOnlyProbe: options.isOnlyProbe };
    this.#onAnswer = options.onAnswer;
    this.#robots = previous?.robots;
  }

  /** How many requests got an HTTP answer. */
  get answers(): number {
    return this.#session.answers;
  }

  async run(): Promise<ProbeResult> {
    const [target, trials] = [this.#target, this.#trials];
    const isDue = this.#previous?.cause === 'opted-out' || isRobotsDue(this.#robots, target, trials, this.#now);
    const read = isDue ? await readRobots(this.#session, this.#clock, this.#robots, target, trials) : undefined;
    this.#robots = read?.robots ?? this.#robots;
    const noPages = whyNoPages(this.#robots, read?.retryAt, target, trials);
    if (noPages) return this.#withoutPages(noPages, read?.retryAt);
    // A host that has just started to hang has cost one timeout already. The page is asked for later, as the retry.
    if (read?.timeout && this.#previous?.cause !== 'silent') {
      this.silence = 'timeout';
      return this.#withoutPages({ status: 'down', reason: read.timeout, cause: 'silent' });
    }
    return this.#askWhatIsDue();
  }

  /**
   * Resumes the probe after our own connection has been tested. Unless the unanswered requests `counts` against the
   * instance, they are blamed on our connection and forgotten.
   */
  again(counts: boolean): Promise<ProbeResult> {
    const progress = this.#progress;
    if (!counts) progress.answers = progress.answers.filter(({ cause }) => cause !== 'silent');
    progress.uplinkTestedAfter = progress.answers.length;
    return this.#askWhatIsDue();
  }

  async #askWhatIsDue(): Promise<ProbeResult> {
    const { answers } = this.#progress;
    for (;;) {
      const evidence = this.#evidence();
      const request = nextRequest(evidence, this.#progress);
      if (!request) return this.#finish(evidence);
      if (answers.at(-1)?.trial.name === request.trial.name) await this.#clock.wait(RETRY_DELAY_MS);
      const answer = await this.#ask(request);
      answers.push(answer);
      this.#onAnswer?.(answer);
    }
  }

  async #ask(request: Request): Promise<Answer> {
    const { trial, sample } = request;
    const path = sample.replace('{nonce}', nonce);
    const markers = markersFor(expectationFor(trial, path, this.#target));
    const body = trial.kind?.bodies?.[trial.kind.samples.indexOf(sample)];
    const page = decidesStatus(trial)
      ? await this.#session.freshPage(trial.base + path, markers, body)
      : await this.#session.page(trial.base + path, markers);
    return answerTo(request, path, page, this.#target, this.#clock.now());
  }

  /** The earlier results, updated with the answers of this probe so far. */
  #evidence(): Evidence {
    const { earlier, answers } = this.#progress;
    const needsLinks = this.#trials.some(({ samples }) => samples.length === 0);
    const results = { ...earlier };
    for (const { name } of this.#trials) {
      const [first, ...more] = answers.filter(({ trial }) => trial.name === name);
      if (first) results[name] = resultAfter(earlier[name], [first, ...more], needsLinks, this.#now);
    }
    return {
      target: this.#target,
      trials: allowedTrials(this.#trials, this.#robots, results),
      results,
      now: this.#now,
    };
  }

  #finish(evidence: Evidence): ProbeResult {
    const conclusion = conclude(evidence);
    const last = this.#progress.answers.findLast(({ trial }) => decidesStatus(trial));
    this.silence = hasNewSilence(evidence) || conclusion.cause === 'silent' ? last?.failure : undefined;
    return this.#result(conclusion, evidence.results);
  }

  /** The result of a probe that ended before any page was asked for, as when robots.txt forbids them. */
  #withoutPages(health: Health, retryAt?: number): ProbeResult {
    const evidence = this.#evidence();
    return this.#result({ ...health, tags: [], failedAt: conclude(evidence).failedAt, retryAt }, evidence.results);
  }

  #result(conclusion: Conclusion, results: Results): ProbeResult {
    const { answers } = this.#progress;
    const session = this.#session;
    const isOnCloudflare = session.answers > 0 ? session.cloudflare : this.#previous?.tags.includes('cloudflare');
    return {
      ...conclusion,
      tags: [...conclusion.tags, ...(isOnCloudflare ? ['cloudflare'] : [])].sort(),
      version: answers.find(({ version }) => version)?.version ?? this.#previous?.version,
      recognised: conclusion.status === 'up' || answers.some(({ recognised }) => recognised),
      failures: conclusion.failedAt?.filter((at) => at === this.#now).length,
      robots: this.#robots,
      behindCache: session.behindCache,
      results,
      markersId: this.#target.markersId,
    };
  }
}
