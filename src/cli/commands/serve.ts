import { type AddressInfo, isIPv6 } from 'node:net';
import { pathsOf } from '../../catalog/service-list.js';
import type { Clock } from '../../common/clock.js';
import { VERSION } from '../../common/package.js';
import type { Log } from '../../common/reporting.js';
import { counted } from '../../common/text.js';
import type { Gateway } from '../../web/gateway.js';
import { drain, listen } from '../../web/http/server.js';
import { createLog } from '../logger.js';
import type { Settings } from '../settings.js';
import { stateFolder } from '../state-folder.js';
import { watchServices } from '../watch-file.js';
import { assemble, readServices } from '../wiring.js';

function urlOf({ address, port }: AddressInfo): string {
  if (['0.0.0.0', '::'].includes(address)) return `http://localhost:${port}`;
  return `http://${isIPv6(address) ? `[${address}]` : address}:${port}`;
}

async function announce({ pools, log }: Gateway, settings: Settings, files: string, url: string): Promise<void> {
  const example = pools.named('invidious') ? 'https://youtu.be/jNQXAC9IVRw' : pools.all[0]?.service.type;
  log.info(`Nearside ${VERSION} is listening on ${url}`, { url });
  log.info(`Try ${url}/${example}`);
  log.info(`${counted(pools.all.length, 'service')} and ${counted(pools.members.length, 'instance')} from ${files}`);
  if (settings.test) log.info('Test mode: every instance counts as up, and nothing is contacted.');
  else log.info(`State is kept in ${settings.redis ? 'Redis' : await stateFolder(settings)}`);
}

/** Starts a gateway. Resolves to its port and a function that stops it. */
export async function start(
  settings: Settings,
  log: Log,
  clock?: Clock,
): Promise<{ port: number; stop(): Promise<void> }> {
  for (const warning of settings.warnings) log.warn(warning);
  const list = await readServices(settings);
  const { gateway, useList, startJobs, stop } = await assemble(settings, list, log, clock);
  const server = await listen(gateway, settings.host, settings.port).catch(async (error) => {
    await stop();
    throw error;
  });
  const address = server.address() as AddressInfo;
  const stopWatching = watchServices(list, useList, log);
  await announce(gateway, settings, pathsOf(list).join(' and '), urlOf(address));
  startJobs();
  return {
    port: address.port,
    async stop() {
      log.info('Stopping.');
      stopWatching();
      await drain(server);
      await stop();
    },
  };
}

export async function serve(settings: Settings): Promise<never> {
  // These are not `once` listeners, because under npm one Ctrl-C arrives twice, and the second would kill us early.
  const stopSignal = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  const { stop } = await start(settings, createLog(settings.logLevel));
  await stopSignal;
  await stop();
  // DNS look-ups cannot be cancelled, and would otherwise keep the process alive.
  process.exit(0);
}
