import { z } from 'zod';
import { DAY_MS, HOUR_MS } from '../../common/time.js';
import { type EarlierNotes, earlierNotesShape } from './earlier-notes.js';
import { historySchema, withChecks } from './history.js';
import { resultSchema } from './result.js';
import { causeSchema, statusSchema } from './status.js';
import { FAILURE_MEMORY_MS } from './weight.js';

const schema = z.object({
  status: statusSchema,
  reason: z.string(),
  cause: causeSchema.optional(),
  /** Something behind the wall shows life. */
  vouched: z.boolean().optional(),
  /** That life says nothing of whether it reaches the original site. */
  onlyRunning: z.boolean().optional(),
  tags: z.array(z.string()),
  latencyMs: z.number().optional(),
  version: z.string().optional(),
  /** The host of the gateway whose verdict this is, when not our own. */
  by: z.string().optional(),

  // What one probe leaves for the next.
  /** The latest result of each trial. The fields above follow from these, unless the verdict is another gateway's. */
  results: z.record(z.string(), resultSchema).optional(),
  /** A digest of the host's markers by which those were judged. */
  markersId: z.string().optional(),
  /** The time that a Retry-After for the whole instance named. */
  retryAt: z.number().optional(),
  robots: z
    .object({
      /** When robots.txt was last read. */
      at: z.number(),
      /** Which of our URLs it forbids. */
      forbidden: z.array(z.string()),
      /** Whether it has any rule for us, and if so, a digest of the URLs that were held against its rules. */
      namesUs: z.boolean().optional(),
      readFor: z.string().optional(),
    })
    .optional(),
  /** A cache in front of it has answered a probe. */
  behindCache: z.boolean().optional(),

  // What builds up over time.
  checkedAt: z.number(),
  firstCheckedAt: z.number().optional(),
  /** For one that is not up or guarded, when it last was. */
  usableAt: z.number().optional(),
  /** When the present status began. */
  since: z.number(),
  /** Rounds pass it over until this time. */
  notBefore: z.number().optional(),
  /** Recent failures, those that a retry made good included. */
  failedAt: z.array(z.number()).optional(),
  /** When it last showed the frontend's markers, unless it has shown a stranger's page since. */
  recognisedAt: z.number().optional(),
  /** The same, whatever it has shown since, unless that was a parked domain or a forward to another host. */
  lastRecognisedAt: z.number().optional(),
  history: historySchema.optional(),
});

/** All that is known of one instance. This is a stored format. */
export type Verdict = z.infer<typeof schema> & EarlierNotes;
export const verdictSchema: z.ZodType<Verdict> = schema.extend(earlierNotesShape);

/** A status and its grounds. */
export type Health = Pick<Verdict, 'status' | 'reason' | 'cause' | 'vouched' | 'onlyRunning'>;

type Accumulated =
  'checkedAt' | 'firstCheckedAt' | 'usableAt' | 'since' | 'notBefore' | 'recognisedAt' | 'lastRecognisedAt' | 'history';

export interface ProbeResult extends Omit<Verdict, Accumulated> {
  /** Some answer showed the frontend's markers. */
  recognised?: boolean;
  /** How many requests failed in this round. */
  failures?: number;
}

const MAX_PAUSE_MS = HOUR_MS;
/** With this many the weight is near its lowest anyway. */
const MAX_FAILURES_KEPT = 12;

/**
 * How long to leave an instance alone. One that refuses us waits for as long as it has been refusing, unless something
 * on it does answer and vouches for it. That has to be watched, and then only the refused pages wait.
 */
function pauseMs({ status, cause, vouched }: Health, lastedMs: number): number {
  if (cause === 'opted-out') return MAX_PAUSE_MS;
  if (cause === 'refused' && !vouched) return Math.min(lastedMs, MAX_PAUSE_MS);
  return status === 'down' && lastedMs >= DAY_MS ? MAX_PAUSE_MS : 0;
}

/** A pause that began in the future was set before the clock was put back. One that is up is always checked. */
export const isPaused = ({ status, checkedAt, notBefore = 0 }: Verdict, now: number): boolean =>
  status !== 'up' && checkedAt <= now && now < notBefore;

/** The `earlier` failures that still count, and `count` new ones. */
export function recentFailures(earlier: number[], count: number, now: number): number[] | undefined {
  const recent = earlier.map((at) => Math.min(at, now)).filter((at) => now - at < FAILURE_MEMORY_MS);
  const all = [...recent, ...Array<number>(count).fill(now)].slice(-MAX_FAILURES_KEPT);
  return all.length > 0 ? all : undefined;
}

export const isUsable = ({ status }: Pick<Health, 'status'>): boolean => status === 'up' || status === 'guarded';

/** Earlier releases stored no such time. One of theirs that has passed some check worked until its status began. */
export function lastUsableAt(verdict: Verdict): number | undefined {
  if (isUsable(verdict)) return verdict.checkedAt;
  const hasPassedSome = verdict.history?.good.some(Boolean) && verdict.firstCheckedAt === undefined;
  return hasPassedSome ? verdict.since : verdict.usableAt;
}

/** A refusal counts as a status of its own, since its pauses grow from when it began. */
function statusSince(previous: Verdict | undefined, { status, cause }: Health, now: number): number {
  const unchanged = previous?.status === status && (previous.cause === 'refused') === (cause === 'refused');
  return unchanged ? Math.min(previous.since, now) : now;
}

function recognition(
  previous: Verdict | undefined,
  recognised: boolean | undefined,
  cause: Health['cause'],
  now: number,
) {
  if (recognised) return { recognisedAt: now, lastRecognisedAt: now };
  if (cause === 'foreign') return {};
  const lastRecognisedAt = previous?.lastRecognisedAt ?? previous?.recognisedAt;
  return { recognisedAt: cause === 'stranger' ? undefined : previous?.recognisedAt, lastRecognisedAt };
}

export function nextVerdict(previous: Verdict | undefined, result: ProbeResult, now: number): Verdict {
  const { recognised, failures: failedRequests = 0, ...observed } = result;
  const { status, cause, vouched, retryAt = 0 } = observed;
  const since = statusSince(previous, observed, now);
  const notBefore = Math.max(retryAt, now + pauseMs(observed, now - since));
  // A wall with nothing to vouch for it, or a page that we cannot read, counts neither way.
  const passes = status === 'up' || vouched ? 1 : 0;
  const failures = Math.max(failedRequests, status === 'down' ? 1 : 0);
  return {
    ...observed,
    checkedAt: now,
    firstCheckedAt: Math.min(previous?.firstCheckedAt ?? previous?.since ?? now, now),
    usableAt: isUsable(observed) ? undefined : previous && lastUsableAt(previous),
    since,
    notBefore: notBefore > now ? notBefore : undefined,
    failedAt: observed.failedAt
      ? recentFailures(observed.failedAt, 0, now)
      : recentFailures(previous?.failedAt ?? [], failures, now),
    ...recognition(previous, recognised, cause, now),
    history: passes + failures > 0 ? withChecks(previous?.history, passes, failures, now) : previous?.history,
  };
}
