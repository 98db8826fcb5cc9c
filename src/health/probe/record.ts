// Pure: from a trial's earlier result and this probe's answers to its new result.
import type { Result, Results } from '../state/result.js';
import { isUsable, recentFailures } from '../state/verdict.js';
import type { Answer } from './answer.js';
import { FAILURE_MARKERS } from './judge.js';
import { placeAfter } from './samples.js';
import { decides } from './trials.js';

/**
 * What counts as one outcome. A failure that may concern the whole host is news even for a trial that was failing
 * already. A change among other failures is not, since two samples can fail in different ways.
 */
function outcomeOf({ status, cause, httpStatus = 0 }: Pick<Result, 'status' | 'cause' | 'httpStatus'>): string {
  if (cause === 'silent' || cause === 'refused' || cause === 'foreign') return `${status}: ${cause}`;
  return cause === undefined && httpStatus >= 502 ? `${status}: proxy error` : status;
}

/** A Retry-After has to be kept, a pass makes up for failures, and a failure says more than a page we cannot read. */
const decidingOf = (answers: [Answer, ...Answer[]]): Answer =>
  answers.find(({ retryAt }) => retryAt) ??
  answers.find(isUsable) ??
  answers.findLast(({ status }) => status === 'down') ??
  answers[0];

/** The failed requests that cost the instance weight. Of the extras, only a status page can have such. */
function countFailures(answers: Answer[], gone: Result['gone'] = {}): number {
  const passed = answers.findIndex(isUsable);
  // What follows a pass only asks again for a sample that has been counted.
  const attempts = passed < 0 ? answers : answers.slice(0, passed);
  const counts = ({ trial, status, failure, sample }: Answer) =>
    (decides(trial) || trial.role === 'status page') &&
    status === 'down' &&
    failure !== 'local' &&
    !(passed >= 0 && sample in gone);
  return attempts.filter(counts).length;
}

/** An extra keeps its tags through one temporary fault, since losing `rss` would move every feed to another instance. */
function tagsAfter({ trial, tags }: Answer, faults: number | undefined, earlier: Result | undefined): Result['tags'] {
  const kept = faults === 1 && !decides(trial) ? earlier?.tags : tags;
  return kept?.length ? kept : undefined;
}

/** A cache would go on answering for links that are not renewed, so they are dropped unless there is nothing else. */
function linksAfter({ links }: Answer, earlier: Result | undefined, isOnlySource: boolean): Result['links'] {
  if (links?.length) return links;
  return isOnlySource ? earlier?.links : undefined;
}

/** `isOnlySource` says that some kind of page has no samples but the links on this one. */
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
 * Stored results, all of them earlier than `now`. When the clock has been put back they move back with it, so that their
 * order and what is left of each wait stay the same.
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
