import { unwatchFile, watchFile } from 'node:fs';
import { pathsOf, readServiceList, type ServiceList } from '../catalog/service-list.js';
import type { Log } from '../common/log.js';
import { messageOf } from '../common/text.js';

/** Hands `use` the services whenever one of their files changes or SIGHUP arrives. Returns a function that stops watching. */
export function watchServices(first: ServiceList, use: (list: ServiceList) => void, log: Log): () => void {
  const paths = pathsOf(first);
  let reloading = Promise.resolve();
  function reload(): void {
    reloading = reloading
      .then(async () => {
        use(await readServiceList(first.location, first.extraPath));
        log.info(`Reloaded ${paths.join(' and ')}.`);
      })
      .catch((error) => log.error(`${messageOf(error).replaceAll('\n', '; ')}. The running list stays.`));
  }
  // Polling follows editors that replace the file, swapped symlinks and bind mounts; fs.watch does not.
  for (const path of paths) watchFile(path, { interval: 500, persistent: false }, reload);
  process.on('SIGHUP', reload);
  return () => {
    for (const path of paths) unwatchFile(path, reload);
    process.off('SIGHUP', reload);
  };
}
