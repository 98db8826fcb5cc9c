import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { eventually, launch } from './gateway.js';
import { need } from './programs.js';
import { freePort, scratchFolder } from './servers.js';

/** A real redis-server. `config` is lines of redis.conf. */
export async function startRedis(context, { port, config = [], sentinel = false } = {}) {
  const server = need(context, 'redis-server');
  port ??= await freePort();
  const folder = scratchFolder();
  const file = join(folder, 'redis.conf');
  writeFileSync(
    file,
    [`port ${port}`, 'bind 127.0.0.1', `dir "${folder}"`, ...(sentinel ? [] : ['save ""']), ...config].join('\n'),
  );
  const running = launch(server, [file, ...(sentinel ? ['--sentinel'] : [])]);
  await eventually(() => expect(running.output).toMatch(/ready to accept connections|\+monitor/i));
  const cli = (...args) =>
    execFileSync(need(context, 'redis-cli'), ['-p', port, ...args].map(String), { encoding: 'utf8' }).trim();
  return Object.assign(running, { port, url: `redis://127.0.0.1:${port}`, cli });
}
