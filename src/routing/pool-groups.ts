import type { Network } from '../common/networks.js';
import { isOffLimits, type Member, mayHaveNewLook, withFallback } from '../health/state/member.js';
import type { Pool } from '../health/state/pool.js';
import { isUsable } from '../health/state/verdict.js';
import { failureTag, type Kind } from '../site-kit/kinds.js';
import { STANDING } from './extension-listing.js';
import { Group } from './group.js';

const isUnrecognised = ({ cause }: Member): boolean => cause === 'stranger';
const unwalled = ({ status, tags }: Member): boolean => status === 'up' && !tags.includes('walled');
const embeds = ({ tags }: Member): boolean => !tags.includes('no-embeds');

/** Which members belong to each group. order.ts says when each group is used. */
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
  unverified: (member) => member.status === 'unverified' && !isUnrecognised(member),
  fallback: (member) => member.status !== 'down' && !isUnrecognised(member),
  unrecognised: (member) => member.status === 'unverified' && isUnrecognised(member) && !member.instance.outdated,
  'new look': mayHaveNewLook,
  'failing fallback': (member) => member.status === 'down' && !isUnrecognised(member) && !isOffLimits(member),
} satisfies Record<string, (member: Member) => boolean>;

export type GroupName = keyof typeof MEMBERS;

export const isFallback = (name: GroupName): boolean => name === 'fallback' || name === 'failing fallback';

export const isIn = (name: GroupName, member: Member): boolean => MEMBERS[name](member);

/** A member's `standing` in the extension's list. Undefined if nobody is sent to it. */
export function standingOf(member: Member, pool: Pool): number | undefined {
  const isOnlyFallback = member === pool.fallback && !pool.members.includes(member);
  const groups = isOnlyFallback ? (['fallback'] as const) : (['good', 'guarded', 'unverified'] as const);
  const group = groups.find((name) => isIn(name, member));
  return group && STANDING[group];
}

/** Whether a member is in a group. For a kind of page that it fails, it counts as down. */
function belongs(member: Member, name: GroupName, failing: string | undefined): boolean {
  const fails = failing !== undefined && member.tags.includes(failing);
  return MEMBERS[name](fails ? { ...member, status: 'down', vouched: false } : member);
}

function eligibleFor(name: GroupName, pool: Pool): Member[] {
  if (isFallback(name)) return pool.fallback ? [pool.fallback] : [];
  // A frontend with a shell has no whole pages, since they are empty until a browser has run their scripts.
  if (name === 'whole pages' && pool.service.frontend?.check.shell) return [];
  return name === 'unrecognised' || name === 'new look' ? withFallback(pool) : pool.members;
}

function groupOf(pool: Pool, network: Network, name: GroupName, kind: Kind | undefined): Group<Member> {
  const onNetwork = eligibleFor(name, pool).filter(({ instance }) => instance.network === network);
  // A failing feed or embed does not rule an instance out. Programs try their own groups first, and then the rest.
  const failing = kind && !kind.forPrograms ? failureTag(kind.name) : undefined;
  return new Group(onNetwork.filter((member) => belongs(member, name, failing)));
}

interface CachedGroups {
  revision: number;
  byKind: Map<Kind | undefined, Partial<Record<Network, Partial<Record<GroupName, Group<Member>>>>>>;
}

/** Caches each pool's groups, so that they are built once after a change of health and not for each request. */
export class Groups {
  readonly #cached = new WeakMap<Pool, CachedGroups>();

  of(pool: Pool, network: Network, name: GroupName, kind: Kind | undefined): Group<Member> {
    let cached = this.#cached.get(pool);
    if (cached?.revision !== pool.revision) {
      cached = { revision: pool.revision, byKind: new Map() };
      this.#cached.set(pool, cached);
    }
    let byNetwork = cached.byKind.get(kind);
    if (!byNetwork) {
      byNetwork = {};
      cached.byKind.set(kind, byNetwork);
    }
    byNetwork[network] ??= {};
    const groups = byNetwork[network];
    groups[name] ??= groupOf(pool, network, name, kind);
    return groups[name];
  }
}
