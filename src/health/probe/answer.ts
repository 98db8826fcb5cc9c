// Turns the reply to one request into an `Answer`, which says what it means. These functions are pure.
import { printable } from '../../common/text.js';
import { isSuccess } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import { kindAt } from '../../site-kit/kinds.js';
import type { Result } from '../state/result.js';
import { retryTime } from './headers.js';
import { type Expectation, judge, kindWithMarker, namedMarkers, type Outcome } from './judge.js';
import { judgeEmbed, judgeFeedOrApi, judgeReport, judgeStatusPage, judgeVersionPage } from './judge-extras.js';
import { isData, isTemporaryFault, type Page, shows } from './page.js';
import type { Target } from './target.js';
import type { Role, Trial } from './trials.js';

/** One request of a probe. */
export interface Request {
  trial: Trial;
  /** The path as the trial lists it. A stand-in's may still contain `{nonce}`. */
  sample: string;
  /** A bot wall hides the pages, and this request is the only way to see whether the app behind it runs. */
  isOnlyViewPastWall?: boolean;
}

/** What one request showed. */
export interface Answer extends Outcome, Pick<Result, 'httpStatus' | 'latencyMs' | 'retryAt' | 'links'> {
  trial: Trial;
  sample: string;
  path: string;
  markers: Record<string, boolean>;
  version?: string;
  isTemporaryFault: boolean;
}

const MAX_LINK_LENGTH = 300;
const MAX_VERSION_LENGTH = 40;

/** The markers and other signs to look for in the reply to `path`. */
export function expectationFor({ role }: Trial, path: string, target: Target): Expectation {
  const { frontend, check, shell, searchString } = target;
  const isOnApi = shell !== undefined && role === 'page';
  // An API's answers lack the markers of the frontend's pages, so only a known kind of answer is checked for any.
  if (isOnApi)
    return kindWithMarker({ path, check }) ? { path, frontend, check } : { path, check: { wall: check.wall } };
  return { path, frontend, check, searchString: role === 'page' || role === 'shell' ? searchString : undefined };
}

function judgePage(page: Page | Failure, expected: Expectation, { shell, check }: Target): Outcome {
  const judged = judge(page, expected);
  if (shell && judged.status === 'unverified' && !('failure' in page) && !isData(page))
    return { status: 'down', reason: 'it answers with a notice or a web page, and not with data' };
  if (!shell && check.shell && judged.status === 'up')
    return {
      ...judged,
      status: 'unverified',
      reason: 'only its API can show whether it works, and the list names none',
    };
  return judged;
}

/**
 * Judges a stand-in, the cheap page that is asked for in place of a costly one. It fails only for a fault that the
 * costly page would have too, such as a bot wall or a dead proxy. Any other fault leaves it `unverified`.
 */
function judgeStandIn(page: Page | Failure, expected: Expectation, _: Target, { sample }: Request): Outcome {
  const judged = judge(page, expected);
  const { status, cause, notFound } = judged;
  const isCanary = sample.includes('{nonce}');
  if (status === 'up' || (isCanary && notFound)) {
    const reason = isCanary
      ? `reaches ${expected.frontend?.site.name}`
      : 'runs, and served real content when last asked';
    return { status: 'up', reason, recognised: true };
  }
  const isProxyError = 'status' in page && page.status >= 502;
  const asksToWait = 'headers' in page && 'retry-after' in page.headers;
  const isConclusive = status === 'guarded' || isProxyError || asksToWait || (cause && cause !== 'stranger');
  return isConclusive ? judged : { ...judged, status: 'unverified' };
}

type Judge = (page: Page | Failure, expected: Expectation, target: Target, request: Request) => Outcome;

const JUDGES: Record<Role, Judge> = {
  page: judgePage,
  'stand-in': judgeStandIn,
  shell: judge,
  report: judgeReport,
  'status page': (page, expected, _, { isOnlyViewPastWall }) => judgeStatusPage(page, expected, isOnlyViewPastWall),
  'feed or API': judgeFeedOrApi,
  embed: judgeEmbed,
  version: judgeVersionPage,
};

/**
 * The links on a page that can serve as samples of another kind. The instance controls its links, so a path is taken
 * only if it needs no normalising and belongs to the expected kind.
 */
function linksOn(page: Page, { kind: own }: Trial, { check, kinds }: Target): string[] {
  const escaped = (path: string) => path.toWellFormed().replace(/[^ -~]+/g, encodeURIComponent);
  const isPlain = (path: string) => path.length <= MAX_LINK_LENGTH && new URL(path, 'http://host').pathname === path;
  return kinds.flatMap(({ name, link }) => {
    const paths = link && name !== own?.name ? (page.markers.get(link) ?? []) : [];
    return paths.map(escaped).filter((path) => isPlain(path) && kindAt(check.kinds ?? [], path)?.name === name);
  });
}

function versionOn(page: Page, path: string, { check: { version } }: Target): string | undefined {
  const isItsPage = version !== undefined && (version.path ?? path) === path && isSuccess(page);
  const found = isItsPage && page.markers.get(version.pattern)?.[0];
  return found ? printable(found, MAX_VERSION_LENGTH) : undefined;
}

const settingsOn = (page: Page, { check: { settings = {} } }: Target): string[] =>
  Object.keys(settings).filter((tag) => shows(page, settings[tag]));

/** Whether people may meet a challenge on this page although the probe did not. go-away marks all replies with Via. */
const challengesBrowsers = (page: Page, { check }: Target): boolean =>
  shows(page, check.captcha) || /go-away@/.test(page.headers.via ?? '');

export function answerTo(request: Request, path: string, page: Page | Failure, target: Target, now: number): Answer {
  const { trial, sample } = request;
  const expected = expectationFor(trial, path, target);
  const outcome = JUDGES[trial.role](page, expected, target, request);
  if ('failure' in page) return { ...outcome, trial, sample, path, markers: {}, isTemporaryFault: true };

  const version = versionOn(page, path, target);
  const isWorkingPage = ['page', 'shell'].includes(trial.role) && outcome.status === 'up';
  const markers = Object.entries(namedMarkers(expected)).map(([name, marker]) => [name, shows(page, marker)]);
  return {
    ...outcome,
    trial,
    sample,
    path,
    httpStatus: page.status,
    latencyMs: page.elapsedMs,
    retryAt: retryTime(page, now),
    markers: { ...Object.fromEntries(markers), wall: outcome.status === 'guarded' },
    tags: [
      ...(outcome.tags ?? []),
      ...(version ? settingsOn(page, target) : []),
      ...(isWorkingPage && challengesBrowsers(page, target) ? ['walled'] : []),
    ],
    links: isWorkingPage ? linksOn(page, trial, target) : undefined,
    version,
    isTemporaryFault: isTemporaryFault(page) && outcome.status !== 'up' && outcome.status !== 'guarded',
  };
}
