import { buildCatalog, type Service, serviceNamed } from '../../catalog/catalog.js';
import type { ServiceList } from '../../catalog/service-list.js';
import { nearest } from '../../common/nearest.js';
import { NETWORKS } from '../../common/networks.js';
import { UserError } from '../../common/reporting.js';
import { quoted } from '../../common/text.js';
import { runRound } from '../../health/rounds/round.js';
import type { Pool } from '../../health/state/pool.js';
import { STATUSES } from '../../health/state/status.js';
import { isUsable } from '../../health/state/verdict.js';
import { warningsFor } from '../../health/state/warnings.js';
import { servicesText } from '../../web/api/services-json.js';
import { markdownTable, plainTable, printProblems } from '../output.js';
import type { Settings } from '../settings.js';
import { assembleOnce } from '../wiring.js';

interface Options {
  services?: string;
  format: 'table' | 'json' | 'markdown';
}

function select(services: Service[], names: string[]): Service[] {
  const types = services.map(({ type }) => type);
  const chosen = names.map((typed) => {
    const service = serviceNamed(services, typed);
    if (service) return service;
    const meant = nearest(typed.toLowerCase(), types);
    throw new UserError(`The services file has no ${quoted(typed)}.${meant ? ` Did you mean ${meant}?` : ''}`);
  });
  return names.length > 0 ? [...new Set(chosen)] : services;
}

/** On a terminal this rewrites one line. Elsewhere it prints a line for each tenth of the work. */
function showProgress(done: number, total: number): void {
  const line = `Checked ${done} of ${total}`;
  if (process.stderr.isTTY) process.stderr.write(`\r${line}${done === total ? '\n' : ''}`);
  else if (done === total || done % Math.ceil(total / 10) === 0) console.error(line);
}

function rowsOf(pools: Pool[]): string[][] {
  const rows = pools.flatMap(({ service, members }) =>
    members
      .toSorted((a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status))
      .map(({ instance, status, reason, verdict }) => {
        const latency = verdict?.latencyMs === undefined ? '' : `${verdict.latencyMs} ms`;
        return [service.type, instance.url, status, latency, verdict?.version ?? '', reason];
      }),
  );
  return [['Service', 'Instance', 'Status', 'Latency', 'Version', 'Reason'], ...rows];
}

async function reportOn(pools: Pool[], format: Options['format']): Promise<string> {
  if (format === 'table') return plainTable(rowsOf(pools));
  if (format === 'markdown') return markdownTable(rowsOf(pools));
  const text = await servicesText(pools, { finishedAt: Date.now(), uplinkInDoubt: false });
  return JSON.stringify(JSON.parse(text), null, 2);
}

export async function check(settings: Settings, names: string[], options: Options): Promise<void> {
  const choose = ({ entries }: ServiceList) => select(buildCatalog(entries), names);
  const { client, pools, clock } = await assembleOnce(settings, options.services, choose);

  const targets = settings.test ? [] : pools.listed().map(({ target }) => target);
  const total = targets.filter(({ instance }) => client.reaches(instance.network)).length;
  let done = 0;
  const onProbed = () => showProgress(++done, total);
  const round = {
    client,
    clock,
    verdicts: pools.verdicts,
    mayGoOn: () => true,
    trustUplink: true,
    onProbed,
  };
  await Promise.all(NETWORKS.map((network) => runRound(network, targets, round)));
  await client.close();

  console.log(await reportOn(pools.all, options.format));
  const stranded = pools.all.filter(({ members }) => !members.some(isUsable)).map(({ service }) => service.type);
  if (stranded.length > 0) {
    console.error(`No working instance of: ${stranded.join(', ')}`);
    process.exitCode = 1;
  }
  // A gateway warns of an outage after a day. This command has no history, so it warns at once.
  printProblems(warningsFor(pools.all, 0, Date.now()).map(({ text }) => text));
}
