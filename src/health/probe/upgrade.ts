// Reconstructs results for a verdict that has none, because an earlier release stored it or it came from another
// gateway. They carry what the next probe needs: each Retry-After, the failures, the tags and the last costly request.
import { failureTag } from '../../site-kit/kinds.js';
import type { Result, Results } from '../state/result.js';
import type { Verdict } from '../state/verdict.js';
import { SERVES_PROGRAMS } from './judge-extras.js';
import type { Target } from './target.js';
import type { Trial } from './trials.js';

const UNRECORDED = 'no details were stored';

function pageResult({ name, kind }: Trial, verdict: Verdict, { kinds }: Target): Result | undefined {
  const notes: NonNullable<Verdict['kinds']>[string] | undefined =
    verdict.kinds?.[name] ?? (name === kinds[0]?.name ? (verdict.rotation ?? {}) : undefined);
  if (!notes) return undefined;
  const { sampled, notBefore, turn, suspects, gone } = notes;
  // No costly request is on record. Only if the instance is up can we be sure that one was made lately.
  if (kind?.seldom && !sampled && verdict.status !== 'up') return undefined;
  const { status = verdict.status, reason = verdict.reason, cause } = sampled ?? (notes.status ? notes : verdict);
  const at = sampled?.at ?? verdict.checkedAt;
  return { status, reason, cause, at, since: Math.min(verdict.since, at), retryAt: notBefore, turn, suspects, gone };
}

function retryTimeOf({ base, samples }: Trial, verdict: Verdict): number | undefined {
  if (verdict.ownNotBefore) return verdict.ownNotBefore[base + samples[0]];
  // Release 1.0 stored an extra's Retry-After in `notBefore`, even on an instance that was up.
  return verdict.optionalNotBefore ?? (verdict.status === 'up' ? verdict.notBefore : undefined);
}

/** The verdict's tags that this extra must have given. */
function tagsOf({ role, kind }: Trial, { tags, report }: Verdict, target: Target): string[] {
  if (role === 'report') return report?.says === 'failing' ? [failureTag(target.report?.kind ?? '')] : [];
  if (role === 'status page') return tags.filter((tag) => target.check.settings?.[tag]);
  return tags.filter((tag) => tag === (role === 'embed' ? 'no-embeds' : kind?.tag));
}

/** An extra's result. One that left neither a tag nor a Retry-After gets none, and is simply asked for again. */
function extraResult(trial: Trial, verdict: Verdict, target: Target): Result | undefined {
  const retryAt = retryTimeOf(trial, verdict);
  const tags = tagsOf(trial, verdict, target);
  const at = (trial.role === 'report' ? verdict.report?.at : verdict.inspectedAt) ?? verdict.checkedAt;
  const unknown: Result = { status: 'unverified', reason: UNRECORDED, at, since: 0, retryAt };
  if (tags.length === 0) return retryAt ? { ...unknown, at: 0 } : undefined;
  if (trial.role === 'feed or API') return { ...unknown, status: 'up', reason: SERVES_PROGRAMS, reaches: true, tags };
  return { ...unknown, status: trial.role === 'embed' ? 'down' : 'up', tags };
}

function resultOf(trial: Trial, verdict: Verdict, target: Target): Result | undefined {
  // A gate is recorded as having always passed. Otherwise its first pass would be a change, and cost a costly request.
  if (trial.role === 'stand-in' || trial.role === 'shell')
    return { status: 'up', reason: UNRECORDED, at: 0, since: 0, failedAt: verdict.failedAt };
  if (trial.role !== 'page') return extraResult(trial, verdict, target);
  const page = pageResult(trial, verdict, target);
  return page && { ...page, failedAt: verdict.failedAt };
}

export function resultsIn(verdict: Verdict | undefined, trials: Trial[], target: Target): Results {
  if (!verdict) return {};
  const pairs = trials.map((trial) => [
    trial.name,
    verdict.results ? verdict.results[trial.name] : resultOf(trial, verdict, target),
  ]);
  return Object.fromEntries(pairs.filter(([, result]) => result));
}
