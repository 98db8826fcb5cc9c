import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildCatalog } from '../../src/catalog/catalog.js';
import { weakTestWarnings } from '../../src/health/probe/target.js';
import { run } from '../support/command.js';
import { eventually, startGateway } from '../support/gateway.js';
import { entriesOf } from '../support/local.js';
import { saved } from '../support/servers.js';
import { invented } from '../support/services.js';

const WEAK = { test_url: '/?engine=google' };

test.each([
  ['mozhi', '/?engine=google', 1],
  ['redlib', '/info.json', 1],
  ['piped', '/watch?v=a|/healthcheck', 1],
  ['redlib', '/r/otters', 0],
  ['piped', '/watch?v=a|/streams/a', 0],
  ['libremdb', '/title/tt1', 0],
  ['searxng', '/', 0],
  ['homemade', '/', 0],
])('%s with the test_url %s gives %i warnings', (type, test_url, count) =>
  expect(weakTestWarnings(buildCatalog(entriesOf([invented(type, 1, { test_url })])))).toHaveLength(count),
);

test('validate warns of a test_url that shows no content, and still passes the file', async () =>
  expect(await run(['validate', saved([invented('mozhi', 1, WEAK)])])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('mozhi: test_url "/?engine=google" replaces'),
  }));

test('the gateway warns of it once, however often the file is reloaded', async () => {
  const gateway = await startGateway([invented('mozhi', 1, WEAK)], { TEST: 1 });
  await eventually(() => {
    writeFileSync(gateway.file, JSON.stringify([invented('mozhi', 2, WEAK)]));
    expect(gateway.output).toContain('Reloaded');
  });
  expect(gateway.output.match(/Remove test_url/g)).toHaveLength(1);
});
