// The ways of picking one instance among those that are equally suitable.
import type { Member } from '../health/state/member.js';
import type { Group } from './group.js';
import { type Candidates, reliableOf } from './order.js';
import { rendezvousPick, type Scored } from './rendezvous.js';

/**
 * Whether a member that had the last visitor should be skipped. Skipping spreads the load, but if all the others are
 * much less reliable, it would send every second visitor to a bad instance.
 */
const mustNotRepeat = (all: Candidates[], member: Member): boolean => all.some(({ group }) => group.hasRivalOf(member));

/** Draws a pool by the total weight of its members, leaving out the site's previous pick if that is to be skipped. */
function drawPool(all: Candidates[], last: Member | undefined, random: () => number): Candidates {
  if (all.length === 1) return all[0] as Candidates;
  const skipped = last && mustNotRepeat(all, last) ? last : undefined;
  const weights = all.map(({ group }) =>
    Math.max(group.weight - (skipped && group.has(skipped) ? skipped.weight : 0), 0),
  );
  let ticket = random() * weights.reduce((sum, weight) => sum + weight);
  for (const [position, weight] of weights.entries()) {
    ticket -= weight;
    if (ticket < 0) return all[position] as Candidates;
  }
  return all[0] as Candidates;
}

/**
 * Draws a member by weight, and a second one to use if the first was the service's previous pick. With both in hand,
 * the store can decide in one round trip.
 */
export function byWeight(
  all: Candidates[],
  last: Member | undefined,
  random: () => number,
): [Candidates, Member, Member] {
  const candidates = drawPool(all, last, random);
  const [first, second] = candidates.group.drawTwo(random);
  // If another frontend had the last visitor, a repeat here is not twice in a row, and is not worth a weaker instance.
  const wentElsewhere = all.length > 1 && last !== undefined && !candidates.group.has(last);
  const mayRepeat = !mustNotRepeat(all, first) || (wentElsewhere && second.weight < first.weight);
  return [candidates, first, mayRepeat ? first : second];
}

/** At least `count` members, if there are so many, in random order by weight. Those that are `up` come first. */
export function inWeightedOrder(all: Candidates[], count: number, random: () => number): [Candidates, Member][] {
  const keyed = [];
  for (const candidates of all) {
    for (const member of candidates.group.sample(count, random)) {
      keyed.push({ candidates, member, key: random() ** (1 / member.weight) + (member.status === 'up' ? 1 : 0) });
    }
  }
  return keyed.sort((a, b) => b.key - a.key).map(({ candidates, member }) => [candidates, member]);
}

function highestScoring(all: Candidates[], pickIn: (candidates: Candidates) => Scored<Member>): [Candidates, Member] {
  const picks = reliableOf(all).map((candidates) => ({ candidates, ...pickIn(candidates) }));
  const { candidates, member } = picks.reduce((best, pick) => (pick.score > best.score ? pick : best));
  return [candidates, member];
}

export const byPath = (all: Candidates[]): [Candidates, Member] =>
  highestScoring(all, ({ path, group }) => rendezvousPick(path, group.members));

/** There are only 256 `stay` numbers, so the pick for each is cached for as long as the group exists. */
const stayPicks = new WeakMap<Group<Member>, Scored<Member>[]>();

export function byStay(all: Candidates[], stay: number): [Candidates, Member] {
  return highestScoring(all, ({ group }) => {
    const picks = stayPicks.get(group) ?? [];
    stayPicks.set(group, picks);
    picks[stay] ??= rendezvousPick(String(stay), group.members);
    return picks[stay];
  });
}
