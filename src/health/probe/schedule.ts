// How often each trial is asked. docs/probes.md promises these figures to instance operators, so change both together.
import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import type { Result } from '../state/result.js';
import { isUsable } from '../state/verdict.js';
import { type Evidence, isOvertaken, isUnderRetryAfter } from './evidence.js';
import type { PagesVerdict } from './pages-verdict.js';
import { failureByStatusPage, healthPagePasses, recentPasses } from './signs-of-life.js';
import { decidesStatus, type Role, type Trial } from './trials.js';

const EACH_ROUND = 0;
const NEVER = Number.POSITIVE_INFINITY;
const RARELY = 6 * HOUR_MS;
const NOW_AND_THEN = 40 * MINUTE_MS;

/** A kind of page that passed is asked for again after this long, even if it is another kind's turn. */
const PASS_HOLDS_MS = 30 * MINUTE_MS;
/** How long to leave a costly page that failed. Each request would renew an hour's cache of the bad page. */
const SELDOM_RETRY_MS = 65 * MINUTE_MS;
/** A shell on the same host as its API needs few requests, since the API's answers show that the host is up. */
const SHELL_BESIDE_API_MS = 80 * MINUTE_MS;
/** Behind a bot wall, only a working feed or API shows that the instance reaches the original site. */
const CONTENT_BEHIND_WALL_MS = 2 * HOUR_MS;
/** If that feed or API is the only sign of life, it is asked for in every third round of the default schedule. */
const ONLY_SIGN_OF_LIFE_MS = 14 * MINUTE_MS;

const MAX_WAIT_AFTER_REFUSAL_MS = HOUR_MS;
/** A frontend's own 429 page means that its quota has run out. Waiting a whole hour would hide its recovery. */
const MAX_WAIT_AFTER_OWN_429_MS = 15 * MINUTE_MS;

interface TrialState {
  trial: Trial;
  result: Result | undefined;
  pages: PagesVerdict;
  evidence: Evidence;
}

/**
 * The longest gap between requests for a kind of page. Most are asked sooner, since next.ts takes one in each round.
 */
function pageInterval({ trial, result }: TrialState): number {
  const seldom = trial.kind?.seldom;
  if (seldom) return result?.status === 'up' ? seldom.everyMinutes * MINUTE_MS : SELDOM_RETRY_MS;
  return !result || (isUsable(result) && result.cause !== 'refused') ? PASS_HOLDS_MS : NEVER;
}

function shellInterval({ trial, result, evidence }: TrialState): number {
  return trial.base === evidence.target.appUrl && result?.status === 'up' ? SHELL_BESIDE_API_MS : EACH_ROUND;
}

/** Few versions of a frontend have a report, so we rarely look for one on an instance that lacked it. */
function reportInterval({ result, pages }: TrialState): number {
  if (result?.status === 'up') return pages.status === 'guarded' ? EACH_ROUND : NOW_AND_THEN;
  return result?.faults === 1 ? NOW_AND_THEN : RARELY;
}

/** Whether a bot wall hides the pages, and neither a report nor a shell's API shows that the app behind it runs. */
export const needsStatusPage = (pages: PagesVerdict, evidence: Evidence): boolean =>
  pages.status === 'guarded' && !pages.vouched && recentPasses('report', evidence).length === 0;

function statusPageInterval({ trial, result, pages, evidence }: TrialState): number {
  if (failureByStatusPage(pages, evidence)) return EACH_ROUND;
  if (needsStatusPage(pages, evidence)) {
    const givesWayToFeed = result?.status !== 'up' && recentPasses('feed or API', evidence).length > 0;
    return givesWayToFeed && !isOvertaken(trial, evidence) ? NOW_AND_THEN : EACH_ROUND;
  }
  const { status, version } = evidence.target.check;
  if (status?.failing) return NOW_AND_THEN;
  return status?.path === version?.path ? RARELY : NEVER;
}

function feedOrApiInterval({ trial, result, pages, evidence }: TrialState): number {
  if (pages.status !== 'guarded' || result?.status !== 'up') return RARELY;
  if (isOvertaken(trial, evidence)) return EACH_ROUND;
  return healthPagePasses(evidence).length > 0 ? CONTENT_BEHIND_WALL_MS : ONLY_SIGN_OF_LIFE_MS;
}

const onlyWithoutWall = ({ pages }: TrialState): number => (pages.status === 'guarded' ? NEVER : RARELY);

const INTERVALS: Record<Role, (state: TrialState) => number> = {
  page: pageInterval,
  'stand-in': () => EACH_ROUND,
  shell: shellInterval,
  report: reportInterval,
  'status page': statusPageInterval,
  'feed or API': feedOrApiInterval,
  embed: onlyWithoutWall,
  version: onlyWithoutWall,
};

export function isDue(trial: Trial, pages: PagesVerdict, evidence: Evidence): boolean {
  if (decidesStatus(trial) && isOvertaken(trial, evidence)) return true;
  const result = evidence.results[trial.name];
  const intervalMs = INTERVALS[trial.role]({ trial, result, pages, evidence });
  return result ? evidence.now - result.at >= intervalMs : intervalMs !== NEVER;
}

/**
 * Whether a trial has to wait. A Retry-After is always obeyed. After a refusal we wait for as long as the refusals have
 * lasted, which doubles each pause, unless another trial's outcome has changed since.
 */
export function mustWait(trial: Trial, evidence: Evidence): boolean {
  const result = evidence.results[trial.name];
  if (isUnderRetryAfter(result, evidence.now)) return true;
  if (!result || (result.cause !== 'refused' && result.httpStatus !== 429)) return false;
  const longestMs = result.cause === 'refused' ? MAX_WAIT_AFTER_REFUSAL_MS : MAX_WAIT_AFTER_OWN_429_MS;
  return evidence.now - result.at < Math.min(result.at - result.since, longestMs) && !isOvertaken(trial, evidence);
}
