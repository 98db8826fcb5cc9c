// Pure: what is known of an instance at one moment of a probe, and which of it can still be believed.
import type { Result, Results } from '../state/result.js';
import { isUsable } from '../state/verdict.js';
import type { Target } from './target.js';
import { decides, type Role, type Trial } from './trials.js';

export interface Evidence {
  target: Target;
  /** The trials that robots.txt allows and that have a sample. */
  trials: Trial[];
  results: Results;
  /** When this probe began. Its own results have exactly this time, and all others an earlier one. */
  now: number;
}

export const trialFor = (role: Role, { trials }: Evidence): Trial | undefined =>
  trials.find((trial) => trial.role === role);

export function resultFor(role: Role, evidence: Evidence): Result | undefined {
  const trial = trialFor(role, evidence);
  return trial && evidence.results[trial.name];
}

/** The result of a page's stand-in or shell. */
export function gateOf({ gate }: Trial, { trials, results }: Evidence): Result | undefined {
  return gate && trials.some(({ name }) => name === gate) ? results[gate] : undefined;
}

/**
 * Whether a page's gate keeps it from being asked for. A shell's API can be reached although the shell is behind a
 * wall, and a stand-in that proves nothing leaves the decision to its page.
 */
export function isGateShut(page: Trial, evidence: Evidence): boolean {
  const gate = gateOf(page, evidence);
  if (!gate) return false;
  return evidence.target.shell ? !isUsable(gate) : gate.status === 'down' || gate.status === 'guarded';
}

export const isUnderRetryAfter = (result: Result | undefined, now: number): boolean => (result?.retryAt ?? 0) > now;

/** A Retry-After on one extra is taken to mean all of them. */
export const areExtrasHeld = ({ trials, results, now }: Evidence): boolean =>
  trials.some((trial) => !decides(trial) && isUnderRetryAfter(results[trial.name], now));

/** A costly page is asked for again early only when its stand-in's change contradicts it. */
function contradicts(standIn: Result, page: Result): boolean {
  if (page.status === 'up') return standIn.status === 'unverified';
  // A stand-in that is back says nothing of a quota that has run out, or of a block by the original site.
  return standIn.status === 'up' && page.cause !== 'blocked' && page.cause !== 'refused';
}

function overtakes(other: Trial, news: Result, trial: Trial, result: Result): boolean {
  if (news.since <= result.at) return false;
  if (!decides(trial)) return news.status !== 'up';
  return other.role === 'stand-in' ? contradicts(news, result) : decides(other);
}

/**
 * A result is overtaken when another trial's outcome has changed since it was asked, so that it may no longer be true.
 * Pages and gates overtake each other. An extra is overtaken by any bad news.
 */
export function isOvertaken(trial: Trial, { trials, results }: Evidence): boolean {
  const result = results[trial.name];
  return trials.some((other) => {
    const news = results[other.name];
    return result !== undefined && news !== undefined && overtakes(other, news, trial, result);
  });
}
