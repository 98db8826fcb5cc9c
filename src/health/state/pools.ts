import type { Instance, Service } from '../../catalog/catalog.js';
import type { Finding } from '../../catalog/registries.js';
import { type Clock, hasElapsed } from '../../common/clock.js';
import type { Network } from '../../common/networks.js';
import { DAY_MS, HOUR_MS } from '../../common/time.js';
import { Collection } from '../../store/collection.js';
import type { Store } from '../../store/store.js';
import { type Target, targetsOf } from '../probe/target.js';
import { Ages } from './ages.js';
import type { ChangeLog } from './change-log.js';
import { Deadline } from './deadline.js';
import { type Member, mayHaveNewLook, memberOf, withFallback } from './member.js';
import { hasFailedFor, LONG_OUTAGE_MS, type Pool } from './pool.js';
import { STATUSES, type Status } from './status.js';
import { isUsable, type Verdict, verdictSchema } from './verdict.js';

export interface PoolOptions {
  clock: Clock;
  assumeUp?: boolean;
  withoutCloudflare?: boolean;
  reaches(network: Network): boolean;
  finding?(type: string, url: string): Finding | undefined;
  /** How long a verdict is believed. By default it never expires. */
  maxAgeMs?(network: Network): number;
  changeLog?: ChangeLog;
}

interface Membership {
  pool: Pool;
  member: Member;
  target: Target;
  /** False for a fallback that is on no list. */
  listed: boolean;
}

/** We probe a fallback only to notice that its domain has been sold, which reserved names (RFC 2606) cannot be. */
const CANNOT_LAPSE = /\.(?:test|example|invalid)(?::\d+)?$/;

function routingView(member: Member): string {
  const { status, vouched, cause, tags, weight } = member;
  return [status, vouched, cause, tags, weight, mayHaveNewLook(member)].join();
}

export function tally(members: readonly Member[]): Record<Status, number> {
  const counts = Object.fromEntries(STATUSES.map((status) => [status, 0])) as Record<Status, number>;
  for (const { status } of members) counts[status]++;
  return counts;
}

/** Joins the catalog's services with the stored verdicts, and keeps the result current as either changes. */
export class Pools {
  readonly verdicts: Collection<Verdict>;
  all: Pool[] = [];
  /** A counter that goes up on every change. */
  revision = 0;
  readonly #options: PoolOptions;
  readonly #ages: Ages;
  /** When the next verdict or finding expires. */
  #nextAgeing: Deadline;
  #byName = new Map<string, Pool>();
  #byTarget = new Map<string, Membership[]>();
  #hosts = new Set<string>();
  /** Each pool's members, including those that are hidden because they are behind Cloudflare. */
  #unfiltered = new Map<Pool, Pick<Pool, 'members' | 'fallback'>>();

  constructor(store: Store, options: PoolOptions) {
    this.#options = options;
    this.#ages = new Ages(options.clock);
    this.#nextAgeing = new Deadline(options.clock);
    this.verdicts = new Collection(store, 'verdict', verdictSchema, options.clock);
    this.verdicts.onChange((id) => {
      const verdict = this.verdicts.get(id);
      if (verdict) this.#ages.arrived(verdict);
      this.#reassess(this.#byTarget.get(id) ?? []);
    });
  }

  use(services: Service[]): void {
    const targets = targetsOf(services);
    this.#byTarget = new Map();
    this.#unfiltered = new Map();
    this.all = services.map((service) => {
      const pool: Pool = { service, members: [], revision: 0 };
      const enrol = (instance: Instance, listed: boolean): Member => {
        const target = targets.get(instance) as Target;
        const member = this.#assess(service, instance, target);
        this.#byTarget.set(target.id, [...(this.#byTarget.get(target.id) ?? []), { pool, member, target, listed }]);
        return member;
      };
      const members = service.instances.map((instance) => enrol(instance, true));
      const spare = service.fallback;
      const fallback = spare && (members.find(({ instance }) => instance === spare) ?? enrol(spare, false));
      this.#unfiltered.set(pool, { members, fallback });
      this.#show(pool);
      this.#options.changeLog?.review(pool);
      return pool;
    });
    this.#hosts = new Set([...targets.keys()].map(({ host }) => host));
    // Types come last, so that one overrides another service's alias of the same name.
    const aliases = this.all.flatMap((pool) => pool.service.aliases.map((alias) => [alias, pool] as const));
    this.#byName = new Map([...aliases, ...this.all.map((pool) => [pool.service.type, pool] as const)]);
    this.revision++;
  }

  named(name: string): Pool | undefined {
    return this.#byName.get(name);
  }

  /** The `hosts` that no service lists, even as its fallback. */
  unlisted(hosts: readonly string[]): string[] {
    return hosts.filter((host) => !this.#hosts.has(host));
  }

  /** The members of all pools. */
  get members(): Member[] {
    return this.all.flatMap(({ members }) => members);
  }

  get names(): string[] {
    return [...this.#byName.keys()];
  }

  /** The target of each listed instance, once, with a service that lists it. */
  listed(): { target: Target; service: Service }[] {
    return [...this.#byTarget.values()].flatMap((memberships) => {
      const first = memberships.find(({ listed }) => listed);
      return first ? { target: first.target, service: first.pool.service } : [];
    });
  }

  /**
   * The fallbacks to probe now, among those that are not also listed instances. One is probed in every round while its
   * service has no working instance. Otherwise it is probed hourly, since preferences can still lead visitors there.
   */
  dueFallbacks(): Target[] {
    const isDue = ({ pool, member }: Membership) =>
      !CANNOT_LAPSE.test(member.instance.host) &&
      (!pool.members.some(isUsable) || hasElapsed(HOUR_MS, member.verdict?.checkedAt, this.#options.clock.now()));
    return [...this.#byTarget.values()]
      .filter((memberships) => !memberships.some(({ listed }) => listed))
      .flatMap((memberships) => memberships.find(isDue)?.target ?? []);
  }

  /** Whether any instance of this service's frontend, working or not, has shown our markers within a day. */
  markersStillMatch({ service }: Pool): boolean {
    const now = this.#options.clock.now();
    const isRecognised = ({ status, vouched, verdict }: Member) =>
      status === 'up' || vouched || now - (verdict?.recognisedAt ?? 0) < DAY_MS;
    const check = service.frontend?.check;
    return [...this.#unfiltered]
      .filter(([pool]) => pool.service.frontend?.check === check)
      .some(([, everyone]) => withFallback(everyone).some(isRecognised));
  }

  hasLongFailed(pool: Pool): boolean {
    return hasFailedFor(LONG_OUTAGE_MS, pool, this.#options.clock.now());
  }

  /** Updates the members whose verdict or finding has expired. */
  reassess(): void {
    if (!this.#nextAgeing.isReached) return;
    this.#nextAgeing = new Deadline(this.#options.clock);
    for (const memberships of this.#byTarget.values()) this.#reassess(memberships);
  }

  pruneVerdicts(): void {
    this.verdicts.prune((id) => this.#byTarget.has(id));
  }

  #msUntilOverdue(verdict: Verdict, network: Network): number {
    // An instance that refuses us is checked less often on purpose, so its verdict lasts up to an hour longer.
    const pauseMs = verdict.status === 'up' ? 0 : Math.min((verdict.notBefore ?? 0) - verdict.checkedAt, HOUR_MS);
    const maxAgeMs = this.#options.maxAgeMs?.(network) ?? Number.POSITIVE_INFINITY;
    return maxAgeMs + Math.max(pauseMs, 0) - this.#ages.ageMs(verdict);
  }

  #assess(service: Service, instance: Instance, target: Target): Member {
    const { assumeUp = false, reaches, clock } = this.#options;
    const verdict = this.verdicts.get(target.id);
    const finding = this.#options.finding?.(service.type, instance.url);
    const leftMs = verdict ? this.#msUntilOverdue(verdict, instance.network) : Number.POSITIVE_INFINITY;
    if (leftMs >= 0) this.#nextAgeing.noLaterThan(leftMs);
    if (finding) this.#nextAgeing.noLaterThan(finding.staleAt - clock.now());
    return memberOf(service, instance, {
      verdict,
      overdue: leftMs < 0,
      finding,
      reachable: reaches(instance.network),
      assumeUp,
    });
  }

  #reassess(memberships: Membership[]): void {
    for (const { pool, member, target } of memberships) {
      const next = this.#assess(pool.service, member.instance, target);
      if (next.verdict === member.verdict && next.reason === member.reason) continue;
      const isFirstVerdict = !member.verdict;
      const reroutes = routingView(next) !== routingView(member);
      const before = member.status;
      Object.assign(member, next);
      if (reroutes) this.#show(pool);
      if (next.status !== before) this.#options.changeLog?.statusChanged(pool, member, before);
      else if (isFirstVerdict) this.#options.changeLog?.review(pool);
      this.revision++;
    }
  }

  #show(pool: Pool): void {
    const { members = [], fallback } = this.#unfiltered.get(pool) ?? {};
    // The shipped list hides instances behind Cloudflare, but not one that the gateway's host has added.
    const isShown = ({ instance, tags }: Member) =>
      !this.#options.withoutCloudflare || !tags.includes('cloudflare') || pool.service.added?.includes(instance.url);
    pool.members = this.#options.withoutCloudflare ? members.filter(isShown) : members;
    pool.fallback = fallback && isShown(fallback) ? fallback : undefined;
    pool.revision++;
  }
}
