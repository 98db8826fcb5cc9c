import type { Service } from '../../catalog/catalog.js';
import { DAY_MS } from '../../common/time.js';
import { type Member, withFallback } from './member.js';
import { isUsable, lastUsableAt } from './verdict.js';

/** A service and its instances as routing sees them. Members are updated in place when their health changes. */
export interface Pool {
  service: Service;
  members: Member[];
  fallback?: Member;
  /** A counter that goes up whenever something changes that could affect where visitors are sent. */
  revision: number;
}

/** After this long without a working instance, we warn the host and stop ticking the site on the set-up page. */
export const LONG_OUTAGE_MS: number = DAY_MS;

/** The members that show whether a service works. Tor, I2P and Yggdrasil ones count only if there are no others. */
export function membersThatCount(pool: Pool): Member[] {
  const all = withFallback(pool);
  const onTheWeb = all.filter(({ instance }) => instance.network === 'clearnet');
  return onTheWeb.length > 0 ? onTheWeb : all;
}

export const lacksApi = ({ service }: Pool, { status, cause, instance, verdict }: Member): boolean =>
  service.frontend?.check.shell?.api === 'separate' &&
  !instance.api &&
  status === 'unverified' &&
  cause === undefined &&
  verdict !== undefined;

/** Whether no instance has worked for `ms`. It is false if there is one that we could not check, which may work. */
export function hasFailedFor(ms: number, pool: Pool, now: number): boolean {
  const members = membersThatCount(pool);
  if (members.some((one) => isUsable(one) || one.cause === 'overdue' || lacksApi(pool, one))) return false;
  const verdicts = members.flatMap(({ verdict }) => verdict ?? []);
  const isOld = (time: number) => now - time >= ms;
  return (
    verdicts.some(({ firstCheckedAt, since }) => isOld(firstCheckedAt ?? since)) &&
    verdicts.flatMap((verdict) => lastUsableAt(verdict) ?? []).every(isOld)
  );
}
