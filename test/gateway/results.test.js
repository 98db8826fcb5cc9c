import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { startGateway } from '../support/gateway.js';
import { redlib, restyled } from '../support/pages.js';
import { byPattern, reply, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

async function checked(services) {
  const gateway = await startGateway(services);
  await gateway.checked();
  return gateway;
}

test("the API and the site's page name each request, its status and the missing marker", async () => {
  const site = await serve(byPattern(/comments/, reply(429, '', { 'retry-after': '60' }), restyled));
  const gateway = await checked([listed('redlib', [site])]);
  const [{ results }] = await gateway.instances();
  expect(results).toMatchObject([
    {
      name: 'listings',
      status: 'unverified',
      path: '/r/popular',
      http_status: 200,
      markers: { identity: false, listings: true },
    },
    { name: 'posts', status: 'down', http_status: 429, retry_at: expect.any(String) },
  ]);
  expect((await gateway.get('/?site=reddit')).text).toMatch(
    /<details class="results">.*\/r\/popular → 200.*identity missing, listings found/s,
  );
});

test("a path from an operator's file stays text", async () => {
  const gateway = await checked([listed('homemade', [await serve(redlib())], { test_url: '/a&lt;b' })]);
  expect((await gateway.get('/?site=homemade')).text).toContain('/a&amp;lt;b → 200');
});

test('a full page of instances with their results stays light', async () => {
  const { url } = await serve((request, response) => redlib()({ url: request.url.replace(/^\/\d+/, '') }, response));
  const instances = Array.from({ length: 150 }, (_, number) => `${url}/${number}`);
  const { text } = await (await checked([{ type: 'redlib', instances }])).get('/?site=reddit');
  expect(text.match(/Latest results/g)).toHaveLength(100);
  expect(gzipSync(text).length).toBeLessThan(15_000);
});
