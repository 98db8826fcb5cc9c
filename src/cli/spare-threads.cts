// Finds how many more threads Linux lets this process start. Reads are synchronous, to avoid starting the thread pool.
import fs = require('node:fs');
import path = require('node:path');

function textOf(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** `max`, `unlimited` and a missing file all mean no limit. */
const limitIn = (text = ''): number => (/^\d/.test(text) ? Number.parseInt(text, 10) : Number.POSITIVE_INFINITY);

/** The spare threads under Docker's `pids_limit` or systemd's `TasksMax`, which may be set on any cgroup above ours. */
function spareIn(mount: string, group: string): number {
  const read = (name: string) => textOf(path.join(mount, group, name));
  const spare = limitIn(read('pids.max')) - Number(read('pids.current'));
  const parent = path.dirname(group);
  return parent === group ? spare : Math.min(spare, spareIn(mount, parent));
}

function spareInCgroups(root: string): number {
  const groups = textOf(`${root}/proc/self/cgroup`);
  const unified = /^0::(\/.*)$/m.exec(groups)?.[1] ?? '/';
  const legacy = /^\d+:pids:(\/.*)$/m.exec(groups)?.[1] ?? '/';
  return Math.min(spareIn(`${root}/sys/fs/cgroup`, unified), spareIn(`${root}/sys/fs/cgroup/pids`, legacy));
}

const figureIn = (status: string, name: string): number =>
  Number(new RegExp(`^${name}:\\s+(\\d+)`, 'm').exec(status)?.[1]);

/** The spare threads under `ulimit -u`, which counts the threads of all of the user's processes. */
function spareForUser(root: string): number {
  const limit = limitIn(/^Max processes +(\S+)/m.exec(textOf(`${root}/proc/self/limits`))?.[1]);
  if (limit === Number.POSITIVE_INFINITY) return limit;
  const user = figureIn(textOf(`${root}/proc/self/status`), 'Uid');
  return fs
    .readdirSync(`${root}/proc`)
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => textOf(`${root}/proc/${pid}/status`))
    .filter((status) => figureIn(status, 'Uid') === user)
    .reduce((spare, status) => spare - figureIn(status, 'Threads'), limit);
}

/** `root` is the folder that holds `/proc` and `/sys`. Where they are missing, the result is infinity. */
function spareThreads(root = ''): number {
  return Math.min(spareInCgroups(root), spareForUser(root));
}

export = spareThreads;
