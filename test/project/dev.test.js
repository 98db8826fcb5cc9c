import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, launch, OFFLINE, request } from '../support/gateway.js';
import { freePort, scratchFolder } from '../support/servers.js';

test('npm run dev serves in test mode, and restarts when the source or a template changes', async () => {
  const [cwd, port] = [scratchFolder(), await freePort()];
  for (const name of ['package.json', 'openapi.json', 'services.json', 'scripts', 'src', 'templates'])
    cpSync(name, join(cwd, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const settings = { NEARSIDE_PORT: port, NEARSIDE_DATA_DIR: cwd, NEARSIDE_TEST: '0' };
  const env = { ...process.env, ...settings, NODE_OPTIONS: `--import ${OFFLINE}` };
  const dev = launch('npm', ['run', 'dev'], { cwd, env, detached: true });
  // npm, tsx and the gateway form a process group, of which killing npm would end only the first.
  onTestFinished(() => process.kill(-dev.child.pid, 'SIGKILL'));
  await eventually(() => expect(dev.output).toContain('nothing is contacted'));

  for (const [file, path, before] of [
    ['src/web/http/own-routes.ts', '/ping', 'PONG'],
    ['templates/probes.ejs', '/probes', 'To opt out'],
  ]) {
    writeFileSync(join(cwd, file), readFileSync(file, 'utf8').replace(before, 'Edited'));
    await eventually(async () => expect((await request(port, path)).text).toContain('Edited'));
  }
});
