// Decides which request a probe makes next. These functions are pure.
import type { Results } from '../state/result.js';
import { isUsable } from '../state/verdict.js';
import type { Answer, Request } from './answer.js';
import { areExtrasHeld, type Evidence, isGateShut } from './evidence.js';
import { type PagesVerdict, pagesVerdict } from './pages-verdict.js';
import { samplesToTry, sampleToConfirm } from './samples.js';
import { isDue, mustWait, needsStatusPage } from './schedule.js';
import { failureByStatusPage } from './signs-of-life.js';
import { decidesStatus, isGate, type Trial } from './trials.js';

/** How far a probe has come. */
export interface Progress {
  /** The results from before this probe. */
  earlier: Results;
  answers: Answer[];
  /** How many answers this probe had when our own connection was tested. Undefined if it has not been. */
  uplinkTestedAfter?: number;
  /** This is a one-off probe, as in `explain`, so no extra may be put off until a later round. */
  isOnlyProbe?: boolean;
}

/** The most trials that an instance without a bot wall gets in one round. Further extras wait for the next round. */
const MAX_TRIALS = 4;

/** A failure is retried only if it is new. A refusal is not, out of politeness, and nor is a timeout, which is slow. */
function isWorthRetrying({ trial, status, cause, failure }: Answer, { earlier }: Progress): boolean {
  const before = earlier[trial.name]?.status;
  const isNew = before !== status && before !== 'down';
  return isNew && !isUsable({ status }) && cause !== 'refused' && failure !== 'timeout';
}

/** A second request for the trial that was just asked, if one is needed to retry or confirm its answer. */
function followUp(progress: Progress, now: number): Request | undefined {
  const { earlier, answers, uplinkTestedAfter } = progress;
  const last = answers.at(-1);
  if (!last || !decidesStatus(last.trial) || last.retryAt) return undefined;
  const { trial } = last;
  const own = answers.filter((answer) => answer.trial.name === trial.name);
  const samples = samplesToTry(trial, earlier[trial.name], now);
  const following = samples[own.length % samples.length];
  const again = (sample: string | undefined) => (sample === undefined ? undefined : { trial, sample });

  if (own.some(isUsable)) return last.cause === 'silent' ? undefined : again(sampleToConfirm(own));
  if (last.cause === 'silent' && uplinkTestedAfter === answers.length) return again(following);
  // A failure is retried even on the same sample. An unrecognised page is not, since it would look the same again.
  const attempts = last.status === 'down' ? Math.max(samples.length, 2) : samples.length;
  return own.length < attempts && isWorthRetrying(last, progress) ? again(following) : undefined;
}

/** Whether a page or gate stopped answering in this probe, which could be the fault of our own connection. */
export const hasNewSilence = ({ trials, results, now }: Evidence): boolean =>
  trials.some(
    (trial) => decidesStatus(trial) && results[trial.name]?.cause === 'silent' && results[trial.name]?.since === now,
  );

/**
 * The trials that have not been asked in this probe, and that it would be polite to ask. After a timeout or a
 * Retry-After, that is only those which passed last time, and the extras once some page has answered.
 */
function askableTrials(evidence: Evidence): Trial[] {
  const { trials, results, now } = evidence;
  const justSeen = trials.filter(decidesStatus).flatMap(({ name }) => (results[name]?.at === now ? results[name] : []));
  const isStruggling = justSeen.some(({ cause, retryAt }) => cause === 'silent' || retryAt);
  function isWelcome(trial: Trial): boolean {
    const result = results[trial.name];
    return (
      !isStruggling || (result !== undefined && isUsable(result)) || (!decidesStatus(trial) && justSeen.some(isUsable))
    );
  }
  return trials
    .filter((trial) => results[trial.name]?.at !== now && isWelcome(trial))
    .filter((trial) => !mustWait(trial, evidence) && !isGateShut(trial, evidence));
}

/** Kinds of page take turns. Each round asks for the one that has waited longest. */
function pageInTurn(free: Trial[], { trials, results, now }: Evidence): Trial | undefined {
  const takesTurns = ({ role, kind }: Trial) => role === 'page' && !kind?.seldom;
  if (trials.some((trial) => takesTurns(trial) && results[trial.name]?.at === now)) return undefined;
  const askedAt = ({ name }: Trial) => results[name]?.at ?? 0;
  return free.filter(takesTurns).sort((a, b) => askedAt(a) - askedAt(b))[0];
}

function nextExtra(
  due: Trial[],
  pages: PagesVerdict,
  evidence: Evidence,
  { answers, isOnlyProbe }: Progress,
): Trial | undefined {
  const { results } = evidence;
  const isWalled = pages.status === 'guarded';
  const trialsAsked = new Set(answers.map(({ trial }) => trial.name)).size;
  const hasHadEnough = !isWalled && !isOnlyProbe && trialsAsked >= MAX_TRIALS;
  if (!pages.allowsExtras || hasHadEnough) return undefined;

  const failsByStatusPage = failureByStatusPage(pages, evidence) !== undefined;
  function mayBeAsked({ name, role }: Trial): boolean {
    if (role === 'version' && answers.some(({ version }) => version)) return false;
    if (role !== 'report' && role !== 'status page') return !failsByStatusPage && !areExtrasHeld(evidence);
    const verdictRestsOnIt = isWalled || (role === 'report' ? results[name]?.tags !== undefined : failsByStatusPage);
    return verdictRestsOnIt || !areExtrasHeld(evidence);
  }
  // A Retry-After from one extra holds back all the rest, so extras that have sent one go last, oldest first. The
  // report goes just before them, since it matters little while the pages can be seen.
  const placeOf = ({ name, role }: Trial) =>
    results[name]?.retryAt ? results[name].at : Number(role === 'report' && !isWalled);
  return due.filter(mayBeAsked).sort((a, b) => placeOf(a) - placeOf(b))[0];
}

/** The next request, or undefined to end the probe. Retries come first, then gates, then pages, and then extras. */
export function nextRequest(evidence: Evidence, progress: Progress): Request | undefined {
  const retry = followUp(progress, evidence.now);
  if (retry) return retry;
  if (hasNewSilence(evidence) && progress.uplinkTestedAfter === undefined) return undefined;

  const pages = pagesVerdict(evidence);
  const free = askableTrials(evidence);
  const due = free.filter((trial) => isDue(trial, pages, evidence));
  const trial =
    due.find(isGate) ??
    pageInTurn(free, evidence) ??
    due.find(decidesStatus) ??
    nextExtra(due, pages, evidence, progress);
  const [sample] = trial ? samplesToTry(trial, progress.earlier[trial.name], evidence.now) : [];
  if (!trial || sample === undefined) return undefined;
  return { trial, sample, isOnlyViewPastWall: needsStatusPage(pages, evidence) };
}
