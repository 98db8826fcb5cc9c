import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { resolve } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { start } from '../../src/cli/commands/serve.js';
import { readSettings } from '../../src/cli/settings.js';
import { skipIfFast } from './fast.js';
import { saved, scratchFolder } from './servers.js';
import { prefixed } from './services.js';

export const EVERY_SECOND = '* * * * * *';
const BIN = resolve('dist/cli/bin.cjs');
export const OFFLINE = new URL('offline.js', import.meta.url).href;

export const eventually = (assertion, timeout = 30_000) => vi.waitFor(assertion, { timeout, interval: 50 });

/** Starts a program that is killed when the test ends. */
export function launch(command, args, options = {}) {
  skipIfFast();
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

/**
 * Runs the command. Settings are given without their prefix, `env` is passed as it is, and `before` is a wrapper
 * command.
 */
export function nearside(args, { env, cwd = scratchFolder(), bin = BIN, before = [], ...settings } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(NEAR|FAR)SIDE_/.test(name));
  const [program, ...rest] = [...before, process.execPath, '--import', OFFLINE, bin, ...args];
  return launch(program, rest, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...prefixed({ DATA_DIR: cwd, ...settings }), ...env },
  });
}

export async function spawnCommand(args, settings) {
  const running = nearside(args, settings);
  const code = await running.ended;
  return { code, stdout: running.stdout, stderr: running.stderr };
}

/** Requests `path` exactly as it is written, and follows no redirect. */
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

function withDefaults(services, settings) {
  const file = services && (typeof services === 'string' ? services : saved(services));
  return { PORT: 0, RATE_LIMIT: 'off', SERVICES_JSON: file, ...settings };
}

/** Runs the built gateway as a process, for tests of signals, output and the environment. */
export async function spawnGateway(services, settings = {}) {
  const all = withDefaults(services, settings);
  const running = nearside([], all);
  await eventually(() => expect(running.output).toMatch(/listening on.*(?:Test mode|State is kept)/s));
  return withHelpers(running, Number(/listening on http:\/\/[^ ]+?:(\d+)/.exec(running.output)[1]), all.SERVICES_JSON);
}

/** Runs the gateway in this process, on a real port, which saves the second that a process takes to start. */
export async function startGateway(services, { clock, ...settings } = {}) {
  const all = withDefaults(services, { DATA_DIR: scratchFolder(), ...settings });
  const running = { output: '' };
  const logAt = (level) => (msg) => {
    running.output += `${JSON.stringify({ level, msg })}\n`;
  };
  const log = {
    debug: all.LOG_LEVEL === 'debug' ? logAt('debug') : () => {},
    info: logAt('info'),
    warn: logAt('warn'),
    error: logAt('error'),
  };
  const { port, stop } = await start(readSettings(prefixed(all)), log, clock);
  let stopping;
  running.stop = () => {
    stopping ??= stop();
    return stopping;
  };
  onTestFinished(running.stop);
  return withHelpers(running, port, all.SERVICES_JSON);
}

function withHelpers(running, port, file) {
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
    /** Moves a manual clock on, and waits for a round that began after that. */
    async roundAfter(clock, ms) {
      clock.advance(ms);
      const began = clock.now();
      await eventually(async () => {
        clock.tick();
        expect(Date.parse((await json('/api/v1/services')).checked_at)).toBeGreaterThanOrEqual(began);
      });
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
