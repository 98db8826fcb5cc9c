// Chooses which of a trial's samples to ask for, and notices those that were deleted from the original site. These
// functions are pure.
import { hasElapsed } from '../../common/clock.js';
import { DAY_MS } from '../../common/time.js';
import type { Result } from '../state/result.js';
import { isUsable } from '../state/verdict.js';
import type { Answer } from './answer.js';
import type { Trial } from './trials.js';

type Place = Pick<Result, 'turn' | 'linkTurn' | 'suspects' | 'gone'>;

/** The statuses that a working instance gives for a single page that is deleted, private or for adults only. */
const ABOUT_ONE_PAGE = [403, 404, 410, 451];

const startingAt = (turn: number, paths: readonly string[]): string[] => {
  const start = turn % (paths.length || 1);
  return [...paths.slice(start), ...paths.slice(0, start)];
};

const stillGone = (earlier: Result | undefined, now: number): Record<string, number> =>
  Object.fromEntries(Object.entries(earlier?.gone ?? {}).filter(([, at]) => !hasElapsed(DAY_MS, at, now)));

/**
 * The samples to try in this probe, in order, until one passes. Links go first, since they are known to exist and are
 * too new to be cached. An instance may refuse just those, so one of our own samples is tried before giving up.
 */
export function samplesToTry({ samples, links = [] }: Trial, earlier: Result | undefined, now: number): string[] {
  const gone = stillGone(earlier, now);
  const inTurn = startingAt(earlier?.turn ?? 0, samples);
  const own = [...inTurn.filter((path) => !(path in gone)), ...inTurn.filter((path) => path in gone)];
  const unsuspected = links.filter((path) => !earlier?.suspects?.includes(path));
  const linked = startingAt(earlier?.linkTurn ?? 0, unsuspected.length + own.length > 0 ? unsuspected : links);
  // A kind that is already failing gets one request a round, so links and our own samples have to alternate.
  const hasFailedOnLink = earlier && !isUsable(earlier) && !samples.includes(earlier.path ?? '');
  const first = hasFailedOnLink && own.length > 0 ? [] : linked.slice(0, 2);
  return [...first, ...own].slice(0, Math.max(first.length + 1, 2));
}

const mayBeThePage = ({ status, cause, httpStatus = 0 }: Answer): boolean =>
  status === 'down' && cause !== 'refused' && ABOUT_ONE_PAGE.includes(httpStatus);

/** The failed answers for other samples that came before the first pass. Empty if nothing passed. */
function failedBeforePass(answers: Answer[]): Answer[] {
  const passed = answers.findIndex(({ status }) => status === 'up');
  return answers.slice(0, Math.max(passed, 0)).filter(({ sample }) => sample !== answers[passed]?.sample);
}

const secondAnswerTo = (first: Answer, answers: Answer[]): Answer | undefined =>
  answers.find((answer) => answer !== first && answer.sample === first.sample);

/**
 * A failed sample to ask for again, now that another has passed. Some frontends answer 404 when they are blocked, as
 * Redlib does, but only a deleted page gives 404 every time.
 */
export const sampleToConfirm = (answers: Answer[]): string | undefined =>
  failedBeforePass(answers).find((answer) => mayBeThePage(answer) && !secondAnswerTo(answer, answers))?.sample;

function isToBlame(answer: Answer, answers: Answer[], earlier: Result | undefined): boolean {
  if (!mayBeThePage(answer))
    return Boolean(answer.trial.kind?.interchangeable || earlier?.suspects?.includes(answer.sample));
  return secondAnswerTo(answer, answers)?.httpStatus === answer.httpStatus;
}

/**
 * The sample to start with next time. One that passed is used again, unless the frontend would have it in its cache.
 */
function turnAfter({ samples, kind }: Trial, deciding: Answer, answers: Answer[]): number | undefined {
  const last = [...answers, deciding].findLast(({ sample }) => samples.includes(sample));
  if (!last || samples.length < 2) return undefined;
  const isKept = isUsable(last) && !kind?.cached;
  return (samples.indexOf(last.sample) + (isKept ? 0 : 1)) % samples.length;
}

/**
 * Where the trial stands among its samples after this probe. A sample that seems deleted is marked `gone`, and its
 * failures cost the instance nothing. At most half of them can be gone, or a broken instance would be excused for all.
 */
export function placeAfter(earlier: Result | undefined, answers: Answer[], deciding: Answer, now: number): Place {
  const { trial } = deciding;
  const { samples, links = [] } = trial;
  const all = [...links, ...samples];
  const gone = stillGone(earlier, now);
  const suspects = new Set(earlier?.suspects?.filter((path) => all.includes(path)));
  for (const answer of failedBeforePass(answers).filter(({ cause }) => cause !== 'silent')) {
    const hasRoom = Object.keys(gone).length < Math.floor(all.length / 2);
    if (hasRoom && isToBlame(answer, answers, earlier)) gone[answer.sample] = now;
    suspects.add(answer.sample);
  }
  for (const { sample } of answers.filter(({ status }) => status === 'up')) {
    suspects.delete(sample);
    delete gone[sample];
  }
  const askedForLink = answers.some(({ sample }) => links.includes(sample));
  return {
    turn: turnAfter(trial, deciding, answers) ?? earlier?.turn,
    linkTurn: askedForLink ? (earlier?.linkTurn ?? 0) + 1 : earlier?.linkTurn,
    suspects: suspects.size > 0 ? [...suspects] : undefined,
    gone: Object.keys(gone).length > 0 ? gone : undefined,
  };
}
