// Reads the verdicts that another Nearside or a Farside publishes.
import { z } from 'zod';
import { parseAddress } from '../../catalog/address.js';
import type { Service } from '../../catalog/catalog.js';
import { printable } from '../../common/text.js';
import { HOUR_MS } from '../../common/time.js';
import { causeSchema, statusSchema } from '../state/status.js';
import type { ProbeResult, Verdict } from '../state/verdict.js';

/** What the other gateway says of an instance. */
export type Opinion = ProbeResult & Partial<Pick<Verdict, 'checkedAt'>>;
/** Looks up what the other gateway says of an instance. Undefined if it has not checked that one lately. */
export type Opinions = (service: Service, url: string) => Opinion | undefined;

const STALE_AFTER_MS = HOUR_MS;
/** A gateway checks an instance that has long been down only hourly, so such a verdict is believed for longer. */
const DOWN_STALE_AFTER_MS = 2 * HOUR_MS;

const rowSchema = z.object({
  url: z.string(),
  status: statusSchema,
  reason: z.string().catch(''),
  cause: causeSchema.optional(),
  vouched: z.boolean().catch(false),
  only_running: z.boolean().optional().catch(undefined),
  failed_at: z.array(z.iso.datetime()).max(100).optional().catch(undefined),
  tags: z.array(z.string()).catch([]),
  latency_ms: z.number().optional().catch(undefined),
  version: z.string().optional().catch(undefined),
  checked_at: z.iso.datetime().nullish().catch(null),
});
type Row = z.infer<typeof rowSchema>;

const nearsideSchema = z.object({
  checked_at: z.string().nullish(),
  uplink_in_doubt: z.boolean().catch(false),
  services: z.array(z.object({ type: z.string(), instances: z.array(rowSchema) })),
});
const farsideSchema = z.array(z.object({ type: z.string(), instances: z.array(z.string()).nullish() }));

/** Release 1.0 did not publish `cause`, so it is worked out from the wording of that release's reasons. */
const CAUSES_BY_REASON: [RegExp, Verdict['cause']][] = [
  [/^opted out/, 'opted-out'],
  [/^(?:parked domain|forwards elsewhere)/, 'foreign'],
  [/^answers, but not recognisably/, 'stranger'],
];

function normalised(written: string): string {
  const address = parseAddress(written);
  return typeof address === 'string' ? '' : address.url;
}

const forService = <Value>(byType: Map<string, Value>, { type, aliases }: Service): Value | undefined =>
  [type, ...aliases].map((name) => byType.get(name)).find(Boolean);

function opinionOf(row: Row, now: number): Opinion | undefined {
  if (row.checked_at === null || row.cause === 'overdue') return undefined;
  const checkedAt = row.checked_at === undefined ? now : Date.parse(row.checked_at);
  if (now - checkedAt > (row.status === 'up' ? STALE_AFTER_MS : DOWN_STALE_AFTER_MS)) return undefined;
  const cause = row.cause ?? CAUSES_BY_REASON.find(([reason]) => reason.test(row.reason))?.[1];
  return {
    status: row.status,
    reason: printable(row.reason || row.status),
    cause,
    vouched: row.vouched,
    onlyRunning: row.only_running,
    recognised: row.status === 'up' || row.vouched || cause === 'blocked',
    tags: row.tags.filter((tag) => /^[\w-]{1,24}$/.test(tag)).slice(0, 12),
    latencyMs: row.latency_ms,
    version: row.version && printable(row.version, 40),
    checkedAt,
    failedAt: row.failed_at?.map((time) => Date.parse(time)),
  };
}

function fromNearside(answer: z.infer<typeof nearsideSchema>, now: number): Opinions | string {
  if (answer.uplink_in_doubt) return 'its own connection may be down';
  if (now - Date.parse(answer.checked_at ?? '') > STALE_AFTER_MS) return 'its last round is over an hour old';
  const byType = new Map(
    answer.services.map(({ type, instances }) => [type, new Map(instances.map((row) => [normalised(row.url), row]))]),
  );
  return (service, url) => {
    const row = forService(byType, service)?.get(url);
    return row && opinionOf(row, now);
  };
}

/** Farside lists only working instances. It may never have heard of the others, so they are left for us to probe. */
function fromFarside(services: z.infer<typeof farsideSchema>): Opinions | string {
  if (!services.some(({ instances }) => instances?.length)) return 'it lists no instance at all';
  const byType = new Map(services.map(({ type, instances }) => [type, new Set(instances?.map(normalised))]));
  return (service, url) =>
    forService(byType, service)?.has(url) ? { status: 'up', reason: 'in use', tags: [] } : undefined;
}

/** Reads either format. Returns a string that says why the answer cannot be used, or undefined if it is in neither. */
export function readOpinions(json: unknown, now: number): Opinions | string | undefined {
  const nearside = nearsideSchema.safeParse(json).data;
  if (nearside) return fromNearside(nearside, now);
  const farside = farsideSchema.safeParse(json).data;
  return farside && fromFarside(farside);
}
