import { type Address, parseAddress } from '../../catalog/address.js';
import { buildCatalog, type Service, serviceNamed } from '../../catalog/catalog.js';
import type { ServiceList } from '../../catalog/service-list.js';
import { nearest } from '../../common/nearest.js';
import { NETWORK_TITLES } from '../../common/networks.js';
import { UserError } from '../../common/reporting.js';
import { counted, printable, quoted, withoutSecrets } from '../../common/text.js';
import type { Target } from '../../health/probe/target.js';
import { type Transcript, transcribe } from '../../health/probe/transcript.js';
import { isUsable } from '../../health/state/verdict.js';
import { frontends } from '../../links/sites.js';
import { frontendNamed } from '../../links/translate.js';
import { type Advice, adviceOn } from '../explain/advice.js';
import { exchangeLines } from '../explain/exchange-lines.js';
import { prepareFolder, saveExchanges } from '../explain/save.js';
import type { Settings } from '../settings.js';
import { assembleOnce } from '../wiring.js';

interface Options {
  services?: string;
  save?: string;
}

const PROXY_SETTINGS: Record<string, string> = { tor: 'NEARSIDE_TOR_PROXY', i2p: 'NEARSIDE_I2P_PROXY' };

/** The service to check the address as. A frontend that the services file lacks is checked with our own markers. */
function serviceFor(services: Service[], typed: string): Service {
  const name = typed.toLowerCase();
  const [listed, frontend] = [serviceNamed(services, name), frontendNamed(name)];
  const isSuccessor = listed && ![listed.type, ...listed.aliases].includes(name);
  if (listed && (!isSuccessor || frontend?.samePaths)) return listed;
  if (frontend) return { type: name, aliases: [], exclude: [], instances: [], frontend };
  const meant = nearest(name, [...services.map(({ type }) => type), ...frontends.map((frontend) => frontend.name)]);
  const hint = meant ? `Did you mean ${meant}?` : 'Give a name such as redlib or invidious, and then the address.';
  throw new UserError(
    `${quoted(typed)} is neither a frontend that Nearside knows nor a service in your files. ${hint}`,
  );
}

/**
 * The service with just this address. A listed instance is used as listed, to keep its API and its private-address
 * guard.
 */
function withOnly(service: Service, address: Address): Service {
  const listed = service.instances.find(({ url, api }) => url === address.url && (address.api ?? api) === api);
  return { ...service, instances: [listed ?? { ...address, trusted: true }], fallback: undefined };
}

function adviceLines(advice: Advice[], type: string, { extraServices }: Settings): string[] {
  const lines = advice.flatMap(({ text, entry }) => [
    `- ${text}`,
    ...(entry ? [`      ${JSON.stringify([{ type, ...entry }])}`] : []),
  ]);
  if (!advice.some(({ entry }) => entry)) return lines;
  const where = extraServices
    ? `Put such an entry in ${extraServices}, and run this command again. A running gateway reloads the file by itself.`
    : 'Put such an entry in a file of your own, name it in NEARSIDE_EXTRA_SERVICES, and run this command again.';
  const quoting = `In place of TEXT, write each quotation mark as \\", as in "id=\\"brand\\"".`;
  return [...lines, '', where, ...(lines.join().includes('"TEXT"') ? [quoting] : [])];
}

function reportOn(transcript: Transcript, target: Target, type: string, settings: Settings): string {
  const { status, reason, tags, version } = transcript.verdict;
  const lines = [
    ...transcript.exchanges.flatMap((exchange) => exchangeLines(exchange, target)),
    '',
    `Verdict: ${status} (${reason})`,
    ...(tags.length > 0 ? [`Tags: ${tags.join(', ')}`] : []),
    ...(version ? [`Version: ${version}`] : []),
    '',
    'What to do next',
    ...adviceLines(adviceOn(transcript, target), type, settings),
  ];
  return lines.map((line) => printable(line, 2000)).join('\n');
}

export async function explain(settings: Settings, name: string, written: string, options: Options): Promise<void> {
  if (settings.test)
    throw new UserError('NEARSIDE_TEST is set, so no instance may be contacted. Unset it to explain one.');
  const address = parseAddress(written);
  if (typeof address === 'string')
    throw new UserError(
      `${quoted(withoutSecrets(written))} ${address}. Give an instance's address, such as https://redlib.example.org`,
    );

  const choose = ({ entries }: ServiceList) => [withOnly(serviceFor(buildCatalog(entries), name), address)];
  const { client, pools, clock } = await assembleOnce(settings, options.services, choose);
  const [{ target, service }] = pools.listed() as [ReturnType<typeof pools.listed>[number]];
  const { network } = target.instance;
  if (!client.reaches(network)) {
    const remedy = PROXY_SETTINGS[network]
      ? `Set ${PROXY_SETTINGS[network]} to reach it.`
      : 'Nearside cannot check such instances.';
    throw new UserError(`${address.url} is on ${NETWORK_TITLES[network]}. ${remedy}`);
  }
  if (options.save) await prepareFolder(options.save);

  const heading = `Checking ${address.url} as ${target.frontend?.title ?? service.type}\n`;
  console.log(heading);
  const transcript = await transcribe(client, clock, target);
  await client.close();
  const report = reportOn(transcript, target, service.type, settings);
  console.log(report);
  if (!isUsable(transcript.verdict)) process.exitCode = 1;
  if (!options.save) return;
  const count = await saveExchanges(options.save, transcript.exchanges, `${heading}\n${report}\n`);
  console.log(
    `\nSaved ${counted(count, 'file')} in ${printable(options.save)}. Read them before you share them: a page can show your IP address.`,
  );
}
