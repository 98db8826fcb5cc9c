import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, launch, spawnCommand } from '../support/gateway.js';
import { redlib } from '../support/pages.js';
import { need, needNamespaces } from '../support/programs.js';
import { saved, scratchFolder, serve } from '../support/servers.js';
import { prefixed } from '../support/services.js';

const spareThreads = createRequire(import.meta.url)('../../dist/cli/spare-threads.cjs');

function machineWith(files) {
  const root = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  return root;
}
const group = (folder, max, current) => ({
  [`sys/fs/cgroup/${folder}/pids.max`]: max,
  [`sys/fs/cgroup/${folder}/pids.current`]: current,
});
const status = (user, threads) => `Name:\tnode\nUid:\t${user}\t${user}\nThreads:\t${threads}`;
const ulimit = (most) => ({
  'proc/self/limits': `Max stack size  8388608  unlimited  bytes\nMax processes  ${most}  unlimited  processes`,
  'proc/self/status': status(1000, 7),
  'proc/1/status': status(0, 90),
  'proc/20/status': status(1000, 7),
  'proc/21/status': status(1000, 100),
});

test.each([
  ['a system other than Linux', {}, Number.POSITIVE_INFINITY],
  ['no limit', { ...ulimit('unlimited'), ...group('.', 'max', 7) }, Number.POSITIVE_INFINITY],
  ['a container', { 'proc/self/cgroup': '0::/', ...group('.', 256, 7) }, 249],
  ['a unit in a slice', { 'proc/self/cgroup': '0::/a/b', ...group('a', 300, 200), ...group('a/b', 4915, 7) }, 100],
  ['the older cgroups', { 'proc/self/cgroup': '5:pids:/docker/a\n4:cpu:/', ...group('pids', 64, 7) }, 57],
  ["a user's limit, less their other processes", ulimit(256), 149],
  ['both kinds', { ...ulimit(256), ...group('.', 100, 7) }, 93],
])('the spare threads are counted on %s', (_, files, spare) => expect(spareThreads(machineWith(files))).toBe(spare));

test('where 256 threads are allowed, the command starts about half of them', async (context) => {
  // The limit does not apply to root, and other users may be past it already. So the command gets a user of its own.
  const alone =
    process.getuid() === 0
      ? [need(context, 'setpriv'), '--ruid=54321', '--bounding-set=-sys_admin,-sys_resource']
      : needNamespaces(context, '--user');
  const before = [...alone, need(context, 'prlimit'), '--nproc=256'];
  // Loading another module first would start the threads before the command has chosen their number.
  const [program, ...words] = [...before, process.execPath, 'dist/cli/bin.cjs'];
  const env = { ...prefixed({ TEST: 1, PORT: 0, DATA_DIR: scratchFolder() }), PATH: process.env.PATH };
  const gateway = launch(program, words, { env });
  await eventually(() => expect(gateway.output).toContain('listening'));
  const threads = readdirSync(`/proc/${gateway.child.pid}/task`).length;
  expect(threads).toBeGreaterThan(100);
  expect(threads).toBeLessThan(160);
});

test.each(['', '0', 'many'])('a round ends with UV_THREADPOOL_SIZE="%s"', async (UV_THREADPOOL_SIZE) => {
  const { port } = await serve(redlib());
  const services = saved([{ type: 'redlib', instances: [`http://localhost:${port}`] }]);
  expect((await spawnCommand(['check', '--services', services], { env: { UV_THREADPOOL_SIZE } })).code).toBe(0);
});
