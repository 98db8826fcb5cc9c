// Pure: what the extras show of an instance whose pages are behind a wall.
import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import type { Result } from '../state/result.js';
import { areExtrasHeld, type Evidence, isOvertaken, resultFor } from './evidence.js';
import type { PagesVerdict } from './pages-verdict.js';
import type { Role } from './trials.js';

/** Behind a wall a report or status page is asked for in every round, so this bridges a round or two without it. */
const HEALTH_PAGE_HOLDS_MS = 12 * MINUTE_MS;
/** Twice the time between two requests for a feed or API behind a wall. */
const CONTENT_HOLDS_MS = 4 * HOUR_MS;

/** The passes of this role that are recent, and that no bad news has overtaken. */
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

/** The results that vouch for a walled instance. A feed alone does so only while we may keep asking for it. */
export function signsOfLife(evidence: Evidence): Result[] {
  const healthPages = healthPagePasses(evidence);
  if (healthPages.length === 0 && areExtrasHeld(evidence)) return [];
  return [...healthPages, ...recentPasses('feed or API', evidence).slice(0, 1)];
}

/** The status page's result, if it admits that the original site gives nothing, or shows a walled app to be dead. */
export function condemnation(pages: PagesVerdict, evidence: Evidence): Result | undefined {
  const result = resultFor('status page', evidence);
  const condemns = result?.status === 'down' && (result.cause === 'blocked' || pages.status === 'guarded');
  return condemns ? result : undefined;
}
