import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { resolve } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { saved, scratchFolder } from './servers.js';

export const EVERY_SECOND = '* * * * * *';
const BIN = resolve('dist/cli/bin.cjs');
const OFFLINE = new URL('offline.js', import.meta.url).href;

export const eventually = (assertion, timeout = 30_000) => vi.waitFor(assertion, { timeout, interval: 50 });

/** Starts a program that is killed when the test ends. */
export function launch(command, args, options = {}) {
  const child = spawn(command, args.map(String), options);
  const running = { child, stdout: '', stderr: '', output: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      running[name] += text;
      running.output += text;
    });
  }
  running.ended = once(child, 'close').then(([code]) => code);
  running.stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return running.ended;
  };
  onTestFinished(() => running.stop('SIGKILL'));
  return running;
}

/** Settings go without their prefix; `env` is passed as it is. */
function nearside(args, { env, cwd = scratchFolder(), bin = BIN, ...settings } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(NEAR|FAR)SIDE_/.test(name));
  const named = Object.entries({ DATA_DIR: cwd, ...settings }).map(([name, value]) => [`NEARSIDE_${name}`, value]);
  return launch(process.execPath, ['--import', OFFLINE, bin, ...args], {
    cwd,
    env: { ...Object.fromEntries([...inherited, ...named]), ...env },
  });
}

export async function run(args, settings) {
  const running = nearside(args, settings);
  const code = await running.ended;
  return { code, stdout: running.stdout, stderr: running.stderr };
}

/** Sends `path` byte for byte and follows nothing. */
export function request(port, path, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    http
      .request({ host: '127.0.0.1', port, path, ...options }, async (response) => {
        const bytes = Buffer.concat(await response.toArray());
        const { statusCode: status, headers } = response;
        resolve({ status, headers, location: headers.location, bytes, text: bytes.toString() });
      })
      .on('error', reject)
      .end(body);
  });
}

/** Runs the built gateway, as an operator would. */
export async function startGateway(services, settings = {}) {
  const file = services && (typeof services === 'string' ? services : saved(services));
  const running = nearside([], { PORT: 0, RATE_LIMIT: 'off', SERVICES_JSON: file, ...settings });
  await eventually(() => expect(running.output).toMatch(/listening on/));
  const port = Number(/listening on http:\/\/[^ ]+?:(\d+)/.exec(running.output)[1]);
  const get = (path, options) => request(port, path, options);
  const json = async (path, options) => JSON.parse((await get(path, options)).text);
  const instances = async () => (await json('/api/v1/services')).services.flatMap((service) => service.instances);

  return Object.assign(running, {
    port,
    url: `http://127.0.0.1:${port}`,
    file,
    get,
    json,
    instances,
    statuses: async () => (await instances()).map(({ status }) => status),
    checked: () => eventually(async () => expect((await json('/api/v1/services')).checked_at).toBeTypeOf('string')),
    /** Waits for a round that began after this call. */
    async nextRound() {
      for (let round = 0; round < 2; round++) {
        const { checked_at } = await json('/api/v1/services');
        await eventually(async () => expect((await json('/api/v1/services')).checked_at).not.toBe(checked_at));
      }
    },
    /** The origins that many visitors are sent to. */
    async landings(path, options) {
      const origins = new Set();
      for (let visitor = 0; visitor < 60; visitor++)
        origins.add(URL.parse((await get(path, options)).location)?.origin);
      return [...origins].sort();
    },
  });
}

export const urlsOf = (...sites) => sites.map(({ url }) => url).sort();

/** A service on local servers. */
export const listed = (type, sites, more = {}) => ({ type, instances: sites.map(({ url }) => url), ...more });

/** A service on names that do not exist, for runs with checks off. */
export const invented = (type, count = 1, more = {}) => ({
  type,
  instances: Array.from({ length: count }, (_, number) => `https://${type}${number}.test`),
  ...more,
});
