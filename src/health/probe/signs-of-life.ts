// What the extras show about an instance whose pages are behind a bot wall. These functions are pure.
import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import type { Result } from '../state/result.js';
import { areExtrasHeld, type Evidence, isOvertaken, resultFor } from './evidence.js';
import type { PagesVerdict } from './pages-verdict.js';
import type { Role } from './trials.js';

/** Behind a bot wall, the report or status page is asked for in every round. This allows for a missed round or two. */
const HEALTH_PAGE_HOLDS_MS = 12 * MINUTE_MS;
/** This is twice the time between requests for a feed or API behind a bot wall, so one may be missed. */
const CONTENT_HOLDS_MS = 4 * HOUR_MS;

/** The results of this role that passed recently, with no change for the worse in another trial since. */
export function recentPasses(role: Role, evidence: Evidence): Result[] {
  const { trials, results, now } = evidence;
  const holdsMs = role === 'feed or API' ? CONTENT_HOLDS_MS : HEALTH_PAGE_HOLDS_MS;
  return trials.flatMap((trial) => {
    const result = trial.role === role ? results[trial.name] : undefined;
    return result?.status === 'up' && now - result.at < holdsMs && !isOvertaken(trial, evidence) ? result : [];
  });
}

export const healthPagePasses = (evidence: Evidence): Result[] => [
  ...recentPasses('report', evidence),
  ...recentPasses('status page', evidence),
];

/** The results that show life behind a bot wall. A feed alone counts only while no Retry-After keeps us from it. */
export function signsOfLife(evidence: Evidence): Result[] {
  const healthPages = healthPagePasses(evidence);
  if (healthPages.length === 0 && areExtrasHeld(evidence)) return [];
  return [...healthPages, ...recentPasses('feed or API', evidence).slice(0, 1)];
}

/** The status page's result, if that makes the instance down: it admits being blocked, or is dead behind a bot wall. */
export function failureByStatusPage(pages: PagesVerdict, evidence: Evidence): Result | undefined {
  const result = resultFor('status page', evidence);
  const failsInstance = result?.status === 'down' && (result.cause === 'blocked' || pages.status === 'guarded');
  return failsInstance ? result : undefined;
}
