import { expect, onTestFinished, test, vi } from 'vitest';
import { HOUR_MS } from '../../src/common/time.js';
import { startGateway, urlsOf } from '../support/gateway.js';
import { checking } from '../support/local.js';
import { anubis, redlib } from '../support/pages.js';
import { byPath, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

const withSetting = (REDLIB_SFW_ONLY, pages = redlib()) =>
  byPath({ '/info.json': reply(200, { crate_version: '0.36.0', config: { REDLIB_SFW_ONLY } }) }, pages);

test('a Redlib that refuses adult content is tagged, wall or not, and the preferences page can avoid it', async () => {
  const handlers = [withSetting('on'), withSetting('on', anubis()), withSetting('off'), withSetting(null)];
  const sites = await Promise.all(handlers.map((handler) => serve(handler)));
  const gateway = await startGateway([listed('redlib', sites)]);
  await gateway.checked();
  expect((await gateway.instances()).map(({ tags }) => tags.includes('sfw'))).toEqual([true, true, false, false]);
  const { text } = await gateway.get('/configure', { headers: { cookie: 'nearside=v1~no=sfw' } });
  expect(text.match(/<input [^>]*value="sfw"[^>]*>/g)).toEqual([
    '<input type="checkbox" name="no" value="sfw" checked>',
  ]);
  expect(await gateway.landings('/~v1~no=sfw/redlib')).toEqual(urlsOf(...sites.slice(2)));
});

test('the tag outlasts a fault of that page, and goes with the setting', async () => {
  onTestFinished(() => vi.useRealTimers());
  const site = await serve(redlib());
  const { round } = checking([listed('redlib', [site])]);
  const tagged = [];
  for (const handler of [withSetting('on'), byPath({ '/info.json': reply(502) }, redlib()), withSetting(null)]) {
    site.handler = handler;
    tagged.push((await round())[0].tags.includes('sfw'));
    vi.setSystemTime(Date.now() + 7 * HOUR_MS);
  }
  expect(tagged).toEqual([true, true, false]);
});
