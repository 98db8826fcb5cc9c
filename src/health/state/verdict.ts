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
  /** A status page, feed, API or registry shows that the app behind the bot wall runs. */
  vouched: z.boolean().optional(),
  /** The instance is vouched for, but nothing shows that it reaches the original site. */
  onlyRunning: z.boolean().optional(),
  tags: z.array(z.string()),
  latencyMs: z.number().optional(),
  version: z.string().optional(),
  /** The host of the gateway that this verdict was taken from, if it is not our own. */
  by: z.string().optional(),

  // What one probe leaves for the next.
  /**
   * The latest result of each trial. The fields above follow from these, unless the verdict came from another gateway.
   */
  results: z.record(z.string(), resultSchema).optional(),
  /** A digest of the host's markers at the time when those results were judged. */
  markersId: z.string().optional(),
  /** The time named by a Retry-After that applies to the whole instance. */
  retryAt: z.number().optional(),
  robots: z
    .object({
      /** When robots.txt was last read. */
      at: z.number(),
      /** The URLs of ours that the file forbids. */
      forbidden: z.array(z.string()),
      /**
       * Whether the file has any rule for Nearside. If so, `readFor` is a digest of the URLs that were checked against it.
       */
      namesUs: z.boolean().optional(),
      readFor: z.string().optional(),
    })
    .optional(),
  /** A cache in front of the instance has answered a probe. */
  behindCache: z.boolean().optional(),

  // What accumulates over many probes.
  checkedAt: z.number(),
  firstCheckedAt: z.number().optional(),
  /** When the instance was last up or guarded. It is set only while it is neither. */
  usableAt: z.number().optional(),
  /** When the present status began. */
  since: z.number(),
  /** Rounds skip the instance until this time. */
  notBefore: z.number().optional(),
  /** The times of recent failed requests, even those that a retry made up for. */
  failedAt: z.array(z.number()).optional(),
  /** When the instance last showed the frontend's markers. An unrecognised page clears this. */
  recognisedAt: z.number().optional(),
  /**
   * The same time, but kept through unrecognised pages. Only a parked domain or a forward to another host clears it.
   */
  lastRecognisedAt: z.number().optional(),
  history: historySchema.optional(),
});

/** All that is known of one instance. This is a stored format. */
export type Verdict = z.infer<typeof schema> & EarlierNotes;
export const verdictSchema: z.ZodType<Verdict> = schema.extend(earlierNotesShape);

/** A status and the reasons for it. */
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
/** More failures than this need not be stored, since the weight is then near its minimum anyway. */
const MAX_FAILURES_KEPT = 12;

/**
 * How long to leave an instance alone. One that refuses us is left for as long as it has been refusing. If something on
 * it still shows life, we have to keep watching that, so schedule.ts then pauses only the refused pages.
 */
function pauseMs({ status, cause, vouched }: Health, lastedMs: number): number {
  if (cause === 'opted-out') return MAX_PAUSE_MS;
  if (cause === 'refused' && !vouched) return Math.min(lastedMs, MAX_PAUSE_MS);
  return status === 'down' && lastedMs >= DAY_MS ? MAX_PAUSE_MS : 0;
}

/**
 * Whether rounds should skip the instance now. A pause that began in the future is void, since the clock was put back.
 */
export const isPaused = ({ status, checkedAt, notBefore = 0 }: Verdict, now: number): boolean =>
  status !== 'up' && checkedAt <= now && now < notBefore;

/** The `earlier` failures that still count, and `count` new ones. */
export function recentFailures(earlier: number[], count: number, now: number): number[] | undefined {
  const recent = earlier.map((at) => Math.min(at, now)).filter((at) => now - at < FAILURE_MEMORY_MS);
  const all = [...recent, ...Array<number>(count).fill(now)].slice(-MAX_FAILURES_KEPT);
  return all.length > 0 ? all : undefined;
}

export const isUsable = ({ status }: Pick<Health, 'status'>): boolean => status === 'up' || status === 'guarded';

/**
 * When the instance was last up or guarded. Earlier releases did not store that, so for their verdicts it is taken to
 * be when the present status began, provided that some check had passed.
 */
export function lastUsableAt(verdict: Verdict): number | undefined {
  if (isUsable(verdict)) return verdict.checkedAt;
  const hasWorkedBefore = verdict.history?.good.some(Boolean) && verdict.firstCheckedAt === undefined;
  return hasWorkedBefore ? verdict.since : verdict.usableAt;
}

/** When the present status began. A refusal counts as a separate status, because its pauses grow from its start. */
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
  // An unrecognised page, or a bot wall with no sign of life behind it, counts neither for nor against the uptime.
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
