// Pure: from what was fetched to what it means.

import type { Software } from '../../links/translate.js';
import { isSuccess } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import type { Check } from '../../site-kit/check.js';
import { type Kind, kindAt } from '../../site-kit/kinds.js';
import { WALL_MARKERS } from '../../site-kit/wall-markers.js';
import type { Result } from '../state/result.js';
import type { Health } from '../state/verdict.js';
import {
  asksForLogin,
  BAD_SIGN_MARKERS,
  badStatus,
  dropsPath,
  forwardsElsewhere,
  parked,
  sentAsDownload,
  unusableBody,
} from './bad-signs.js';
import { type Markers, type Page, shows } from './page.js';
import { homeMadeWallOn, wallOn } from './walls.js';

/** What a probe expects at one path. */
export interface Expectation {
  /** Below the instance's base, with its query. */
  path: string;
  /** Undefined where we know nothing of what should answer. */
  software?: Software;
  check: Partial<Check>;
  searchString?: RegExp;
}

/** What an answer means. */
export interface Outcome extends Health, Pick<Result, 'tags' | 'reaches'> {
  /** It showed the frontend's markers. */
  recognised?: boolean;
  /** The frontend itself says that there is no such page. */
  notFound?: boolean;
  /** How it went unanswered. */
  failure?: Failure['failure'];
}

const ANY_LINK = /<a\s[^<>]{0,300}?href=["']?([^"'\s<>]{1,200})/g;
const SEVERAL_LINKS = 3;

const down = (reason: string, cause?: Health['cause']): Health => ({ status: 'down', reason, cause });

const isNotFound = ({ status }: Page): boolean => status === 404 || status === 410;

/** A content marker applies only to the kind of page that it was written for. */
export function kindOf(expected: Expectation): Kind | undefined {
  const kind = kindAt(expected.check.kinds ?? [], expected.path);
  return kind?.content && kind;
}

/** Everything that the functions below may ask a page about. */
export function markersFor(expected: Expectation): Markers {
  const {
    identity,
    failure,
    wall,
    limiter,
    captcha,
    status,
    report,
    version,
    settings = {},
    kinds = [],
  } = expected.check;
  const kind = kindOf(expected);
  const ofStatus = [status?.alive, status?.failing, status?.reaching, report?.marker, report?.undecided];
  const own = [identity, failure, wall, captcha, ...ofStatus, version?.pattern, kind?.content, kind?.empty];
  return [
    ...own,
    ...Object.values(settings),
    ...kinds.map(({ link }) => link),
    typeof limiter === 'number' ? undefined : limiter,
    expected.searchString,
    ANY_LINK,
    ...WALL_MARKERS,
    ...BAD_SIGN_MARKERS,
  ];
}

/** The names of those markers whose absence is good news. */
export const FAILURE_MARKERS: readonly string[] = ['failure', 'empty', 'wall'];

/** The markers that decide an answer, by the names that hosts are shown. */
export function namedMarkers(expected: Expectation): Record<string, RegExp> {
  const { identity, failure, report, status } = expected.check;
  const kind = kindOf(expected);
  const isPage = ![report?.path, status?.path].includes(expected.path);
  const named = {
    identity: isPage && !kind?.anonymous ? identity : undefined,
    [kind?.name ?? 'content']: kind?.content,
    ...(expected.path === report?.path && { report: report.marker }),
    ...(expected.path === status?.path && status.alive && { status: status.alive }),
    search_string: expected.searchString,
    failure: isPage && !kind?.forPrograms ? failure : undefined,
    empty: kind?.empty,
  };
  return Object.fromEntries(Object.entries(named).flatMap(([name, marker]) => (marker ? [[name, marker]] : [])));
}

function guardedBy(page: Page, check: Partial<Check>, mayBeReal: boolean): Health | undefined {
  const { limiter } = check;
  const limited = typeof limiter === 'number' ? page.status === limiter : shows(page, limiter);
  const byLimiter = limited ? { name: 'its own limiter', refused: true } : undefined;
  const wall = wallOn(page, check) ?? byLimiter ?? (mayBeReal ? undefined : homeMadeWallOn(page));
  if (!wall) return undefined;
  const reason = `${wall.refused ? 'refused' : 'challenged'} by ${wall.name}`;
  return { status: 'guarded', reason, cause: wall.refused ? 'refused' : undefined };
}

function judgeFailure({ failure, reason }: Failure): Outcome {
  if (failure === 'proxy') return { status: 'unverified', reason };
  return failure === 'broken' ? down(reason) : { ...down(reason, 'silent'), failure };
}

function judgeErrorStatus(page: Page, identified: boolean, { software }: Expectation): Health {
  if (identified) return down(badStatus(page));
  if ([401, 403, 429].includes(page.status)) return down(badStatus(page), 'refused');
  // Whoever took over a domain has no page at our path.
  return down(badStatus(page), software && isNotFound(page) ? 'stranger' : undefined);
}

/** For a 2xx that has no fault, and no content that we know. */
function judgeWithoutContent(identified: boolean, expected: Expectation): Health {
  const kind = kindOf(expected);
  if (identified && kind)
    return { status: 'unverified', reason: 'the frontend answers, but its content was not recognised' };
  if (identified) return { status: 'up', reason: 'serves its page' };
  if (!kind && !expected.check.identity) return { status: 'up', reason: 'answers with no bad sign' };
  const reason = `answers, but not recognisably as ${expected.software?.frontend.title ?? 'the frontend'}`;
  return { status: 'unverified', reason, cause: 'stranger' };
}

/** Where there is no marker to go by, a page that links to several others is taken for real, whatever its words. */
function seemsReal(page: Page, expected: Expectation, identified: boolean): boolean {
  const lacksOurMarkers = kindOf(expected) !== undefined || (expected.check.identity !== undefined && !identified);
  return isSuccess(page) && !lacksOurMarkers && (page.markers.get(ANY_LINK)?.length ?? 0) >= SEVERAL_LINKS;
}

/** A wall, or a domain that is no longer the instance's. */
function judgeIntercepted(
  page: Page,
  expected: Expectation,
  identified: boolean,
  hasContent: boolean,
): Health | undefined {
  const mayBeReal = hasContent || seemsReal(page, expected, identified);
  const guarded = guardedBy(page, expected.check, mayBeReal);
  if (guarded) return guarded;
  const foreign = parked(page, mayBeReal || identified) ?? forwardsElsewhere(page);
  return foreign ? down(foreign, 'foreign') : undefined;
}

function judgeBlocked(page: Page, identified: boolean, expected: Expectation): Health | undefined {
  const { failure, identity } = expected.check;
  const kind = kindOf(expected);
  if (!shows(page, failure) && !shows(page, kind?.empty)) return undefined;
  // Some failure markers are plain enough for a stranger's page to have them too.
  const isItsOwn = identified || !identity || kind?.anonymous;
  const reason = `blocked upstream: it runs, but cannot reach ${expected.software?.site.name ?? 'the original site'}`;
  return down(reason, isItsOwn ? 'blocked' : 'stranger');
}

function judgeSuccess(page: Page, expected: Expectation, identified: boolean, hasContent: boolean): Health {
  const { path, software, searchString } = expected;
  // A frontend's front page or settings may well have a password field, and show no content of any kind.
  const isOwnForm = identified && !kindAt(expected.check.kinds ?? [], path);
  const emptiness = () => unusableBody(page) ?? asksForLogin(page, software !== undefined && !isOwnForm);
  const fault = dropsPath(page, path) ?? sentAsDownload(page) ?? (hasContent ? undefined : emptiness());
  const isStranger = software !== undefined && !identified && !hasContent;
  if (fault) return down(fault, isStranger ? 'stranger' : undefined);
  if (searchString && !shows(page, searchString)) return down('the page lacks its search_string');
  if (!hasContent) return judgeWithoutContent(identified, expected);
  const isStatusPage = path === expected.check.status?.path;
  return { status: 'up', reason: isStatusPage ? 'its status page answers' : 'serves real content' };
}

function judgePage(page: Page, expected: Expectation, identified: boolean, hasContent: boolean): Health {
  // Walls can wear the app's head but never its content, and real content may talk about walls.
  const intercepted = hasContent && identified ? undefined : judgeIntercepted(page, expected, identified, hasContent);
  if (intercepted) return intercepted;
  const blocked = hasContent ? undefined : judgeBlocked(page, identified, expected);
  if (blocked) return blocked;
  if (!isSuccess(page)) return judgeErrorStatus(page, identified, expected);
  return judgeSuccess(page, expected, identified, hasContent);
}

export function judge(page: Page | Failure, expected: Expectation): Outcome {
  if ('failure' in page) return judgeFailure(page);
  const kind = kindOf(expected);
  const identified = shows(page, expected.check.identity);
  const isFilled = isSuccess(page) && shows(page, kind?.content) && !shows(page, kind?.empty);
  const hasContent = isFilled && (identified || kind?.anonymous === true);
  const health = judgePage(page, expected, identified, hasContent);
  const isItsOwn = identified || hasContent || health.cause === 'blocked';
  const recognised = isItsOwn && health.status !== 'guarded' && health.cause !== 'foreign';
  return { ...health, recognised, notFound: recognised && identified && isNotFound(page) };
}
