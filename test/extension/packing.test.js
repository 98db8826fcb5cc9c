import { execFile } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { unzipped } from '../support/extension.js';
import { scratchFolder } from '../support/servers.js';

const run = promisify(execFile);

/** The paths of the zips for Chromium and Firefox, and of the sources. */
async function packedIn(cwd) {
  const { stdout } = await run(process.execPath, ['extension/build/pack.js', scratchFolder()], { cwd });
  return stdout.trim().split('\n');
}

const contentsOf = (zip) =>
  Object.entries(unzipSync(readFileSync(zip))).map(([name, bytes]) => [name, Buffer.from(bytes).toString('latin1')]);

test('the source archive builds the same extensions, byte for byte', async () => {
  const [chromium, firefox, source] = await packedIn('.');
  const folder = unzipped(readFileSync(source), scratchFolder());
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  await run('npm', ['run', 'build'], { cwd: folder });
  const rebuilt = await packedIn(folder);
  expect(contentsOf(firefox).map(([name]) => name)).toContain('manifest.json');
  expect(rebuilt.slice(0, 2).map(contentsOf)).toEqual([chromium, firefox].map(contentsOf));
});
