// The ways of choosing among candidates that are equally fit.
import type { Member } from '../health/state/member.js';
import type { Group } from './group.js';
import { type Home, homeOf } from './home.js';
import { type Candidates, reliableOf } from './order.js';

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

function bestHome(all: Candidates[], homeIn: (candidates: Candidates) => Home<Member>): [Candidates, Member] {
  const homes = reliableOf(all).map((candidates) => ({ candidates, ...homeIn(candidates) }));
  const { candidates, member } = homes.reduce((best, home) => (home.score > best.score ? home : best));
  return [candidates, member];
}

export const byPath = (all: Candidates[]): [Candidates, Member] =>
  bestHome(all, ({ path, group }) => homeOf(path, group.members));

/** There are few numbers, so each one's home is kept for as long as its group. */
const stayHomes = new WeakMap<Group<Member>, Home<Member>[]>();

export function byStay(all: Candidates[], stay: number): [Candidates, Member] {
  return bestHome(all, ({ group }) => {
    const homes = stayHomes.get(group) ?? [];
    stayHomes.set(group, homes);
    homes[stay] ??= homeOf(String(stay), group.members);
    return homes[stay];
  });
}
