// What is known of an instance during a probe, and which results may be out of date. These functions are pure.
import type { Result, Results } from '../state/result.js';
import { isUsable } from '../state/verdict.js';
import type { Target } from './target.js';
import { decidesStatus, type Role, type Trial } from './trials.js';

export interface Evidence {
  target: Target;
  /** The trials that robots.txt allows and that have a sample. */
  trials: Trial[];
  results: Results;
  /** When this probe began. Results from this probe have exactly this time, and all others an earlier one. */
  now: number;
}

export const trialFor = (role: Role, { trials }: Evidence): Trial | undefined =>
  trials.find((trial) => trial.role === role);

export function resultFor(role: Role, evidence: Evidence): Result | undefined {
  const trial = trialFor(role, evidence);
  return trial && evidence.results[trial.name];
}

/** The result of a page's gate, which is the stand-in or shell that is checked before it. */
export function gateOf({ gate }: Trial, { trials, results }: Evidence): Result | undefined {
  return gate && trials.some(({ name }) => name === gate) ? results[gate] : undefined;
}

/**
 * Whether a page must not be asked for because its gate failed. A shell behind a bot wall does not stop us, since its
 * API may be open. Nor does an `unverified` stand-in, since the page itself can then settle the matter.
 */
export function isGateShut(page: Trial, evidence: Evidence): boolean {
  const gate = gateOf(page, evidence);
  if (!gate) return false;
  return evidence.target.shell ? !isUsable(gate) : gate.status === 'down' || gate.status === 'guarded';
}

export const isUnderRetryAfter = (result: Result | undefined, now: number): boolean => (result?.retryAt ?? 0) > now;

/** Whether any extra has sent a Retry-After. To be polite, we then hold back all extras. */
export const areExtrasHeld = ({ trials, results, now }: Evidence): boolean =>
  trials.some((trial) => !decidesStatus(trial) && isUnderRetryAfter(results[trial.name], now));

/** Whether a stand-in's new outcome casts doubt on the costly page's result, so that the page is worth a request. */
function contradicts(standIn: Result, page: Result): boolean {
  if (page.status === 'up') return standIn.status === 'unverified';
  // A stand-in that works again does not show that a quota has been renewed, or that the original site's block has
  // ended.
  return standIn.status === 'up' && page.cause !== 'blocked' && page.cause !== 'refused';
}

function overtakes(other: Trial, news: Result, trial: Trial, result: Result): boolean {
  if (news.since <= result.at) return false;
  if (!decidesStatus(trial)) return news.status !== 'up';
  return other.role === 'stand-in' ? contradicts(news, result) : decidesStatus(other);
}

/**
 * Whether a trial's result may be out of date, because another trial's outcome has changed since it was asked. Any
 * change in a page or gate overtakes the other pages and gates. An extra is overtaken only by a change for the worse.
 */
export function isOvertaken(trial: Trial, { trials, results }: Evidence): boolean {
  const result = results[trial.name];
  return trials.some((other) => {
    const news = results[other.name];
    return result !== undefined && news !== undefined && overtakes(other, news, trial, result);
  });
}
