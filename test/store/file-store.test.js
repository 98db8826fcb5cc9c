import { existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { FileStore } from '../../src/store/file-store.js';
import { HitTable } from '../../src/store/hit-table.js';
import { eventually, launch } from '../support/gateway.js';
import { recordingLog } from '../support/local.js';
import { saved, scratchFolder } from '../support/servers.js';

async function openAndWrite(folder) {
  const log = recordingLog();
  const store = await FileStore.open(folder, log);
  for (const at of [1, 2]) {
    store.put('key', { at, value: 'new' });
    await store.flush();
  }
  expect(store.entries.get('key').value).toBe('new');
  return log.lines;
}

test.each(['', '{"version": 1, "entr', 'null', '[]', '{"version": 1}'])(
  'the damaged file %j is set aside with a warning',
  async (content) => {
    const path = saved(content, 'state.json');
    expect(await openAndWrite(dirname(path))).toEqual([expect.stringContaining('is damaged')]);
    expect(readFileSync(`${path}.damaged`, 'utf8')).toBe(content);
    expect(JSON.parse(readFileSync(path, 'utf8')).version).toBe(1);
  },
);

test("a later release's file is left alone", async () => {
  const path = saved('{"version": 2}', 'state.json');
  expect(await openAndWrite(dirname(path))).toEqual([expect.stringContaining('from a later release')]);
  expect(readFileSync(path, 'utf8')).toBe('{"version": 2}');
});

test('a folder that cannot be written gives one warning', async () => {
  expect(await openAndWrite(join(saved('a file'), 'below'))).toEqual([expect.stringContaining('Cannot save')]);
});

test("a killed process's temporary file is cleared away", async () => {
  const leftover = saved('{', 'state.json.12345');
  utimesSync(leftover, 0, 0);
  writeFileSync(`${leftover}.mine`, '');
  await openAndWrite(dirname(leftover));
  expect([existsSync(leftover), existsSync(`${leftover}.mine`)]).toEqual([false, true]);
});

test('kill -9 at any moment leaves a file that opens whole', async () => {
  const folder = scratchFolder();
  const writer = `
    import { FileStore } from './dist/store/file-store.js';
    const store = await FileStore.open(process.argv[1], console);
    for (;;) {
      for (let n = 0; n < 3000; n++) store.put('key' + n, { at: Date.now(), value: 'x'.repeat(500) });
      await store.flush();
      console.log('saved');
    }`;
  for (let delayMs = 0; delayMs < 24; delayMs += 3) {
    const running = launch(process.execPath, ['--input-type=module', '-e', writer, folder]);
    await eventually(() => expect(running.stdout).toContain('saved'));
    await sleep(delayMs);
    await running.stop('SIGKILL');
    expect((await FileStore.open(folder, recordingLog())).entries.size).toBe(3000);
  }
});

test('the hit table is bounded, and keeps count of a client that goes on asking', () => {
  const table = new HitTable();
  for (let client = 0; client < 200_000; client++) {
    table.count(String(client), 600_000);
    if (client % 1000 === 0) table.count('steady', 600_000);
  }
  expect(table.size).toBeLessThanOrEqual(50_000);
  expect(table.count('steady', 600_000).totalHits).toBe(201);
});
