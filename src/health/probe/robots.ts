import robotsParserModule from 'robots-parser';
import type { Health } from '../state/verdict.js';
import type { Session } from './session.js';
import { sampledKinds, type Target } from './target.js';

// The package's types describe an ES default export that it does not have.
const robotsParser = robotsParserModule as unknown as typeof robotsParserModule.default;

/**
 * Those of `urls` that a group naming Nearside disallows. Rules for `*` are about crawling, which probes do not do:
 * nearly every frontend ships one that forbids everything.
 */
function forbiddenBy(robotsTxt: string, urls: string[]): string[] {
  const withoutWildcard = robotsTxt.replace(/^([^\S\r\n]*user-agent[^\S\r\n]*:[^\S\r\n]*)\*/gim, '$1crawlers');
  const robots = robotsParser(new URL('/robots.txt', urls[0]).href, withoutWildcard);
  return urls.filter((url) => robots.isDisallowed(url, 'Nearside'));
}

const rootsOf = ({ instance, appUrl }: Target): string[] => [`${instance.url}/`, `${appUrl}/`];

/** Every address that a probe may ask for. */
function urlsOf(target: Target): string[] {
  const { instance, appUrl, shell, kinds, check } = target;
  const forPeople = kinds.flatMap(({ samples, seldom }) => [...samples, seldom?.standIn]);
  const under = (base: string, ...paths: (string | undefined)[]) => paths.flatMap((path) => (path ? base + path : []));
  const forPrograms = sampledKinds(check).flatMap((one) => (one.forPrograms ? one.samples : []));
  return [
    ...rootsOf(target),
    ...under(instance.url, shell, ...forPrograms),
    ...under(appUrl, ...forPeople, check.status?.path, check.report?.path, check.version?.path, ...forPrograms),
  ];
}

/**
 * Gives the session the rules of the target's hosts. Until a host's can be read, its earlier ones stand. Resolves to
 * the reason, if one timed out.
 */
export async function readRobots(session: Session, target: Target, now: number): Promise<string | undefined> {
  const urls = [...new Set(urlsOf(target))];
  const forbidden: string[] = [];
  let complete = true;
  let namesUs = false;
  let timeout: string | undefined;
  for (const origin of new Set(urls.map((url) => new URL(url).origin))) {
    const here = urls.filter((url) => url.startsWith(`${origin}/`));
    const reply = session.retryAt ? undefined : await session.robotsTxt(origin);
    if (reply && 'status' in reply && reply.status < 500 && reply.status !== 429) {
      forbidden.push(...forbiddenBy(reply.text, here));
      namesUs ||= /user-agent[^\S\r\n]*:[^\S\r\n]*nearside/i.test(reply.text);
      continue;
    }
    complete = false;
    namesUs ||= session.robots?.namesUs ?? false;
    forbidden.push(...here.filter((url) => !session.allows(url)));
    if (reply && 'failure' in reply && reply.failure === 'timeout') timeout = reply.reason;
  }
  session.robots = { at: complete ? now : 0, forbidden, namesUs };
  return timeout;
}

export const PAGE_FORBIDDEN: Health = { status: 'unverified', reason: 'its robots.txt forbids the page that we check' };

/** Why no page may be asked for, if none may. */
export function barredBy(session: Session, target: Target): Health | undefined {
  const { instance, appUrl, shell, kinds } = target;
  if (!rootsOf(target).every((url) => session.allows(url)))
    return { status: 'down', reason: 'opted out: its robots.txt turns Nearside away', cause: 'opted-out' };
  if (session.retryAt) return { status: 'down', reason: 'it asks us to come back later', cause: 'refused' };
  const hasSample = kinds.some(({ samples }) => samples.some((path) => session.allows(appUrl + path)));
  const hasShell = !shell || session.allows(instance.url + shell);
  return hasSample && hasShell ? undefined : PAGE_FORBIDDEN;
}
