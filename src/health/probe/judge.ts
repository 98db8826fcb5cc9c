// Judges a fetched page by its status, its markers and general bad signs. These functions are pure.

import type { KnownFrontend } from '../../links/translate.js';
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
  /** The path and query, relative to the instance's address. */
  path: string;
  /** Undefined for a service that is not a known frontend. */
  frontend?: KnownFrontend;
  check: Partial<Check>;
  searchString?: RegExp;
}

/** What a reply shows about an instance. */
export interface Outcome extends Health, Pick<Result, 'tags' | 'reaches'> {
  /** The reply had the frontend's markers. */
  recognised?: boolean;
  /** The frontend itself says that there is no such page. */
  notFound?: boolean;
  /** Why no answer came, if none did. */
  failure?: Failure['failure'];
}

const ANY_LINK = /<a\s[^<>]{0,300}?href=["']?([^"'\s<>]{1,200})/g;
const SEVERAL_LINKS = 3;

const down = (reason: string, cause?: Health['cause']): Health => ({ status: 'down', reason, cause });

const isNotFound = ({ status }: Page): boolean => status === 404 || status === 410;

/** The kind of page at the expected path, if that kind has a content marker. */
export function kindWithMarker(expected: Expectation): Kind | undefined {
  const kind = kindAt(expected.check.kinds ?? [], expected.path);
  return kind?.content && kind;
}

/** Every marker that judging may need. The body is scanned for them once, and is then discarded. */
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
  const kind = kindWithMarker(expected);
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

/** The names of the markers that a working page does not have. */
export const FAILURE_MARKERS: readonly string[] = ['failure', 'empty', 'wall'];

/** The markers that decide the outcome, under the names that `explain` and the status page show. */
export function namedMarkers(expected: Expectation): Record<string, RegExp> {
  const { identity, failure, report, status } = expected.check;
  const kind = kindWithMarker(expected);
  const isPage = ![report?.path, status?.path].includes(expected.path);
  const named = {
    identity: isPage && !kind?.withoutIdentity ? identity : undefined,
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

function judgeErrorStatus(page: Page, identified: boolean, { frontend }: Expectation): Health {
  if (identified) return down(badStatus(page));
  if ([401, 403, 429].includes(page.status)) return down(badStatus(page), 'refused');
  // A 404 without the frontend's markers suggests that the domain now serves some other site.
  return down(badStatus(page), frontend && isNotFound(page) ? 'stranger' : undefined);
}

/** Judges a 2xx reply that has no bad sign, but no content marker either. */
function judgeWithoutContent(identified: boolean, expected: Expectation): Health {
  const kind = kindWithMarker(expected);
  if (identified && kind)
    return { status: 'unverified', reason: 'the frontend answers, but its content was not recognised' };
  if (identified) return { status: 'up', reason: 'serves its page' };
  if (!kind && !expected.check.identity) return { status: 'up', reason: 'answers with no bad sign' };
  const reason = `answers, but not recognisably as ${expected.frontend?.title ?? 'the frontend'}`;
  return { status: 'unverified', reason, cause: 'stranger' };
}

/** Whether a page with no content marker to go by seems to be real. Bot walls and parked pages have few links. */
function seemsReal(page: Page, expected: Expectation, identified: boolean): boolean {
  const lacksOurMarkers =
    kindWithMarker(expected) !== undefined || (expected.check.identity !== undefined && !identified);
  return isSuccess(page) && !lacksOurMarkers && (page.markers.get(ANY_LINK)?.length ?? 0) >= SEVERAL_LINKS;
}

/** Detects a reply that came from a bot wall, or from a domain that no longer belongs to the instance. */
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
  const kind = kindWithMarker(expected);
  if (!shows(page, failure) && !shows(page, kind?.empty)) return undefined;
  // Some failure markers are generic enough to appear on other sites, so the page must also look like the frontend's.
  const isItsOwn = identified || !identity || kind?.withoutIdentity;
  const reason = `blocked upstream: it runs, but cannot reach ${expected.frontend?.site.name ?? 'the original site'}`;
  return down(reason, isItsOwn ? 'blocked' : 'stranger');
}

function judgeSuccess(page: Page, expected: Expectation, identified: boolean, hasContent: boolean): Health {
  const { path, frontend, searchString } = expected;
  // A frontend's own front page or settings page may have a password field, which does not make it a login wall.
  const isOwnForm = identified && !kindAt(expected.check.kinds ?? [], path);
  const emptiness = () => unusableBody(page) ?? asksForLogin(page, frontend !== undefined && !isOwnForm);
  const fault = dropsPath(page, path) ?? sentAsDownload(page) ?? (hasContent ? undefined : emptiness());
  const isUnrecognised = frontend !== undefined && !identified && !hasContent;
  if (fault) return down(fault, isUnrecognised ? 'stranger' : undefined);
  if (searchString && !shows(page, searchString)) return down('the page lacks its search_string');
  if (!hasContent) return judgeWithoutContent(identified, expected);
  const isStatusPage = path === expected.check.status?.path;
  return { status: 'up', reason: isStatusPage ? 'its status page answers' : 'serves real content' };
}

function judgePage(page: Page, expected: Expectation, identified: boolean, hasContent: boolean): Health {
  // Real content settles the matter. A bot wall can copy the frontend's layout but not its posts, and a post may itself
  // talk about bot walls.
  const intercepted = hasContent && identified ? undefined : judgeIntercepted(page, expected, identified, hasContent);
  if (intercepted) return intercepted;
  const blocked = hasContent ? undefined : judgeBlocked(page, identified, expected);
  if (blocked) return blocked;
  if (!isSuccess(page)) return judgeErrorStatus(page, identified, expected);
  return judgeSuccess(page, expected, identified, hasContent);
}

export function judge(page: Page | Failure, expected: Expectation): Outcome {
  if ('failure' in page) return judgeFailure(page);
  const kind = kindWithMarker(expected);
  const identified = shows(page, expected.check.identity);
  const isFilled = isSuccess(page) && shows(page, kind?.content) && !shows(page, kind?.empty);
  const hasContent = isFilled && (identified || kind?.withoutIdentity === true);
  const health = judgePage(page, expected, identified, hasContent);
  const isItsOwn = identified || hasContent || health.cause === 'blocked';
  const recognised = isItsOwn && health.status !== 'guarded' && health.cause !== 'foreign';
  return { ...health, recognised, notFound: recognised && identified && isNotFound(page) };
}
