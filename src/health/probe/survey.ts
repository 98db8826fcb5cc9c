import { failureTag } from '../../site-kit/kinds.js';
import type { Health, Verdict } from '../state/verdict.js';
import type { Attempt } from './attempt.js';
import { overall, type Shown } from './overall.js';
import type { Plan } from './plan.js';
import { PAGE_FORBIDDEN } from './robots.js';
import { Sampler } from './sampler.js';
import type { Session } from './session.js';
import type { Target } from './target.js';

/** How an instance's pages are doing, and what the next probe should know of each kind. */
export type Surveyed = Attempt & { earlierFailures: number; kinds: Verdict['kinds'] };

const passes = ({ record }: Sampler): boolean => record.status === 'up';

/** What this probe saw of a kind, or else the last one that asked. */
function shownBy({ kind: { name }, found, record: { status, reason = '', cause } }: Sampler): Shown[] {
  if (found) return [{ ...found, name }];
  return status ? [{ status, reason, cause, name }] : [];
}

/** Asks for the kind of page whose turn it is. When that shows something new, it asks for the other kinds too. */
export class Survey {
  #samplers: Sampler[];

  constructor(
    private readonly session: Session,
    target: Target,
    private readonly plan: Plan,
    private readonly previous: Verdict | undefined,
  ) {
    // Earlier releases kept one rotation, for the first kind.
    const records = previous?.kinds ?? { [target.kinds[0]?.name ?? '']: previous?.rotation };
    this.#samplers = plan.kinds.map((kind) => new Sampler(session, target, plan, kind, records[kind.name]));
  }

  run(): Promise<Surveyed> {
    return this.#walk(false);
  }

  /** Another try after silence. Unless the silence so far `counts`, it is put down to our own uplink. */
  again(counts: boolean): Promise<Surveyed> {
    const silent = this.#samplers.filter(({ found }) => found?.cause === 'silent');
    this.#samplers = [...new Set([...silent, ...this.#samplers])];
    if (!counts) for (const sampler of silent) sampler.forgetSilence();
    return this.#walk(true);
  }

  /** For what concerns the whole instance, whichever kind is asked for. */
  forAll(found: Attempt, earlierFailures = 0): Surveyed {
    const { status, reason, cause } = found;
    return this.#surveyed(found, earlierFailures, { status, reason, cause });
  }

  async #walk(afterSilence: boolean): Promise<Surveyed> {
    let isFirst = true;
    for (const sampler of this.#samplers) {
      if (sampler.samples.length === 0 || this.plan.heldBack.includes(sampler.kind)) continue;
      const isRetry = isFirst && afterSilence;
      const found = await (isRetry || this.#hasFailed(sampler, isFirst) ? sampler.ask() : sampler.askWithRetry());
      this.#passLinks(sampler, found);
      if (sampler.hasNews && this.#concernsAll(found, isRetry)) return this.forAll(found, sampler.earlierFailures);
      if (this.session.retryAt || (isFirst && !sampler.hasNews && !this.plan.everyKind)) break;
      isFirst = false;
    }
    return this.#conclude();
  }

  /** A failure that is no news is not worth a second try. */
  #hasFailed({ kind }: Sampler, isFirst: boolean): boolean {
    const { status, tags = [] } = this.previous ?? {};
    return (isFirst && status === 'down') || tags.includes(failureTag(kind.name));
  }

  #passLinks(from: Sampler, { status, links }: Attempt): void {
    for (const other of this.#samplers.filter((sampler) => sampler !== from)) {
      if (status === 'down') other.forgetLinks();
      else other.learn(links?.[other.kind.name] ?? []);
    }
  }

  #concernsAll({ cause }: Attempt, isRetry: boolean): boolean {
    // Silence counts against one kind alone only when another answers afterwards.
    if (cause === 'silent') return !isRetry || !this.#samplers.some(passes);
    const hasJustPassed = this.#samplers.some((sampler) => sampler.found && passes(sampler));
    return cause === 'foreign' || (this.session.retryAt !== undefined && !hasJustPassed);
  }

  #conclude(): Surveyed {
    const askable = this.#samplers.filter(({ samples }) => samples.length > 0);
    const shown = [...askable.filter(({ found }) => found), ...askable.filter(({ found }) => !found)].flatMap(shownBy);
    if (shown.length === 0) return this.forAll(PAGE_FORBIDDEN);
    const { name, ...found } = overall(shown);
    // A kind that fails for good has its tag, and costs the others no weight.
    const counted = askable.filter(({ kind, record }) => kind.name === name || record.status !== 'down');
    return this.#surveyed(found, Math.max(...counted.map(({ earlierFailures }) => earlierFailures)));
  }

  #surveyed(found: Attempt, earlierFailures: number, forAll?: Health): Surveyed {
    const kinds = Object.fromEntries(this.#samplers.map(({ kind, record }) => [kind.name, { ...record, ...forAll }]));
    const cleared = Object.fromEntries(Object.keys(kinds).map((name) => [failureTag(name), false]));
    return { ...found, tags: { ...cleared, ...found.tags }, earlierFailures, kinds };
  }
}
