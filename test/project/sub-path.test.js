import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openPage, threeInstances } from '../support/browser.js';
import { eventually, launch, request } from '../support/gateway.js';
import { nginxArguments, nginxConfig } from '../support/nginx.js';
import { need } from '../support/programs.js';
import { freePort, saved } from '../support/servers.js';

/** Starts a gateway for `host` under the path /near, behind the nginx example. */
async function underPath(context, host) {
  const nginx = need(context, 'nginx');
  const port = await freePort();
  const base = `http://${host}:${port}/near`;
  const { gateway } = await threeInstances({ PUBLIC_URL: base, TRUST_PROXY: 1 });
  const example = readFileSync('deploy/nginx-sub-path.conf', 'utf8');
  const upstream = `upstream nearside { server 127.0.0.1:${gateway.port}; }`;
  const config = nginxConfig(`access_log off; ${upstream} server { listen 127.0.0.1:${port}; ${example} }`);
  launch(nginx, nginxArguments(saved(config, 'nginx.conf')));
  const get = (path, headers) => request(port, `/near${path}`, { headers });
  await eventually(() => get('/healthz'));
  return { base, get };
}

test('service hosts keep the path, and their pages point back to the gateway', async (context) => {
  const { base, get } = await underPath(context, 'example.test');
  expect((await get('/r/a', { host: 'redlib.example.test' })).location).toMatch(/\d\/r\/a$/);
  const refusal = await get('/jack', { host: 'nitter.example.test', accept: 'text/html' });
  expect(refusal.text).toContain(`href="${base}/assets/`);
  expect(refusal.headers['content-security-policy']).toContain(`style-src ${new URL(base).origin};`);
});

test('under a sub-path, nothing points outside it', async (context) => {
  const page = await openPage(context);
  const { base, get } = await underPath(context, '127.0.0.1');
  expect((await get('/redlib/r/a//b%2Fc?q=%2541')).location).toMatch(/\d\/r\/a\/\/b%2Fc\?q=%2541$/);
  for (const path of ['/metrics', '/METRICS/']) expect((await get(path)).status).toBe(404);
  expect((await get('/rules/redirector.json')).text).toContain(`"${base}/$1"`);
  expect((await get('/opensearch.xml')).text).toContain(`"${base}/go?url=`);
  expect(JSON.parse((await get('/manifest.webmanifest')).text).share_target.action).toBe('/near/go');

  for (const path of ['', '/?site=reddit', '/setup', '/configure', '/probes', '/redlip', '/~v1~manual/_/redlib']) {
    await page.goto(base + path);
    const addresses = await page.$$eval('[href], [src], [action], [formaction]', (all) =>
      all.map((one) => one.href ?? one.src ?? one.formAction ?? one.action),
    );
    const ours = addresses.filter((address) => address.startsWith(new URL(base).origin));
    expect(ours.length).toBeGreaterThan(3);
    expect(
      ours.filter((address) => !address.startsWith(`${base}/`)),
      path,
    ).toEqual([]);
  }

  await page.goto(`${base}/configure`);
  await page.getByLabel('the hop page').check();
  await page.getByRole('button', { name: 'Save' }).click();
  await page.waitForURL(`${base}/configure?saved`);
  expect(await page.context().cookies()).toMatchObject([{ path: '/near' }]);
  await page.goto(base);
  await page.fill('#url', 'redd.it/abc');
  await page.keyboard.press('Enter');
  await page.getByText('Opening Reddit').waitFor();
});
