import { unwatchFile, watchFile } from 'node:fs';
import { readServiceList, type ServiceList } from '../catalog/service-list.js';
import type { Log } from '../common/log.js';
import { messageOf } from '../common/text.js';

/** Hands `use` the services file whenever it changes or SIGHUP arrives. Returns a function that stops watching. */
export function watchServices({ location }: ServiceList, use: (list: ServiceList) => void, log: Log): () => void {
  const { path } = location;
  let reloading = Promise.resolve();
  function reload(): void {
    reloading = reloading
      .then(async () => {
        use(await readServiceList(location));
        log.info(`Reloaded ${path}.`);
      })
      .catch((error) => log.error(`${messageOf(error).replaceAll('\n', '; ')}. The running list stays.`));
  }
  // Polling follows editors that replace the file, swapped symlinks and bind mounts; fs.watch does not.
  watchFile(path, { interval: 500, persistent: false }, reload);
  process.on('SIGHUP', reload);
  return () => {
    unwatchFile(path, reload);
    process.off('SIGHUP', reload);
  };
}
