import type { Service } from '../../catalog/catalog.js';
import { feedOf } from '../../catalog/fetch-sources.js';
import type { Clock } from '../../common/clock.js';
import type { Log } from '../../common/reporting.js';
import type { Client } from '../../net/client.js';
import { download } from '../../net/download.js';
import type { Collection } from '../../store/collection.js';
import type { Target } from '../probe/target.js';
import { nextVerdict, type Verdict } from '../state/verdict.js';
import { type Opinion, type Opinions, readOpinions } from './follow-formats.js';

type Listed = { target: Target; service: Service };

const ROUNDS_OF_GRACE = 3;

/** Takes verdicts from another gateway, so that many small ones need not all probe the same volunteers. */
export class Follower {
  readonly #url: URL;
  readonly #client: Client;
  readonly #clock: Clock;
  readonly #log: Log;
  #silentRounds = 0;
  /** The rounds of all networks start together, and share this one request. */
  #asking: Promise<Opinions | undefined> | undefined;

  constructor(url: URL, client: Client, clock: Clock, log: Log) {
    this.#url = url;
    this.#client = client;
    this.#clock = clock;
    this.#log = log;
  }

  /** Stores the other gateway's verdicts, and returns the instances that we still have to probe ourselves. */
  async adopt(listed: Listed[], verdicts: Collection<Verdict>): Promise<Listed[]> {
    this.#asking ??= this.#ask().finally(() => {
      this.#asking = undefined;
    });
    const opinions = await this.#asking;
    if (!opinions) {
      const isPatient = this.#silentRounds <= ROUNDS_OF_GRACE;
      return listed.filter(({ target }) => !isPatient || verdicts.get(target.id)?.by !== this.#url.host);
    }
    const left: Listed[] = [];
    for (const { target, service } of listed) {
      const opinion = opinions(service, target.instance.url);
      if (opinion) verdicts.put(target.id, this.#verdictOf(opinion, verdicts.get(target.id)));
      else left.push({ target, service });
    }
    return left;
  }

  /**
   * The verdict keeps the time of the other gateway's check, so a check that we read twice counts once in the history.
   */
  #verdictOf({ checkedAt, failedAt, ...result }: Opinion, previous: Verdict | undefined): Verdict {
    const at = checkedAt ?? this.#clock.now();
    const verdict = nextVerdict(previous, { ...result, by: this.#url.host }, at);
    const counts = previous?.checkedAt === at ? previous : verdict;
    return { ...verdict, history: counts.history, failedAt: failedAt ?? counts.failedAt };
  }

  async #ask(): Promise<Opinions | undefined> {
    const answer = await this.#read();
    if (typeof answer !== 'string') {
      this.#silentRounds = 0;
      return answer;
    }
    const outcome =
      ++this.#silentRounds <= ROUNDS_OF_GRACE
        ? 'Its earlier verdicts are kept for now.'
        : 'Checking the instances from here instead.';
    this.#log.warn(`No verdicts from ${this.#url.host}: ${answer}. ${outcome}`);
    return undefined;
  }

  /** Asks the other gateway. Returns its verdicts, or a string that says why there are none. */
  async #read(): Promise<Opinions | string> {
    const base = this.#url.href.replace(/\/$/, '');
    const urls = /\/(?:state|api\/v1\/services)$/.test(base)
      ? [this.#url.href]
      : [`${base}/api/v1/services`, `${base}/state`];
    let problem = '';
    for (const url of urls) {
      const result = await download(this.#client, url);
      const opinions = 'bytes' in result ? readOpinions(feedOf(result.bytes).json, this.#clock.now()) : undefined;
      if (opinions) return opinions;
      problem = 'error' in result ? result.error : 'its answer is not a list of services';
    }
    return problem;
  }
}
