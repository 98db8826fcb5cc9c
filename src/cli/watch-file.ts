import { statSync, unwatchFile, watchFile } from 'node:fs';
import { pathsOf, readServiceList, type ServiceList } from '../catalog/service-list.js';
import type { Log } from '../common/reporting.js';
import { messageOf } from '../common/text.js';

/**
 * If a file is mounted by itself and then replaced on the host, a container keeps the old one, which has no links left.
 */
const isStaleMount = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.nlink === 0;

/** Calls `use` with the services whenever one of their files changes. Returns a function that stops watching. */
export function watchServices(first: ServiceList, use: (list: ServiceList) => void, log: Log): () => void {
  const paths = pathsOf(first);
  const names = paths.join(' and ');
  /** The id of the text in use. It is cleared by a broken edit, so that undoing the edit is logged as a reload too. */
  let inUse: string | undefined = first.textId;

  async function reload(isAskedFor: boolean): Promise<void> {
    const list = await readServiceList(first.location, first.extraPath);
    const stale = paths.filter(isStaleMount);
    for (const path of stale)
      log.warn(
        `${path} was replaced outside this container, and the new file cannot be seen from here. Mount its folder instead of the file, and restart.`,
      );
    if (list.textId !== inUse) {
      inUse = list.textId;
      use(list);
      log.info(`Reloaded ${names}.`);
    } else if (isAskedFor && stale.length === 0)
      log.info(`Nothing has changed in ${names}. In a container, an edit shows only if the file's folder is mounted.`);
  }

  let queue = Promise.resolve();
  function enqueue(isAskedFor: boolean): void {
    queue = queue
      .then(() => reload(isAskedFor))
      .catch((error) => {
        inUse = undefined;
        log.error(`${messageOf(error).replaceAll('\n', '; ')}. The previous list stays in use.`);
      });
  }
  const onChange = () => enqueue(false);
  const onSignal = () => enqueue(true);
  // We poll, because fs.watch misses editors that replace the file, swapped symlinks and some mounted folders.
  for (const path of paths) watchFile(path, { interval: 500, persistent: false }, onChange);
  process.on('SIGHUP', onSignal);
  // Look once now, for an edit made during start-up. That is skipped for a pipe, which can be read only once.
  if (paths.every((path) => statSync(path, { throwIfNoEntry: false })?.isFile())) onChange();
  return () => {
    for (const path of paths) unwatchFile(path, onChange);
    process.off('SIGHUP', onSignal);
  };
}
