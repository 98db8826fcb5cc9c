import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../src/common/time.js';
import { manualClock } from '../support/clock.js';
import { startGateway } from '../support/gateway.js';
import { otherSite, redlib } from '../support/pages.js';
import { reply, scratchFolder, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

const dead = reply(502);

const linesOf = ({ output }, wanted) =>
  output
    .trim()
    .split('\n')
    .map(JSON.parse)
    .flatMap(({ level, msg }) => (level === wanted && /^redlib/.test(msg) ? msg : []));

test("the log tells of each instance at debug, of a frontend's last one at info, and of no visitor", async () => {
  const clock = manualClock();
  const [a, b] = [await serve(redlib()), await serve(redlib())];
  const gateway = await startGateway([listed('redlib', [a, b])], { clock, LOG_LEVEL: 'debug' });
  await gateway.checked();
  for (const [site, handler] of [
    [a, dead],
    [b, dead],
    [a, redlib()],
  ]) {
    site.handler = handler;
    await gateway.roundAfter(clock, 5 * MINUTE_MS);
    await gateway.get('/redlib/r/private-interest');
  }
  expect(linesOf(gateway, 'debug').slice(2)).toEqual([
    `redlib: ${a.url} went from up to down (HTTP 502 Bad Gateway)`,
    `redlib: ${b.url} went from up to down (HTTP 502 Bad Gateway)`,
    `redlib: ${a.url} went from down to up (serves real content)`,
  ]);
  expect(linesOf(gateway, 'info')).toEqual([
    `redlib has lost its last working instance: ${b.url} is down (HTTP 502 Bad Gateway)`,
    `redlib has a working instance again: ${a.url}`,
  ]);
  expect(gateway.output).not.toContain('private-interest');
});

test.each([
  ['in the first round', false],
  ['before a restart', true],
])('a frontend that had no working instance %s is said to have one again', async (_, restarts) => {
  const settings = { clock: manualClock(), DATA_DIR: scratchFolder() };
  const site = await serve(otherSite);
  let gateway = await startGateway([listed('redlib', [site])], settings);
  await gateway.checked();
  if (restarts) await gateway.stop();
  site.handler = redlib();
  if (restarts) gateway = await startGateway(gateway.file, settings);
  await gateway.roundAfter(settings.clock, 5 * MINUTE_MS);
  expect(linesOf(gateway, 'info')).toEqual([`redlib has a working instance again: ${site.url}`]);
});
