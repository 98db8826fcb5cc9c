import type { Instance, Service } from '../../catalog/catalog.js';
import type { Finding } from '../../catalog/registries.js';
import { NETWORK_TITLES } from '../../common/networks.js';
import { DAY_MS, readableTime } from '../../common/time.js';
import { type Health, isUsable, type Verdict } from './verdict.js';
import { type Weight, weigh } from './weight.js';

/** An instance in a pool, with the status and weight that follow from its verdict and any registry's finding. */
export interface Member extends Health, Weight {
  instance: Instance;
  vouched: boolean;
  tags: readonly string[];
  verdict?: Verdict;
}

interface Inputs {
  verdict?: Verdict;
  /** The verdict should have been renewed several rounds ago. */
  overdue: boolean;
  finding?: Finding;
  /** Whether this gateway can reach the instance's network. Tor and I2P need a proxy. */
  reachable: boolean;
  assumeUp: boolean;
}

/** A pool's members and its fallback, which may be one of them. */
export const withFallback = ({ members, fallback }: { members: Member[]; fallback?: Member }): Member[] =>
  fallback && !members.includes(fallback) ? [...members, fallback] : members;

/** Whether no visitor may ever be sent there, because the domain has changed hands or its operator opted out. */
export const isOffLimits = ({ cause }: Health): boolean => cause === 'foreign' || cause === 'opted-out';

const RECENTLY_MS = 7 * DAY_MS;

/** Whether the instance was recognised within the last week, and now shows a page that we do not recognise. */
export const mayHaveNewLook = ({ status, cause, verdict }: Member): boolean =>
  status === 'unverified' &&
  cause === 'stranger' &&
  verdict?.lastRecognisedAt !== undefined &&
  verdict.checkedAt - verdict.lastRecognisedAt < RECENTLY_MS;

/** Adds a sign of life from behind a bot wall. Only a sign that it `reaches` the original site earns full weight. */
export function vouchedFor<Walled extends Health>(walled: Walled, sign: string, reaches: boolean): Walled {
  const wasReaching = walled.vouched && !walled.onlyRunning;
  return { ...walled, reason: `${walled.reason}; ${sign}`, vouched: true, onlyRunning: !reaches && !wasReaching };
}

/** Applies a registry's finding, which counts only where our own probe could not see the content. */
function withFinding(health: Health, { frontend }: Service, finding: Finding | undefined): Health {
  const { status, reason } = health;
  const unseen = status === 'guarded' || (status === 'up' && frontend?.check.neverSearch);
  if (!finding || !unseen) return health;
  const foundIt = (state: string) => `${finding.by} found it ${state} at ${readableTime(finding.at)}`;
  if (!finding.works) return { status: 'down', reason: foundIt('failing') };
  const found = foundIt(finding.onlyRunning ? 'running' : 'working');
  return status === 'up' ? { status, reason: `${reason}; ${found}` } : vouchedFor(health, found, !finding.onlyRunning);
}

function healthOf(service: Service, { network }: Instance, inputs: Inputs): Health {
  const { verdict, overdue, reachable } = inputs;
  if (inputs.assumeUp) return { status: 'up', reason: 'test mode: not checked' };
  // An old verdict is dropped only if it can never be renewed. Otherwise a gap in checks would revive dead instances.
  const lapsed = overdue && verdict && !reachable && !isOffLimits(verdict) && verdict.cause !== 'stranger';
  if (!verdict || lapsed) {
    const unreachable = `not checked: this gateway cannot reach ${NETWORK_TITLES[network]}`;
    return { status: 'unverified', reason: reachable ? 'not checked yet' : unreachable };
  }
  if (overdue && isUsable(verdict)) {
    const reason = `not checked since ${readableTime(verdict.checkedAt)}, when it was ${verdict.status}`;
    return { status: 'unverified', reason, cause: 'overdue' };
  }
  const reason = verdict.by ? `${verdict.reason} (according to ${verdict.by})` : verdict.reason;
  return withFinding({ ...verdict, reason }, service, inputs.finding);
}

export function memberOf(service: Service, instance: Instance, inputs: Inputs): Member {
  const { status, reason, cause, vouched = false, onlyRunning = false } = healthOf(service, instance, inputs);
  const verdict = inputs.assumeUp ? undefined : inputs.verdict;
  const network = instance.network === 'clearnet' ? [] : [instance.network];
  const tags = [...new Set([...network, ...instance.tags, ...(verdict?.tags ?? [])])];
  // Failures are aged up to the last check and not to now, so replicas agree on the weight whatever their clocks say.
  const { weight, weightReason } = weigh(verdict?.failedAt?.map((at) => verdict.checkedAt - at) ?? [], onlyRunning);
  return { instance, status, reason, cause, vouched, onlyRunning, weight, weightReason, tags, verdict };
}
