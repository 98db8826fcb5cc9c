// Pure: what becomes of an instance's results when the host changes the markers that they were judged by.
import type { Result, Results } from '../state/result.js';
import { isPaused, type Verdict } from '../state/verdict.js';
import { isUnderRetryAfter } from './evidence.js';
import type { Target } from './target.js';
import { decides, type Trial } from './trials.js';

export const hasNewMarkers = ({ markersId }: Target, verdict: Verdict | undefined): boolean =>
  verdict !== undefined && verdict.by === undefined && verdict.markersId !== markersId;

/** New markers end a pause that was our own choice, but not one that the instance asked for. */
export function isLeftAlone(target: Target, verdict: Verdict | undefined, now: number): boolean {
  if (!verdict || !isPaused(verdict, now)) return false;
  // Earlier releases did not store whose choice a pause was.
  const isOurChoice = verdict.results && (verdict.retryAt ?? 0) <= now && verdict.cause !== 'opted-out';
  return !(isOurChoice && hasNewMarkers(target, verdict));
}

/**
 * Makes the pages due at once. What did not pass is forgotten with its failures, since the old markers may have been
 * to blame. A Retry-After stays, and so does the pass of a costly page, which a quota is not spent on again.
 */
export function dueForNewMarkers(results: Results, trials: Trial[], now: number): Results {
  const kept: Record<string, Result> = {};
  for (const trial of trials) {
    const result = results[trial.name];
    if (!result || (result.status !== 'up' && !isUnderRetryAfter(result, now))) continue;
    const isMadeDue = result.status === 'up' && decides(trial) && !trial.kind?.seldom;
    kept[trial.name] = isMadeDue ? { ...result, at: 0, since: 0 } : result;
  }
  return kept;
}
