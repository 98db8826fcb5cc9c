import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { startGateway } from '../support/gateway.js';
import { saved } from '../support/servers.js';
import { invented } from '../support/services.js';

async function download(query, headers) {
  const services = ['invidious', 'redlib', 'searxng'].map((type) => invented(type));
  const gateway = await startGateway(services, { TEST: 1, PUBLIC_URL: 'https://near.test' });
  const { bytes } = await gateway.get(`/extension.zip?${query}`, { headers });
  const files = unzipSync(bytes);
  const [manifest, defaults] = ['manifest.json', 'defaults.json'].map((name) => JSON.parse(strFromU8(files[name])));
  return { bytes, files, manifest, defaults };
}

test("Firefox's download passes Mozilla's linter without a warning", async () => {
  const { bytes, manifest } = await download('', { 'user-agent': 'Mozilla/5.0 Gecko/20100101 Firefox/153.0' });
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['node_modules/addons-linter/bin/addons-linter', '--output=json', saved(bytes, 'nearside.zip')],
    { env: { ...process.env, NO_UPDATE_NOTIFIER: '1' } },
  );
  expect(JSON.parse(stdout)).toMatchObject({ errors: [], warnings: [] });
  expect(manifest.permissions).not.toContain('browsingData');
});

test("Chromium's has nothing of Firefox's, no script that it never loads, and no folder that could be taken for the extension", async () => {
  const { manifest, files } = await download('browser=chromium', { 'user-agent': 'Firefox/153.0' });
  expect(Object.keys(manifest.background)).toEqual(['service_worker', 'type']);
  expect(Object.keys(manifest).filter((key) => /browser_specific|content_scripts/.test(key))).toEqual([]);
  expect(Object.keys(files).filter((name) => /^extension\/|manifest\.js$|\/site\.js$/.test(name))).toEqual([]);
});

test('a download asks for the gateway and the sites that start on, and turns off only those that it offered', async () => {
  const { manifest, defaults } = await download('chosen=1&site=google-search');
  expect(defaults.sites).toEqual({ youtube: false, reddit: false, 'google-search': true });
  const hosts = manifest.host_permissions;
  expect(hosts).toEqual(expect.arrayContaining(['*://near.test/*', '*://www.google.co.uk/*']));
  expect(
    hosts.filter((host) => /youtube|reddit|medium|wikipedia|\*\.google|\/\/\*\/|accounts|twimg/.test(host)),
  ).toEqual([]);
});
