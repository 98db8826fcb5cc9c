// Pure: which requests are due. All of a probe's cadence is here.
import { hasPassed, isAhead } from '../../common/clock.js';
import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import type { Health, Verdict } from '../state/verdict.js';
import { isUsable } from '../state/verdict.js';
import { type Sampled, sampledKinds, type Target } from './target.js';

const ROBOTS_EVERY_MS = HOUR_MS;
/** How long one kind's pass can keep an instance up while another has its turn. */
const PASS_HOLDS_MS = HOUR_MS / 2;
const INSPECT_EVERY_MS = 6 * HOUR_MS;
/** Behind a wall, a feed or API that works is all that shows the original site being reached. */
const REACH_EVERY_MS = 2 * HOUR_MS;
/** Long enough for an hour's cache to let go of a bad page, which each request for it would renew. */
const SELDOM_RETRY_MS = 65 * MINUTE_MS;
// In rounds, while an instance stays up.
const SHELL_EVERY = 16;
const STATUS_PAGE_EVERY = 8;

/** The requests that a verdict rests on. */
export interface Plan {
  now: number;
  robots: boolean;
  /** The kinds that people ask for, starting with the one whose turn it is. */
  kinds: Sampled[];
  nextTurn?: number;
  /** The others are due even if the first shows nothing new. */
  everyKind: boolean;
  /** Those that a Retry-After still holds back. */
  heldBack: Sampled[];
  /** Those for which only a stand-in is due. */
  resting: Sampled[];
  /** The shell too, where the API on the same host stands in for it in other rounds. */
  shell: boolean;
}

/** The requests that can add to a verdict. */
export interface Extras {
  now: number;
  report: boolean;
  status: boolean;
  /** What rarely changes is looked up again. */
  inspects: boolean;
  version: boolean;
  forPrograms: Sampled[];
}

/** True in every `rounds`th round of being up, and in any round that follows another status. */
const isEvery = (rounds: number, previous: Verdict | undefined): boolean => (previous?.streak ?? 0) % rounds === 0;

function isResting({ name, seldom }: Sampled, previous: Verdict | undefined, now: number): boolean {
  const last = previous?.kinds?.[name]?.sampled;
  if (!seldom || !last) return false;
  return !hasPassed(last.status === 'up' ? seldom.everyMinutes * MINUTE_MS : SELDOM_RETRY_MS, last.at, now);
}

export function planFor({ kinds }: Target, previous: Verdict | undefined, now: number): Plan {
  const turn = (previous?.turn ?? 0) % kinds.length;
  const isHeldBack = ({ name }: Sampled) => isAhead(previous?.kinds?.[name]?.notBefore, now);
  return {
    now,
    robots: previous?.cause === 'opted-out' || hasPassed(ROBOTS_EVERY_MS, previous?.robots?.at, now),
    kinds: [...kinds.slice(turn), ...kinds.slice(0, turn)],
    nextTurn: kinds.length > 1 ? turn + 1 : undefined,
    everyKind: previous?.status === 'up' && hasPassed(PASS_HOLDS_MS, previous.checkedAt, now),
    heldBack: kinds.every(isHeldBack) ? [] : kinds.filter(isHeldBack),
    resting: kinds.filter((kind) => isResting(kind, previous, now)),
    shell: isEvery(SHELL_EVERY, previous),
  };
}

/** Without a wall it waits for the second round, since the first is the busiest. Few versions have one. */
function isReportDue(previous: Verdict | undefined, { status }: Health, now: number): boolean {
  const isItsRound = status === 'up' && (previous?.streak ?? 0) % STATUS_PAGE_EVERY === 1;
  const mayBeThere = previous?.report?.says !== 'absent' || hasPassed(INSPECT_EVERY_MS, previous.report.at, now);
  return mayBeThere && (status === 'guarded' || isItsRound);
}

/** `found` is what the pages have just shown. */
export function extrasFor({ check }: Target, previous: Verdict | undefined, found: Health, now: number): Extras {
  const walled = found.status === 'guarded';
  // Behind a wall the status page is all there is. Without one, some can tell of failures that pages hide.
  const admitsFailures = check.status?.failing !== undefined;
  const mayKnowMore = found.status === 'up' && admitsFailures && isEvery(STATUS_PAGE_EVERY, previous);
  // What was open without a wall may not be behind one.
  const newlyWalled = walled && previous?.status === 'up';
  const offersProof = walled && sampledKinds(check).some(({ tag }) => tag && previous?.tags.includes(tag));
  const isDue = hasPassed(offersProof ? REACH_EVERY_MS : INSPECT_EVERY_MS, previous?.inspectedAt, now);
  const inspects = isUsable(found) && (newlyWalled || isDue);
  const comesWithStatus = admitsFailures && check.status?.path === check.version?.path;
  const isOpen = ({ name }: Sampled) => !walled || name !== 'embeds';
  return {
    now,
    report: isReportDue(previous, found, now),
    status: (walled && !found.vouched) || mayKnowMore,
    inspects,
    version: inspects && !walled && !comesWithStatus,
    forPrograms: inspects ? sampledKinds(check).filter((kind) => kind.forPrograms && isOpen(kind)) : [],
  };
}
