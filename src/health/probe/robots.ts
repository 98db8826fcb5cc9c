// Reads an instance's robots.txt, and works out which requests it allows.
import robotsParserModule from 'robots-parser';
import { type Clock, hasElapsed } from '../../common/clock.js';
import { digest } from '../../common/digest.js';
import { HOUR_MS } from '../../common/time.js';
import type { Results } from '../state/result.js';
import type { Health, Verdict } from '../state/verdict.js';
import { retryTime } from './headers.js';
import type { RobotsReply, Session } from './session.js';
import type { Target } from './target.js';
import type { Trial } from './trials.js';

// The types of robots-parser declare an ES default export, but the package is CommonJS.
const robotsParser = robotsParserModule as unknown as typeof robotsParserModule.default;

export type Robots = NonNullable<Verdict['robots']>;

interface RobotsReading {
  robots: Robots;
  retryAt?: number;
  /** The error message, if a host did not answer in time. */
  timeout?: string;
}

const READ_EVERY_MS = HOUR_MS;

/**
 * The `urls` that are disallowed by a group that names Nearside. Rules for `*` are ignored. They are about crawling,
 * which probes do not do, and nearly every frontend ships one that forbids everything.
 */
function forbiddenBy(robotsTxt: string, urls: string[]): string[] {
  const withoutWildcard = robotsTxt.replace(/^([^\S\r\n]*user-agent[^\S\r\n]*:[^\S\r\n]*)\*/gim, '$1crawlers');
  const robots = robotsParser(new URL('/robots.txt', urls[0]).href, withoutWildcard);
  return urls.filter((url) => robots.isDisallowed(url, 'Nearside'));
}

const allows = (robots: Robots | undefined, url: string): boolean => !robots?.forbidden.includes(url);

const rootsOf = ({ instance, appUrl }: Target): string[] => [`${instance.url}/`, `${appUrl}/`];

/** Every address that a probe may ask for, apart from links that it finds on pages. */
const urlsOf = (target: Target, trials: Trial[]): string[] => [
  ...new Set([...rootsOf(target), ...trials.flatMap(({ base, samples }) => samples.map((path) => base + path))]),
];

/** Whether to read robots.txt now. We store the forbidden URLs and not the rules, so new samples need a new reading. */
export function isRobotsDue(robots: Robots | undefined, target: Target, trials: Trial[], now: number): boolean {
  if (hasElapsed(READ_EVERY_MS, robots?.at, now)) return true;
  return robots?.namesUs !== false && robots?.readFor !== digest(urlsOf(target, trials));
}

/** One host's rules for `urls`. Undefined if the file cannot be read just now. A missing file allows everything. */
function rulesIn(reply: RobotsReply | undefined, urls: string[]): Omit<Robots, 'at'> | undefined {
  if (!reply || 'failure' in reply || reply.status >= 500 || reply.status === 429) return undefined;
  const namesUs = /user-agent[^\S\r\n]*:[^\S\r\n]*nearside/i.test(reply.text);
  return { forbidden: forbiddenBy(reply.text, urls), namesUs };
}

/** Reads robots.txt on each of the target's hosts. Where it cannot be read, the `earlier` rules still apply. */
export async function readRobots(
  session: Session,
  clock: Clock,
  earlier: Robots | undefined,
  target: Target,
  trials: Trial[],
): Promise<RobotsReading> {
  const urls = urlsOf(target, trials);
  const robots: Robots = { at: clock.now(), forbidden: [], namesUs: false };
  let retryAt: number | undefined;
  let timeout: string | undefined;
  for (const origin of new Set(urls.map((url) => new URL(url).origin))) {
    const here = urls.filter((url) => url.startsWith(`${origin}/`));
    const reply = retryAt ? undefined : await session.robotsTxt(origin);
    if (reply && 'url' in reply && reply.url.origin === origin) retryAt = retryTime(reply, clock.now());
    if (reply && 'failure' in reply && reply.failure === 'timeout') timeout = reply.reason;
    const read = rulesIn(reply, here);
    const rules = read ?? { forbidden: here.filter((url) => !allows(earlier, url)), namesUs: earlier?.namesUs };
    robots.forbidden.push(...rules.forbidden);
    robots.namesUs ||= Boolean(rules.namesUs);
    if (!read) robots.at = 0;
  }
  return { robots: { ...robots, readFor: robots.namesUs ? digest(urls) : undefined }, retryAt, timeout };
}

/**
 * The trials that may be asked, each with its allowed samples and the links that other pages gave for it. Links have
 * not been checked against robots.txt, so they are left out if the file has any rule for Nearside.
 */
export function allowedTrials(trials: Trial[], robots: Robots | undefined, results: Results): Trial[] {
  const found = robots?.namesUs ? [] : Object.values(results).flatMap(({ links = [] }) => links);
  return trials.flatMap((trial) => {
    const { base, kind } = trial;
    const samples = trial.samples.filter((path) => allows(robots, base + path));
    const links = kind?.link ? found.filter((path) => kind.paths.test(path)) : [];
    return samples.length + links.length > 0 ? { ...trial, samples, links } : [];
  });
}

/**
 * The verdict on an instance whose robots.txt or Retry-After rules out every page. Undefined if some page is allowed.
 */
export function whyNoPages(
  robots: Robots | undefined,
  retryAt: number | undefined,
  target: Target,
  trials: Trial[],
): Health | undefined {
  if (!rootsOf(target).every((url) => allows(robots, url)))
    return { status: 'down', reason: 'opted out: its robots.txt turns Nearside away', cause: 'opted-out' };
  if (retryAt) return { status: 'down', reason: 'it asks us to come back later', cause: 'refused' };
  const roles = allowedTrials(trials, robots, {}).map(({ role }) => role);
  if (roles.includes('page') && (!target.shell || roles.includes('shell'))) return undefined;
  return { status: 'unverified', reason: 'its robots.txt forbids the page that we check' };
}
