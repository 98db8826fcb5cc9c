import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { launchOptions, openPage, threeInstances } from '../support/browser.js';
import { startGateway } from '../support/gateway.js';
import { scratchFolder } from '../support/servers.js';
import { invented } from '../support/services.js';

const FIREFOX = 'Mozilla/5.0 (X11; Linux x86_64; rv:153.0) Gecko/20100101 Firefox/153.0';
const start = () =>
  startGateway(
    ['invidious', 'redlib', 'searxng', 'lingva', 'gothub', 'wikiless'].map((type) => invented(type)),
    { TEST: 1 },
  );

test.for([
  [FIREFOX, /^Firefox.*Redirector.*signed by Mozilla/s],
  ['Mozilla/5.0 (Windows NT 10.0) Chrome/156.0 Safari/537.36', /^Chrome.*Load unpacked.*Redirector does not load/s],
  ['Mozilla/5.0 (Linux; Android 14) Chrome/156.0 Mobile Safari/537.36', /^Android.*Install.*Share/s],
  ['Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Safari/604.1', /^iPhone.*not been tried.*Shortcuts/s],
])("the visitor's own steps come first, and the others are folded (%s)", async ([userAgent, steps], context) => {
  const page = await openPage(context, { userAgent });
  await page.goto(`${(await start()).url}/setup`);
  expect(await page.innerText('section')).toMatch(steps);
  expect([await page.locator('ol:visible').count(), await page.locator('.padded > ol').count()]).toEqual([1, 4]);
});

test('the ticks decide what is downloaded, without JavaScript', async (context) => {
  const page = await openPage(context, { userAgent: FIREFOX, javaScriptEnabled: false });
  const gateway = await start();
  await page.goto(`${gateway.url}/setup`);
  async function download(button) {
    const [file] = await Promise.all([page.waitForEvent('download'), button.click()]);
    return readFileSync(await file.path());
  }
  const unticked = await page.locator('.ticks label:not(:has(:checked))').allInnerTexts();
  expect(unticked.map((name) => name.trim())).toEqual(['GitHub', 'Google Search', 'Google Translate', 'Wikipedia']);
  await page.getByLabel('Reddit').uncheck();
  await page.getByLabel('Wikipedia').check();
  await page.getByLabel('the hop page').check();

  const { redirects } = JSON.parse(await download(page.getByText('Download the rules')));
  expect(redirects.slice(0, 3).map(({ description }) => description.split(' ')[0])).toEqual([
    'YouTube',
    'Wikipedia',
    'Farside',
  ]);
  expect(redirects[0].redirectUrl).toBe(`${gateway.url}/_/$1`);
  await page.getByText('Chrome, Edge').click();
  const zip = unzipSync(await download(page.locator('#chrome').getByText('Download the extension')));
  expect(JSON.parse(Buffer.from(zip['defaults.json']))).toMatchObject({
    gateway: gateway.url,
    hop: true,
    sites: { youtube: true, reddit: false, wikipedia: true },
  });
});

test('copy buttons copy, and the test link says when nothing took it over', async (context) => {
  const page = await openPage(context, { permissions: ['clipboard-read', 'clipboard-write'] });
  await page.clock.install();
  await page.goto(`${(await start()).url}/setup`);
  await page.getByRole('button', { name: 'Copy the address of the extensions page' }).click();
  await page.getByText('Copied').waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('chrome://extensions');
  await page.click('section .test');
  await page.clock.runFor(5000);
  expect(await page.textContent('section .result')).toContain('Not working yet');
});

test('the bookmarklet keeps the fragment from the gateway, and can lead to the hop page', async (context) => {
  const page = await openPage(context);
  const { gateway, sites } = await threeInstances();
  await page.goto(`${gateway.url}/setup`);
  await page.getByText('A bookmarklet').click();
  await page.getByRole('link', { name: 'Open in Nearside' }).click();
  await page.getByText('Drag it to your bookmarks bar').waitFor();
  const plain = await page.textContent('#bookmarklet');
  await page.check('#hop');
  const byHop = await page.textContent('#bookmarklet');

  const link = `${sites[0].url}/r/otters`;
  for (const [script, sent] of [
    [plain, `${gateway.url}/${link}`],
    [byHop, `${gateway.url}/_/${link}`],
  ]) {
    await page.goto(`${link}#secret`);
    await Promise.all([page.waitForRequest(sent), page.evaluate(script.replace('javascript:', ''))]);
    if (script === byHop) await page.click('#continue');
    await page.waitForURL(
      (url) => url.port !== String(sites[0].port) && url.pathname + url.hash === '/r/otters#secret',
    );
  }
});

test('Chromium finds the gateway installable, and what is shared to it opens', async (context) => {
  const { gateway } = await threeInstances();
  // Nothing can be installed from a private window.
  const profile = await chromium.launchPersistentContext(scratchFolder(), launchOptions(context));
  onTestFinished(() => profile.close());
  const page = await profile.newPage();
  const session = await profile.newCDPSession(page);
  await page.goto(`${gateway.url}/~v1~manual/_/redlib`);
  expect((await session.send('Page.getInstallabilityErrors')).installabilityErrors).not.toEqual([]);
  await page.goto(gateway.url);
  expect((await session.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([]);

  const { errors, manifest, data } = await session.send('Page.getAppManifest');
  expect(errors).toEqual([]);
  const shared = new URLSearchParams({
    [JSON.parse(data).share_target.params.text]: 'Look: https://www.reddit.com/r/otters!',
  });
  await page.goto(`${manifest.shareTarget.action}?${shared}`);
  expect(page.url()).toMatch(/\d\/r\/otters$/);
});

test.for(['/setup', '/configure'])('%s shows the hop page where it asks about it', async (path, context) => {
  const page = await openPage(context, { javaScriptEnabled: false });
  await page.goto((await start()).url + path);
  expect(await page.innerText('label:has([name=hop]) + figure')).toMatch(/Continue to.*Open the original.*waits/s);
});
