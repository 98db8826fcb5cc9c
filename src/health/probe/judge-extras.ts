// Judges the replies to extras: the trials, such as a feed or a status page, that add tags and signs of life.
import { isSuccess } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import type { StatusPage } from '../../site-kit/check.js';
import { failureTag } from '../../site-kit/kinds.js';
import { badStatus } from './bad-signs.js';
import { allowsFrames } from './headers.js';
import { type Expectation, judge, kindWithMarker, type Outcome } from './judge.js';
import { isWebPage, type Page, shows } from './page.js';
import { homeMadeWallOn, wallOn } from './walls.js';

export const SERVES_PROGRAMS = 'it serves real content to programs';

type Fetched = Page | Failure;

function isOpenPage(page: Fetched, { check }: Expectation): page is Page {
  return !('failure' in page) && !wallOn(page, check) && (isSuccess(page) || !homeMadeWallOn(page));
}

/** An extra has none of the markers of the frontend's pages, so it is judged only by status and general bad signs. */
const judgeAlone = (page: Fetched, { path, check }: Expectation): Outcome =>
  judge(page, { path, check: { wall: check.wall } });

/** The outcome of a reply that did not pass: its bot wall or error if it has one, and otherwise what it lacks. */
function withoutPass(page: Fetched, expected: Expectation, lacking: string): Outcome {
  const judged = judgeAlone(page, expected);
  return judged.status === 'up' ? { status: 'unverified', reason: lacking } : judged;
}

/** Judges a frontend's report on its own traffic. Even a bad report passes, because it shows that the app runs. */
export function judgeReport(page: Fetched, expected: Expectation): Outcome {
  const { report } = expected.check;
  const isReport =
    report && isOpenPage(page, expected) && (isSuccess(page) || page.status === 503) && shows(page, report.marker);
  if ('status' in page && page.status === 404)
    return { status: 'unverified', reason: 'only some versions have this page' };
  if (!isReport) return withoutPass(page, expected, 'not a report');
  const passing = { status: 'up', reason: 'its health page answers' } as const;
  if (shows(page, report.undecided)) return passing;
  return isSuccess(page) ? { ...passing, reaches: true } : { ...passing, tags: [failureTag(report.kind)] };
}

/** Reads a status page that answered with success. Undefined if the reply is not a status page after all. */
function readStatusPage(
  page: Page,
  { alive, failing, reaching, pingsOriginal }: Partial<StatusPage>,
): Outcome | undefined {
  if (shows(page, failing))
    return { status: 'down', reason: 'blocked upstream, by its own status page', cause: 'blocked', recognised: true };
  if (alive ? !shows(page, alive) : isWebPage(page)) return undefined;
  const reaches = pingsOriginal || shows(page, reaching);
  const reason = reaches ? 'its status page shows it working' : 'its status page answers';
  return { status: 'up', reason, reaches, recognised: true };
}

/** Judges a status page. It is `down` only if it shows that the whole instance is broken, and not just this page. */
export function judgeStatusPage(page: Fetched, expected: Expectation, isOnlyViewPastWall = false): Outcome {
  const status: Partial<StatusPage> = expected.check.status ?? {};
  const said = isOpenPage(page, expected) && isSuccess(page) && readStatusPage(page, status);
  if (said) return said;
  if (
    isOnlyViewPastWall &&
    isOpenPage(page, expected) &&
    page.status >= 500 &&
    !(status.pingsOriginal && page.status === 503)
  )
    return { status: 'down', reason: `dead behind its bot wall: the status page gives ${badStatus(page)}` };
  const outcome = withoutPass(page, expected, 'not a status page');
  return outcome.status === 'down' ? { ...outcome, status: 'unverified' } : outcome;
}

export function judgeFeedOrApi(page: Fetched, expected: Expectation): Outcome {
  const { tag, content } = kindWithMarker(expected) ?? {};
  if (!tag || 'failure' in page || !isSuccess(page) || !shows(page, content))
    return withoutPass(page, expected, 'no content in it');
  return { status: 'up', reason: SERVES_PROGRAMS, reaches: true, tags: [tag] };
}

export function judgeEmbed(page: Fetched, expected: Expectation): Outcome {
  const tags = ['no-embeds'];
  if (!isOpenPage(page, expected) || !isSuccess(page)) return { ...judgeAlone(page, expected), tags };
  if (!allowsFrames(page)) return { status: 'down', reason: 'it forbids other sites to show it in a frame', tags };
  return { status: 'up', reason: 'it may be shown in a frame' };
}

export function judgeVersionPage(page: Fetched, expected: Expectation): Outcome {
  const givesVersion = isOpenPage(page, expected) && isSuccess(page) && shows(page, expected.check.version?.pattern);
  return givesVersion
    ? { status: 'up', reason: 'it gives its version' }
    : withoutPass(page, expected, 'no version in it');
}
