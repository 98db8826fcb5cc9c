import { readableTime } from '../../common/time.js';
import { shares, uptime } from '../../health/state/history.js';
import type { Member } from '../../health/state/member.js';
import type { Pool } from '../../health/state/pool.js';
import { shownResults } from '../../health/state/result.js';
import { STATUSES } from '../../health/state/status.js';
import { isUsable } from '../../health/state/verdict.js';
import { Group } from '../../routing/group.js';
import type { Router } from '../../routing/router.js';
import { failureTag } from '../../site-kit/kinds.js';
import { titleOf } from './sections.js';

export interface Listed {
  pool: Pool;
  member: Member;
}

/** With fewer checks than this, an uptime percentage would be misleading. */
const MIN_CHECKS = 12;

const isOnOtherNetwork = ({ instance }: Member): boolean => instance.network !== 'clearnet';
const rankOf = ({ status, vouched }: Member): number => (vouched ? 0 : STATUSES.indexOf(status));

/** Sorts the best instances first. Those on Tor and the like go last, since most visitors cannot reach them. */
const bestFirst = ({ member: a }: Listed, { member: b }: Listed): number =>
  Number(isOnOtherNetwork(a)) - Number(isOnOtherNetwork(b)) || rankOf(a) - rankOf(b) || b.weight - a.weight;

export function inOrder(pools: Pool[], keeps: (member: Member) => boolean = () => true): Listed[] {
  return pools.flatMap((pool) => pool.members.filter(keeps).map((member) => ({ pool, member }))).sort(bestFirst);
}

/** Each member's share of a service's visitors. Avoiding repeats makes the shares more even than the weights. */
function visitorShares(inUse: readonly Member[]): Map<Member, number> {
  const group = new Group(inUse);
  const partOf = (member: Member) => member.weight * (group.weight - (group.hasRivalOf(member) ? member.weight : 0));
  const whole = inUse.reduce((sum, member) => sum + partOf(member), 0);
  return new Map(inUse.map((member) => [member, partOf(member) / whole]));
}

function shareText(share: number | undefined): string {
  if (share === undefined) return 'none';
  return share < 0.01 ? 'under 1%' : `${Math.round(share * 100)}%`;
}

/** An SVG path with one bar for each slot of the history. A bar is 12 units high if every check in it passed. */
const bars = (heights: (number | undefined)[]): string =>
  heights.map((share, slot) => (share === undefined ? '' : `M${slot * 3 + 1} 12v-${Math.round(share * 12)}`)).join('');

function chartOf({ verdict }: Member, now: number) {
  const share = uptime(verdict?.history, now);
  if (share === undefined) return undefined;
  const slots = shares(verdict?.history, now);
  const checks = verdict?.history?.total.reduce((sum, count) => sum + count, 0) ?? 0;
  return {
    text: checks < MIN_CHECKS ? 'new' : `${Math.floor(share * 100)}%`,
    good: bars(slots),
    checked: bars(slots.map((slot) => (slot === undefined ? slot : 1))),
  };
}

const failsSomeKind = ({ service }: Pool, { tags }: Member): boolean =>
  service.frontend?.check.kinds.some((kind) => !kind.forPrograms && tags.includes(failureTag(kind.name))) ?? false;

function resultRowsOf({ verdict }: Member): object[] {
  return shownResults(verdict?.results).map(([name, { status, reason, path, httpStatus, markers = {}, at }]) => ({
    name,
    status,
    reason,
    request: `${path} → ${httpStatus ?? 'no answer'}`,
    markers: Object.entries(markers)
      .map(([marker, found]) => `${marker} ${found ? 'found' : 'missing'}`)
      .join(', '),
    time: { iso: new Date(at).toISOString(), text: readableTime(at) },
  }));
}

/** The data for each row of the table of instances. */
export function rowsOf(listed: Listed[], router: Router): object[] {
  const now = Date.now();
  const pools = new Set(listed.map(({ pool }) => pool));
  const sharesByPool = new Map([...pools].map((pool) => [pool, visitorShares(router.inUse(pool))]));
  return listed.map(({ pool, member }) => {
    const { instance, status, reason, weightReason, tags, verdict } = member;
    const usable = isUsable(member);
    const isPlainlyUp = status === 'up' && !verdict?.by && !failsSomeKind(pool, member);
    const notes = isPlainlyUp ? [] : [reason];
    if (usable && weightReason) notes.push(`Smaller share: ${weightReason}`);
    return {
      url: instance.url,
      name: instance.url.replace(/^https:\/\//, ''),
      frontend: titleOf(pool),
      usable,
      hidden: isOnOtherNetwork(member),
      status,
      notes,
      tags,
      share: shareText(sharesByPool.get(pool)?.get(member)),
      latencyMs: verdict?.latencyMs,
      chart: chartOf(member, now),
      results: resultRowsOf(member),
    };
  });
}
