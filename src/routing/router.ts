import type { Member } from '../health/state/member.js';
import type { Pool } from '../health/state/pool.js';
import type { Pools } from '../health/state/pools.js';
import { FEEDS } from '../site-kit/kinds.js';
import type { Site } from '../site-kit/site.js';
import type { Store } from '../store/store.js';
import { type Lookup, lookUp, originalOf, type Route } from './lookup.js';
import { favoured, Order, placeOf, type Rank } from './order.js';
import { byPath, byStay, byWeight, inWeightedOrder } from './policies.js';
import { isFallback } from './pool-groups.js';
import { DEFAULTS, type Preferences } from './preferences.js';
import type { Refusal } from './refusal.js';

/** The instances that a request can go to. Making a plan has no side effects, whereas `pick` records its choice. */
export interface Plan {
  lookup: Lookup;
  preferences: Preferences;
  rank: Rank;
}

export interface Destination {
  url: string;
  pool: Pool;
  member: Member;
}

const MAX_UNCONFIRMED = 5;

const destination = ({ pool, path }: Route, member: Member): Destination => ({
  url: member.instance.url + path,
  pool,
  member,
});

export const leadsToFailingFallback = ({ rank }: Plan): boolean => rank.name === 'failing fallback';

/** Turns the text of a request and the visitor's preferences into the address of an instance. */
export class Router {
  readonly #pools: Pools;
  readonly #store: Pick<Store, 'pickWithoutRepeat'>;
  readonly #random: () => number;
  readonly #order: Order;
  readonly #lastPicks = new Map<Site | undefined, Member>();

  constructor(pools: Pools, store: Pick<Store, 'pickWithoutRepeat'>, random: () => number = Math.random) {
    this.#pools = pools;
    this.#order = new Order(pools);
    this.#store = store;
    this.#random = random;
  }

  plan(text: string, preferences: Preferences, hasBody = false, fromProgram = false): Plan | Refusal {
    const found = lookUp(this.#pools, text, hasBody);
    if ('refusal' in found) return found;
    const lookup = fromProgram ? { ...found, fromProgram } : found;
    const plan = this.#planFor(lookup, preferences);
    if (!plan) return this.#unavailable(lookup, preferences);
    if (!lookup.cameFrom) return plan;
    const elsewhere = this.#planFor(lookup, { ...preferences, avoid: [...preferences.avoid, lookup.cameFrom] });
    return elsewhere && placeOf(elsewhere.rank, lookup) <= placeOf(plan.rank, lookup) ? elsewhere : plan;
  }

  /** The refusal that a person gets in place of a plan that leads to a fallback which is down. */
  refusalOf(plan: Plan): Refusal {
    const [[fallback] = []] = this.ranks(plan, 1);
    return { ...this.#unavailable(plan.lookup, plan.preferences), anyway: fallback?.url };
  }

  /**
   * Picks at random by weight, avoiding a repeat. A feed keeps one instance, or readers would show its entries again.
   */
  async pick({ lookup, preferences, rank }: Plan): Promise<Destination> {
    const all = favoured(rank, preferences);
    if (rank.kind === FEEDS) return destination(...byPath(all));
    if (preferences.stay !== undefined) return destination(...byStay(all, preferences.stay));
    const [candidates, first, second] = byWeight(all, this.#lastPicks.get(lookup.site), this.#random);
    const tookFirst = this.#store.pickWithoutRepeat(
      candidates.pool.service.type,
      first.instance.url,
      second.instance.url,
    );
    // Only Redis's answer is awaited. Without the pause, the next request in this turn already sees this pick.
    const member = (typeof tookFirst === 'boolean' ? tookFirst : await tookFirst) ? first : second;
    this.#lastPicks.set(lookup.site, member);
    return destination(candidates, member);
  }

  /** Up to `limit` instances that are worth trying, grouped in ranks from best to worst. */
  ranks({ lookup, preferences, rank }: Plan, limit: number): Destination[][] {
    const best = favoured(rank, preferences);
    const all = this.#order
      .bestRanks(lookup, preferences, Number.POSITIVE_INFINITY)
      .map(({ candidates }) => candidates);
    const stayPick = preferences.stay === undefined ? undefined : destination(...byStay(best, preferences.stay));
    const taken = new Set(stayPick && [stayPick.member]);
    const ranks: Destination[][] = stayPick ? [[stayPick]] : [];
    for (const candidates of [best, ...all]) {
      if (taken.size === limit) break;
      const drawn = inWeightedOrder(candidates, limit, this.#random).filter(([, member]) => !taken.has(member));
      const kept = drawn.slice(0, limit - taken.size);
      for (const [, member] of kept) taken.add(member);
      if (kept.length > 0) ranks.push(kept.map(([route, member]) => destination(route, member)));
    }
    return ranks;
  }

  /** The listed instances that currently get a service's visitors, for requests that are of no particular kind. */
  inUse(pool: Pool): readonly Member[] {
    const lookup = { named: { pool, path: '' }, others: () => [], translation: () => undefined };
    const [rank] = this.#order.bestRanks(lookup, DEFAULTS, 1);
    return rank && !isFallback(rank.name) ? (rank.candidates[0]?.group.members ?? []) : [];
  }

  #unavailable(lookup: Lookup, preferences: Preferences): Refusal & { refusal: 'unavailable' } {
    const forOthers = this.#planFor(lookup, DEFAULTS);
    const byPreference = forOthers !== undefined && !leadsToFailingFallback(forOthers);
    const service = lookup.named?.pool.service.type;
    const unlisted = this.#pools.unlisted(preferences.prefer);
    const unconfirmed = inWeightedOrder(this.#order.unconfirmed(lookup, preferences), MAX_UNCONFIRMED, this.#random)
      .slice(0, MAX_UNCONFIRMED)
      .map(([route, member]) => destination(route, member).url);
    return {
      refusal: 'unavailable',
      service,
      site: lookup.site,
      link: originalOf(lookup),
      byPreference,
      unlisted,
      unconfirmed,
    };
  }

  #planFor(lookup: Lookup, preferences: Preferences): Plan | undefined {
    const [rank] = this.#order.bestRanks(lookup, preferences, 1);
    return rank && { lookup, preferences, rank };
  }
}
