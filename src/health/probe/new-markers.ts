// What happens to an instance's results when the gateway's host changes the markers. These functions are pure.
import type { Result, Results } from '../state/result.js';
import { isPaused, type Verdict } from '../state/verdict.js';
import { isUnderRetryAfter } from './evidence.js';
import type { Target } from './target.js';
import { decidesStatus, type Trial } from './trials.js';

export const hasNewMarkers = ({ markersId }: Target, verdict: Verdict | undefined): boolean =>
  verdict !== undefined && verdict.by === undefined && verdict.markersId !== markersId;

/** Whether a round should skip the instance. New markers end a pause that we chose, but not one that it asked for. */
export function isLeftAlone(target: Target, verdict: Verdict | undefined, now: number): boolean {
  if (!verdict || !isPaused(verdict, now)) return false;
  // A verdict without `results` is from an earlier release, which did not record who chose the pause.
  const isOurChoice = verdict.results && (verdict.retryAt ?? 0) <= now && verdict.cause !== 'opted-out';
  return !(isOurChoice && hasNewMarkers(target, verdict));
}

/**
 * Makes the pages due at once. Results that did not pass are dropped with their failures, since the old markers may
 * have been to blame. A Retry-After is kept, and so is a costly page's pass, to spare the instance's quota.
 */
export function dueForNewMarkers(results: Results, trials: Trial[], now: number): Results {
  const kept: Record<string, Result> = {};
  for (const trial of trials) {
    const result = results[trial.name];
    if (!result || (result.status !== 'up' && !isUnderRetryAfter(result, now))) continue;
    const isMadeDue = result.status === 'up' && decidesStatus(trial) && !trial.kind?.seldom;
    kept[trial.name] = isMadeDue ? { ...result, at: 0, since: 0 } : result;
  }
  return kept;
}
