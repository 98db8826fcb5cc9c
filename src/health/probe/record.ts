// Makes a trial's new result from its earlier one and this probe's answers. These functions are pure.
import type { Result, Results } from '../state/result.js';
import { isUsable, recentFailures } from '../state/verdict.js';
import type { Answer } from './answer.js';
import { FAILURE_MARKERS } from './judge.js';
import { placeAfter } from './samples.js';
import { decidesStatus } from './trials.js';

/**
 * A key that changes only when an outcome changes in a way that matters to other trials. Failures that may affect the
 * whole host each have their own key. Other failures share one, since two samples can fail in different ways.
 */
function outcomeOf({ status, cause, httpStatus = 0 }: Pick<Result, 'status' | 'cause' | 'httpStatus'>): string {
  if (cause === 'silent' || cause === 'refused' || cause === 'foreign') return `${status}: ${cause}`;
  return cause === undefined && httpStatus >= 502 ? `${status}: proxy error` : status;
}

/**
 * The answer that gives the trial its outcome. A Retry-After comes first, because it must be obeyed. Then comes a pass,
 * which makes up for failures, and then a failure, which says more than an unrecognised page.
 */
const decidingOf = (answers: [Answer, ...Answer[]]): Answer =>
  answers.find(({ retryAt }) => retryAt) ??
  answers.find(isUsable) ??
  answers.findLast(({ status }) => status === 'down') ??
  answers[0];

/** How many requests failed in a way that lowers the instance's weight. Of the extras, only the status page counts. */
function countFailures(answers: Answer[], gone: Result['gone'] = {}): number {
  const passed = answers.findIndex(isUsable);
  // A request after a pass only confirms a failure that has been counted already.
  const attempts = passed < 0 ? answers : answers.slice(0, passed);
  const counts = ({ trial, status, failure, sample }: Answer) =>
    (decidesStatus(trial) || trial.role === 'status page') &&
    status === 'down' &&
    failure !== 'local' &&
    !(passed >= 0 && sample in gone);
  return attempts.filter(counts).length;
}

/** An extra keeps its tags through one temporary fault, since losing `rss` would move every feed to another instance. */
function tagsAfter({ trial, tags }: Answer, faults: number | undefined, earlier: Result | undefined): Result['tags'] {
  const kept = faults === 1 && !decidesStatus(trial) ? earlier?.tags : tags;
  return kept?.length ? kept : undefined;
}

/** The links to use as samples next. Old ones are dropped if possible, because a cache could answer for them. */
function linksAfter({ links }: Answer, earlier: Result | undefined, isOnlySource: boolean): Result['links'] {
  if (links?.length) return links;
  return isOnlySource ? earlier?.links : undefined;
}

/** The trial's new result. `isOnlySource` says that some kind of page has no samples except the links on this page. */
export function resultAfter(
  earlier: Result | undefined,
  answers: [Answer, ...Answer[]],
  isOnlySource: boolean,
  now: number,
): Result {
  const answer = decidingOf(answers);
  const { status, reason, cause, retryAt, path, httpStatus, latencyMs, reaches } = answer;
  const { turn, linkTurn, suspects, gone } = placeAfter(earlier, answers, answer, now);
  const faults = answer.isTemporaryFault ? (earlier?.faults ?? 0) + 1 : undefined;
  const markers = Object.entries(answer.markers).filter(([name, found]) => found || !FAILURE_MARKERS.includes(name));
  return {
    status,
    reason,
    cause,
    at: now,
    since: earlier && outcomeOf(earlier) === outcomeOf(answer) ? earlier.since : now,
    retryAt,
    failedAt: recentFailures(earlier?.failedAt ?? [], countFailures(answers, gone), now),
    faults,
    path,
    httpStatus,
    latencyMs,
    markers: markers.length > 0 ? Object.fromEntries(markers) : undefined,
    tags: tagsAfter(answer, faults, earlier),
    reaches: reaches || undefined,
    links: linksAfter(answer, earlier, isOnlySource),
    turn,
    linkTurn,
    suspects,
    gone,
  };
}

/**
 * Makes sure that stored results are earlier than `now`. If the clock has been put back, they are all moved back by the
 * same amount, which keeps their order and the remainder of each wait.
 */
export function datedBefore(now: number, results: Results): Results {
  const aheadMs = Math.max(...Object.values(results).map(({ at }) => at + 1 - now));
  if (aheadMs <= 0) return results;
  const moved = ({ at, since, retryAt, failedAt, ...rest }: Result): Result => ({
    ...rest,
    at: at - aheadMs,
    since: since - aheadMs,
    retryAt: retryAt && retryAt - aheadMs,
    failedAt: failedAt?.map((time) => time - aheadMs),
  });
  return Object.fromEntries(Object.entries(results).map(([name, result]) => [name, moved(result)]));
}
