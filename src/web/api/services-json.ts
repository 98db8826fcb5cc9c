import { setImmediate } from 'node:timers/promises';
import type { RoundSummary } from '../../health/rounds/checker.js';
import { uptime } from '../../health/state/history.js';
import type { Member } from '../../health/state/member.js';
import type { Pool } from '../../health/state/pool.js';
import { type Results, shownResults } from '../../health/state/result.js';

const isoTime = (ms: number | undefined): string | null => (ms === undefined ? null : new Date(ms).toISOString());

const resultsJson = (results: Results | undefined): object[] =>
  shownResults(results).map(([name, { status, reason, path, httpStatus, markers, at, retryAt }]) => ({
    name,
    status,
    reason,
    path,
    http_status: httpStatus ?? null,
    markers: markers ?? {},
    checked_at: isoTime(at),
    retry_at: retryAt && isoTime(retryAt),
  }));

const instanceJson = ({
  instance,
  status,
  reason,
  cause,
  vouched,
  onlyRunning,
  weight,
  weightReason,
  tags,
  verdict,
}: Member): object => ({
  url: instance.url,
  status,
  reason,
  cause: cause ?? null,
  vouched,
  only_running: onlyRunning ?? false,
  weight,
  weight_reason: weightReason ?? null,
  failed_at: verdict?.failedAt?.map(isoTime) ?? [],
  tags,
  network: instance.network,
  version: verdict?.version ?? null,
  latency_ms: verdict?.latencyMs ?? null,
  uptime: uptime(verdict?.history, Date.now()) ?? null,
  checked_at: isoTime(verdict?.checkedAt),
  results: resultsJson(verdict?.results),
});

/** How many instances are serialised at a time, before waiting redirects get a turn. */
const BATCH = 100;

async function serviceText({ service, members }: Pool): Promise<string> {
  const batches: string[] = [];
  for (let start = 0; start < members.length; start += BATCH) {
    const batch = members.slice(start, start + BATCH);
    batches.push(batch.map((member) => JSON.stringify(instanceJson(member))).join());
    await setImmediate();
  }
  const site = service.frontend?.site.name ?? null;
  return `{"type":${JSON.stringify(service.type)},"site":${JSON.stringify(site)},"instances":[${batches}]}`;
}

/** The body of `/api/v1/services`, which `check --format json` also prints. */
export async function servicesText(
  pools: Pool[],
  round: Omit<RoundSummary, 'durationMs'> | undefined,
): Promise<string> {
  const services: string[] = [];
  for (const pool of pools) services.push(await serviceText(pool));
  const checkedAt = JSON.stringify(isoTime(round?.finishedAt));
  return `{"checked_at":${checkedAt},"uplink_in_doubt":${round?.uplinkInDoubt ?? false},"services":[${services}]}`;
}
