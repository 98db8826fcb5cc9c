// Works out an instance's verdict from the latest result of each trial. These functions are pure.
import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import { failureTag } from '../../site-kit/kinds.js';
import { vouchedFor } from '../state/member.js';
import { type Health, isUsable, type ProbeResult, recentFailures } from '../state/verdict.js';
import { type Evidence, isGateShut, isOvertaken } from './evidence.js';
import { type PagesVerdict, pagesVerdict } from './pages-verdict.js';
import { failureByStatusPage, signsOfLife } from './signs-of-life.js';
import { decidesStatus, type Trial } from './trials.js';

export type Conclusion = Health & Pick<ProbeResult, 'tags' | 'latencyMs' | 'failedAt' | 'retryAt'>;

// How long a result keeps giving its tags. Each is twice the time between requests, so one missed request is harmless.
const REPORT_HOLDS_MS = 80 * MINUTE_MS;
const EXTRA_HOLDS_MS = 12 * HOUR_MS;

/** The tags that a trial's result still gives. */
function tagsOf(trial: Trial, pages: Health, evidence: Evidence): string[] {
  const { tags = [], at = 0 } = evidence.results[trial.name] ?? {};
  const ageMs = evidence.now - at;
  if (decidesStatus(trial)) return isOvertaken(trial, evidence) || isGateShut(trial, evidence) ? [] : tags;
  if (trial.role === 'report') return isUsable(pages) && ageMs < REPORT_HOLDS_MS ? tags : [];
  return ageMs < EXTRA_HOLDS_MS ? tags : [];
}

/**
 * The failures that lower the instance's weight. In each round only the trial that failed most often counts. A kind of
 * page that is tagged as failing does not count, since its visitors already go elsewhere.
 */
function failuresOf({ trials, results, now }: Evidence, tags: string[]): number[] {
  const worstByRound = new Map<number, number>();
  for (const { name, role } of trials) {
    const times = role === 'page' && tags.includes(failureTag(name)) ? [] : (results[name]?.failedAt ?? []);
    for (const at of times)
      worstByRound.set(at, Math.max(worstByRound.get(at) ?? 0, times.filter((time) => time === at).length));
  }
  const all = [...worstByRound].flatMap(([at, count]) => Array<number>(count).fill(at)).sort((a, b) => a - b);
  return recentFailures(all, 0, now) ?? [];
}

function withSignsOfLife(pages: PagesVerdict, evidence: Evidence): Health {
  const { status, reason, cause, vouched } = pages;
  const health: Health = { status, reason, cause, vouched };
  if (status !== 'guarded' || !pages.allowsExtras) return health;
  return signsOfLife(evidence).reduce((walled, sign) => vouchedFor(walled, sign.reason, sign.reaches ?? false), health);
}

/** The kinds of page that fail, by our own requests or by the frontend's report on its visitors' requests. */
function failingKinds(pages: PagesVerdict, { target }: Evidence, tags: string[]): PagesVerdict['failing'] {
  const name = target.report?.kind ?? '';
  const isReported = tags.includes(failureTag(name)) && !pages.failing.some((kind) => kind.name === name);
  return isReported ? [...pages.failing, { name, reason: 'by its own health page' }] : pages.failing;
}

/**
 * A Retry-After from this round, which pauses the whole instance. An older one came while another kind still worked.
 */
const retryTimeJustGiven = ({ trials, results, now }: Evidence): number | undefined =>
  trials
    .filter(decidesStatus)
    .map(({ name }) => results[name])
    .find((result) => result?.at === now && result.retryAt)?.retryAt;

export function conclude(evidence: Evidence): Conclusion {
  const { trials, results } = evidence;
  const pages = pagesVerdict(evidence);
  const statusPageFailure = isUsable(pages) ? failureByStatusPage(pages, evidence) : undefined;
  const health: Health = statusPageFailure
    ? { status: 'down', reason: statusPageFailure.reason, cause: statusPageFailure.cause }
    : withSignsOfLife(pages, evidence);

  const given = trials.flatMap((trial) => tagsOf(trial, health, evidence));
  const failing = statusPageFailure ? [] : failingKinds(pages, evidence, given);
  const isPartlyWalled =
    health.status === 'up' && trials.some(({ name, role }) => role === 'page' && results[name]?.status === 'guarded');
  const tags = [...given, ...failing.map(({ name }) => failureTag(name)), ...(isPartlyWalled ? ['walled'] : [])];
  return {
    ...health,
    reason: [health.reason, ...failing.map(({ name, reason }) => `${name} fail (${reason})`)].join('; '),
    tags: [...new Set(tags)],
    latencyMs: pages.latencyMs,
    failedAt: failuresOf(evidence, tags),
    retryAt: pages.allowsExtras ? undefined : retryTimeJustGiven(evidence),
  };
}
