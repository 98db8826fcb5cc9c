import { expect, test } from 'vitest';
import { VERSION } from '../../src/common/package.js';
import { startGateway } from '../support/gateway.js';
import { anubis, otherSite, redlib } from '../support/pages.js';
import { reply, serve } from '../support/servers.js';
import { invented, listed } from '../support/services.js';

test('the extension is told each instance, with its standing and weight', async () => {
  const handlers = [redlib(), redlib(anubis()), anubis(), reply(502), otherSite];
  const sites = await Promise.all(handlers.map((handler) => serve(handler)));
  const gateway = await startGateway([
    listed('redlib', sites, { fallback: 'https://spare.test' }),
    invented('homemade', 0),
  ]);
  await gateway.checked();
  const { version, frontends, instances } = await gateway.json('/rules/extension.json');
  expect([version, frontends, Object.keys(instances)]).toEqual([VERSION, ['redlib'], ['redlib']]);
  expect(instances.redlib.map(({ standing }) => standing)).toEqual([0, 0, 1, undefined, undefined, 3]);
  expect(instances.redlib[1]).toMatchObject({ url: sites[1].url, network: 'clearnet', status: 'guarded', weight: 0.2 });
});
