import type { Service } from '../../catalog/catalog.js';
import { DAY_MS } from '../../common/time.js';
import { type Member, withFallback } from './member.js';
import { isUsable, lastUsableAt } from './verdict.js';

/** A service and its members, which are updated in place. */
export interface Pool {
  service: Service;
  members: Member[];
  fallback?: Member;
  /** Goes up whenever something changes that could affect where visitors are sent. */
  revision: number;
}

/** How long nothing must have worked before that is more than an outage. */
export const LONG_OUTAGE_MS: number = DAY_MS;

/** Hidden services are no help to most visitors, so they count only where there is nothing else. */
export function everyoneIn(pool: Pool): Member[] {
  const all = withFallback(pool);
  const onTheWeb = all.filter(({ instance }) => instance.network === 'clearnet');
  return onTheWeb.length > 0 ? onTheWeb : all;
}

export const lacksApi = ({ service }: Pool, { status, cause, instance, verdict }: Member): boolean =>
  service.software?.frontend.check.shell?.api === 'separate' &&
  !instance.api &&
  status === 'unverified' &&
  cause === undefined &&
  verdict !== undefined;

/** Whether no instance has worked for `ms`. One that we could not judge may have. */
export function hasFailedFor(ms: number, pool: Pool, now: number): boolean {
  const members = everyoneIn(pool);
  if (members.some((one) => isUsable(one) || one.cause === 'overdue' || lacksApi(pool, one))) return false;
  const verdicts = members.flatMap(({ verdict }) => verdict ?? []);
  const isOld = (time: number) => now - time >= ms;
  return (
    verdicts.some(({ firstCheckedAt, since }) => isOld(firstCheckedAt ?? since)) &&
    verdicts.flatMap((verdict) => lastUsableAt(verdict) ?? []).every(isOld)
  );
}
