import type { Network } from '../common/networks.js';
import { isOffLimits, type Member, mayHaveNewLook, withFallback } from '../health/state/member.js';
import type { Pool } from '../health/state/pool.js';
import { isUsable } from '../health/state/verdict.js';
import { failureTag, type Kind } from '../site-kit/kinds.js';
import { STANDING } from './extension-listing.js';
import { Group } from './group.js';

const isStranger = ({ cause }: Member): boolean => cause === 'stranger';
const unwalled = ({ status, tags }: Member): boolean => status === 'up' && !tags.includes('walled');
const embeds = ({ tags }: Member): boolean => !tags.includes('no-embeds');

/** Who is in each group. order.ts says when a group is used. */
const MEMBERS = {
  api: (member) => isUsable(member) && member.tags.includes('api'),
  rss: (member) => isUsable(member) && member.tags.includes('rss'),
  unwalled,
  'whole pages': unwalled,
  embeds: (member) => member.status === 'up' && embeds(member),
  'guarded embeds': (member) => member.status === 'guarded' && embeds(member),
  up: ({ status }) => status === 'up',
  preferred: isUsable,
  good: ({ status, vouched }) => status === 'up' || vouched,
  guarded: ({ status, vouched }) => status === 'guarded' && !vouched,
  unverified: (member) => member.status === 'unverified' && !isStranger(member),
  fallback: (member) => member.status !== 'down' && !isStranger(member),
  strangers: (member) => member.status === 'unverified' && isStranger(member) && !member.instance.outdated,
  'new look': mayHaveNewLook,
  'failing fallback': (member) => member.status === 'down' && !isStranger(member) && !isOffLimits(member),
} satisfies Record<string, (member: Member) => boolean>;

export type GroupName = keyof typeof MEMBERS;

export const isFallback = (name: GroupName): boolean => name === 'fallback' || name === 'failing fallback';

export const isIn = (name: GroupName, member: Member): boolean => MEMBERS[name](member);

/** For a picker that knows no groups. Undefined for a member that nobody is sent to. */
export function standingOf(member: Member, pool: Pool): number | undefined {
  const isOnlyFallback = member === pool.fallback && !pool.members.includes(member);
  const groups = isOnlyFallback ? (['fallback'] as const) : (['good', 'guarded', 'unverified'] as const);
  const group = groups.find((name) => isIn(name, member));
  return group && STANDING[group];
}

/** For a kind of page that it fails, a member counts as down. */
function belongs(member: Member, name: GroupName, failing: string | undefined): boolean {
  const fails = failing !== undefined && member.tags.includes(failing);
  return MEMBERS[name](fails ? { ...member, status: 'down', vouched: false } : member);
}

function eligibleFor(name: GroupName, pool: Pool): Member[] {
  if (isFallback(name)) return pool.fallback ? [pool.fallback] : [];
  // A shell is empty until a browser has run its scripts.
  if (name === 'whole pages' && pool.service.software?.frontend.check.shell) return [];
  return name === 'strangers' || name === 'new look' ? withFallback(pool) : pool.members;
}

function groupOf(pool: Pool, network: Network, name: GroupName, kind: Kind | undefined): Group<Member> {
  const onNetwork = eligibleFor(name, pool).filter(({ instance }) => instance.network === network);
  // Programs have groups of their own, from which they fall back on the rest.
  const failing = kind && !kind.forPrograms ? failureTag(kind.name) : undefined;
  return new Group(onNetwork.filter((member) => belongs(member, name, failing)));
}

interface Worked {
  revision: number;
  byKind: Map<Kind | undefined, Partial<Record<Network, Partial<Record<GroupName, Group<Member>>>>>>;
}

/** Each pool's groups, worked out once after a change of health rather than for each request. */
export class Groups {
  readonly #worked = new WeakMap<Pool, Worked>();

  of(pool: Pool, network: Network, name: GroupName, kind: Kind | undefined): Group<Member> {
    let worked = this.#worked.get(pool);
    if (worked?.revision !== pool.revision) {
      worked = { revision: pool.revision, byKind: new Map() };
      this.#worked.set(pool, worked);
    }
    let byNetwork = worked.byKind.get(kind);
    if (!byNetwork) {
      byNetwork = {};
      worked.byKind.set(kind, byNetwork);
    }
    byNetwork[network] ??= {};
    const groups = byNetwork[network];
    groups[name] ??= groupOf(pool, network, name, kind);
    return groups[name];
  }
}
