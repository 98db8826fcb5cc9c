// The ways of choosing among candidates that are equally fit.
import { crc32 } from 'node:zlib';
import type { Member } from '../health/state/member.js';
import type { Group } from './group.js';
import type { Candidates } from './order.js';

/** Reserving spreads the load over working instances. It must not send every second visitor to a bad one. */
const isReserved = (all: Candidates[], member: Member): boolean => all.some(({ group }) => group.hasRivalOf(member));

/** By weight, less that of the member which had the site's last visitor, if that is reserved. */
function drawPool(all: Candidates[], last: Member | undefined, random: () => number): Candidates {
  if (all.length === 1) return all[0] as Candidates;
  const reserved = last && isReserved(all, last) ? last : undefined;
  const weights = all.map(({ group }) =>
    Math.max(group.weight - (reserved && group.has(reserved) ? reserved.weight : 0), 0),
  );
  let ticket = random() * weights.reduce((sum, weight) => sum + weight);
  for (const [position, weight] of weights.entries()) {
    ticket -= weight;
    if (ticket < 0) return all[position] as Candidates;
  }
  return all[0] as Candidates;
}

/** A pick, and the one to take if that was its service's previous. With two, the store settles it in one step. */
export function byWeight(
  all: Candidates[],
  last: Member | undefined,
  random: () => number,
): [Candidates, Member, Member] {
  const candidates = drawPool(all, last, random);
  const [first, second] = candidates.group.drawTwo(random);
  // Once another frontend has had a visitor, a repeat is no longer in a row, and not worth a weaker instance.
  const wentElsewhere = all.length > 1 && last !== undefined && !candidates.group.has(last);
  const mayRepeat = !isReserved(all, first) || (wentElsewhere && second.weight < first.weight);
  return [candidates, first, mayRepeat ? first : second];
}

/** At least `count` members where there are so many, shuffled by weight, with those that have no wall first. */
export function inWeightedOrder(all: Candidates[], count: number, random: () => number): [Candidates, Member][] {
  const keyed = [];
  for (const candidates of all) {
    for (const member of candidates.group.sample(count, random)) {
      keyed.push({ candidates, member, key: random() ** (1 / member.weight) + (member.status === 'up' ? 1 : 0) });
    }
  }
  return keyed.sort((a, b) => b.key - a.key).map(({ candidates, member }) => [candidates, member]);
}

const memberHashes = new WeakMap<Member, number>();

/** The last steps of MurmurHash3, after which every bit depends on all the others. */
function scrambled(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

interface Home {
  member: Member;
  score: number;
}

/** Rendezvous hashing: a key keeps its member on every replica, whoever else comes or goes. */
function homeOf(key: string, { members }: Group): Home {
  const keyHash = crc32(key);
  let best: Home | undefined;
  for (const member of members) {
    const memberHash = memberHashes.get(member) ?? crc32(member.instance.url);
    memberHashes.set(member, memberHash);
    const score = scrambled(keyHash ^ memberHash);
    if (!best || score > best.score) best = { member, score };
  }
  return best as Home;
}

function bestHome(all: Candidates[], homeIn: (candidates: Candidates) => Home): [Candidates, Member] {
  const homes = all.map((candidates) => ({ candidates, ...homeIn(candidates) }));
  const { candidates, member } = homes.reduce((best, home) => (home.score > best.score ? home : best));
  return [candidates, member];
}

export const byPath = (all: Candidates[]): [Candidates, Member] =>
  bestHome(all, ({ path, group }) => homeOf(path, group));

/** There are few numbers, so each one's home is kept for as long as its group. */
const stayHomes = new WeakMap<Group, Home[]>();

export function byStay(all: Candidates[], stay: number): [Candidates, Member] {
  return bestHome(all, ({ group }) => {
    const homes = stayHomes.get(group) ?? [];
    stayHomes.set(group, homes);
    homes[stay] ??= homeOf(String(stay), group);
    return homes[stay];
  });
}
