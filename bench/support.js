import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { prefixed } from '../test/support/services.js';

const OFFLINE = new URL('../test/support/offline.js', import.meta.url).href;
/** Gateways run with the same heap limit as under the systemd unit and in the image. */
const [HEAP_LIMIT] = readFileSync('deploy/nearside.service', 'utf8').match(/--max-old-space-size=\d+/);
const folder = mkdtempSync(join(tmpdir(), 'nearside-bench-'));
const children = new Set();
let nextPort = 21_000;

process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});
process.on('SIGINT', () => process.exit(1));

export const takePort = () => nextPort++;
export const isInstalled = (program) => spawnSync(program, ['-v']).error === undefined;
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function begin(...programs) {
  for (const program of programs.filter((name) => !isInstalled(name))) {
    console.error(`This benchmark needs ${program}.`);
    process.exit(1);
  }
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
  console.log(`Gateways that are started run with the shipped heap limit, ${HEAP_LIMIT}\n`);
}

export const scratchPath = (name) => join(folder, name);

export function scratchFile(name, content) {
  const path = scratchPath(name);
  writeFileSync(path, content);
  return path;
}

/** Starts a program, on one core if `core` is given. */
export function launch(command, { core, env } = {}) {
  const [program, ...args] = [...(core === undefined ? [] : ['taskset', '-c', core]), ...command].map(String);
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'inherit'] });
  children.add(child);
  child.output = '';
  child.stdout.on('data', (text) => {
    child.output += text;
  });
  return child;
}

export async function until(holds, timeoutMs = 20_000) {
  for (const deadline = Date.now() + timeoutMs; !(await holds().catch(() => false)); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${holds}`);
  }
}

export const answering = (port) => until(() => fetch(`http://127.0.0.1:${port}/healthz`, { redirect: 'manual' }));

/** Starts the built gateway, with a limiter that counts every request and refuses none. */
export async function startGateway(services, settings = {}, core = undefined) {
  const port = takePort();
  const file = services && scratchFile(`${port}.json`, JSON.stringify(services));
  const all = {
    PORT: port,
    SERVICES_JSON: file,
    DATA_DIR: scratchPath(`${port}`),
    RATE_LIMIT: '1000000000/60s',
    ...settings,
  };
  // `--import` starts the thread pool before the command can size it, so the size is set here.
  const child = launch([process.execPath, '--import', OFFLINE, 'dist/cli/bin.cjs'], {
    core,
    env: { ...prefixed(all), UV_THREADPOOL_SIZE: 512, NODE_OPTIONS: HEAP_LIMIT },
  });
  await answering(port);
  const megabytes = (field) =>
    Math.round((readFileSync(`/proc/${child.pid}/status`, 'utf8').match(`${field}:\\s+(\\d+)`)[1] * 1024) / 1e6);
  return {
    port,
    child,
    residentMb: () => megabytes('VmRSS'),
    peakMb: () => megabytes('VmHWM'),
    async firstRound() {
      await until(async () => /"Checked .*\n/.test(child.output), 900_000);
      return JSON.parse(child.output.match(/.*"Checked .*/)[0]);
    },
  };
}

export const A_FIFTH_HANGING = ['healthy', 'healthy', 'healthy', 'healthy', 'hanging'];

/** Starts local Redlib stand-ins, each on its own loopback address. They take their behaviours from `kinds` in turn. */
export async function startFleet(count, kinds, core = undefined) {
  const child = launch([process.execPath, 'bench/fleet.js', takePort(), count, ...kinds], { core });
  await until(async () => child.output.endsWith('\n'));
  return { child, service: { type: 'redlib', instances: JSON.parse(child.output) } };
}

/** Puts a URL under load from the second core, over 64 connections. */
export async function wrk(url, seconds, { args = [] } = {}) {
  const child = launch(['wrk', '-t1', '-c64', `-d${seconds}s`, '--latency', '--timeout', '30s', url, ...args], {
    core: 1,
  });
  await once(child, 'close');
  if (/Non-2xx|Socket errors/.test(child.output)) throw new Error(`Unexpected answers:\n${child.output}`);
  const [, p99, unit] = child.output.match(/99%\s+([\d.]+)(us|ms|s)/);
  return {
    requests: Number(child.output.match(/(\d+) requests in/)[1]),
    rate: Number(child.output.match(/Requests\/sec:\s+([\d.]+)/)[1]),
    p99Ms: p99 * { us: 0.001, ms: 1, s: 1000 }[unit],
  };
}

/** Prints a figure beside its pass mark, and fails the run if it misses. Set marks wide enough to allow for noise. */
export function report(name, figure, { atLeast = Number.NEGATIVE_INFINITY, atMost = Number.POSITIVE_INFINITY }) {
  const met = figure >= atLeast && figure <= atMost;
  const target = Number.isFinite(atLeast) ? `at least ${atLeast}` : `at most ${atMost}`;
  console.log(`${met ? 'ok    ' : 'MISSED'} ${name}: ${Number(figure.toFixed(2))} (${target})`);
  if (!met) process.exitCode = 1;
}
