// Works out an instance's status from its pages and their gates, before extras are considered. These functions are
// pure.
import type { Result } from '../state/result.js';
import { type Health, isUsable } from '../state/verdict.js';
import { PARKED } from './bad-signs.js';
import { type Evidence, gateOf, isGateShut, isOvertaken } from './evidence.js';
import type { Trial } from './trials.js';

/** How one kind of page is doing. */
interface KindHealth extends Health {
  name: string;
  latencyMs?: number;
  overtaken: boolean;
  /** The latest answer for this kind had a Retry-After. */
  toldToWait: boolean;
}

export interface PagesVerdict extends Health {
  latencyMs?: number;
  /** The kinds of page that fail while the instance as a whole does not. */
  failing: { name: string; reason: string }[];
  /** Whether extras may be asked for: some kind of page is up or guarded, and has not told us to wait. */
  allowsExtras: boolean;
}

const NOT_ASKED = { status: 'unverified', reason: 'not checked yet' } as const;

const healthIn = ({ status, reason, cause, latencyMs }: Result) => ({ status, reason, cause, latencyMs });

function shellWithApi(shell: Result, api: Result): Health {
  if (api.status === 'up' && shell.status === 'up') return healthIn(api);
  if (api.status === 'up') return { ...healthIn(shell), vouched: true, reason: `${shell.reason}; its API works` };
  if (shell.status === 'guarded' && api.status !== 'down') return healthIn(shell);
  // Visitors go to the shell's domain, so it must not be treated as sold just because the API's domain was.
  const cause = api.cause === 'foreign' || api.cause === 'stranger' ? undefined : api.cause;
  return { status: api.status, reason: `API: ${api.reason}`, cause };
}

function healthOf(page: Trial, evidence: Evidence): KindHealth[] {
  const { target, results, now } = evidence;
  const [own, gate] = [results[page.name], gateOf(page, evidence)];
  const about = { name: page.name, overtaken: false, toldToWait: Boolean(own?.retryAt ?? gate?.retryAt) };
  if (gate && (!own || isGateShut(page, evidence)))
    return [{ ...about, ...healthIn(gate), toldToWait: Boolean(gate.retryAt) }];
  if (!own) return [];
  if (gate && target.shell) return [{ ...about, ...shellWithApi(gate, own), latencyMs: gate.latencyMs }];
  // Between costly requests, the last result holds for as long as the cheap page still answers.
  if (gate?.status === 'up' && own.status === 'up' && own.at < now) return [{ ...about, ...healthIn(gate) }];
  return [{ ...about, ...healthIn(own), overtaken: isOvertaken(page, evidence) }];
}

/** The first of these tests that some kind of page meets chooses the kind whose status becomes the instance's. */
const DECIDING_ORDER: ((kind: KindHealth) => boolean)[] = [
  // If one page is parked, the whole domain is, even if a cache still serves other pages.
  ({ reason, overtaken }) => reason === PARKED && !overtaken,
  ({ status, overtaken }) => status === 'up' && !overtaken,
  ({ status, overtaken }) => status === 'guarded' && !overtaken,
  ({ cause, overtaken }) => cause === 'foreign' && !overtaken,
  // A definite error gives a more useful reason than an unrecognised page or no answer does.
  ({ status, cause, overtaken }) => status === 'down' && !overtaken && cause !== 'stranger' && cause !== 'silent',
  ({ status, overtaken }) => status === 'down' && !overtaken,
  ({ status }) => status === 'down',
  ({ cause, overtaken }) => cause !== 'stranger' && !overtaken,
  ({ overtaken }) => !overtaken,
  () => true,
];

export function pagesVerdict(evidence: Evidence): PagesVerdict {
  const kinds = evidence.trials.filter(({ role }) => role === 'page').flatMap((page) => healthOf(page, evidence));
  const [deciding] = DECIDING_ORDER.flatMap((fits) => kinds.find(fits) ?? []);
  if (!deciding) return { ...NOT_ASKED, failing: [], allowsExtras: false };
  const { status, reason, cause, vouched, latencyMs } = deciding;
  const failing = status === 'down' ? [] : kinds.filter((kind) => kind.status === 'down');
  const allowsExtras =
    isUsable(deciding) && kinds.some((kind) => isUsable(kind) && !kind.overtaken && !kind.toldToWait);
  return { status, reason, cause, vouched, latencyMs, failing, allowsExtras };
}
