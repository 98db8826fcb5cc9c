import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { openPage, PHONE, threeInstances, troubled, workingRedlibs } from '../support/browser.js';
import { startGateway } from '../support/gateway.js';
import { listed } from '../support/services.js';

describe.each([true, false])('with JavaScript %s', (javaScriptEnabled) => {
  test('a pasted link opens on an instance', async (context) => {
    const page = await openPage(context, { javaScriptEnabled });
    const { gateway, sites } = await threeInstances();
    await page.goto(gateway.url);
    await page.getByLabel('Paste a link').fill(' old.reddit.com/r/otters/top/?t=week&utm_source=share#a ');
    await page.keyboard.press('Enter');
    await page.waitForURL(/otters\/top\/\?t=week#a$/);
    expect(sites.map(({ url }) => url)).toContain(new URL(page.url()).origin);
  });

  test('a visitor past the rate limit gets through by waiting', async (context) => {
    const page = await openPage(context, { javaScriptEnabled });
    const sites = await workingRedlibs(1);
    const gateway = await startGateway([listed('redlib', sites)], { TEST: 1, RATE_LIMIT: '1/5s' });
    await gateway.get('/redlib');
    expect((await page.goto(`${gateway.url}/redlib/r/otters?t=all#top`)).status()).toBe(429);
    await page.waitForURL(`${sites[0].url}/r/otters?t=all${javaScriptEnabled ? '#top' : ''}`);
  });

  test('the filter finds a site or an instance', async (context) => {
    const page = await openPage(context, { javaScriptEnabled });
    const { gateway } = await threeInstances({}, await troubled());
    const down = (await gateway.instances()).at(-1).url;
    await page.goto(gateway.url);
    async function filterBy(text) {
      await page.getByRole('searchbox').fill(text);
      await page.keyboard.press('Enter');
      await page.waitForURL((url) => url.searchParams.get('filter') === text);
    }
    await filterBy('Redlib');
    expect(await page.locator('.tiles strong').allTextContents()).toEqual(['Reddit']);
    await filterBy(down);
    expect(await page.locator('.name:visible').allTextContents()).toEqual([down]);
  });

  test('a 404 leads on by its suggestion or a corrected link, and refusals lead with the original', async (context) => {
    const page = await openPage(context, { javaScriptEnabled });
    const { gateway } = await threeInstances({}, await troubled());
    const buttons = () => page.locator('main .button, main button').allTextContents();
    await page.goto(`${gateway.url}/redlip/r/otters`);
    await page.click('.primary');
    await page.waitForURL(/\d\/r\/otters$/);

    await page.goto(`${gateway.url}/https://www.reddit.com/rr/otters/é`);
    expect(await buttons()).toEqual(['Open the original on reddit.com', 'Open']);
    expect(await page.locator('.primary').allTextContents()).toEqual(['Open the original on reddit.com']);
    expect(await page.inputValue('#url')).toBe('https://www.reddit.com/rr/otters/é');
    await page.fill('#url', 'https://www.reddit.com/r/otters');
    await page.keyboard.press('Enter');
    await page.waitForURL(/\d\/r\/otters$/);

    await page.goto(`${gateway.url}/https://x.com/jack`);
    expect(await buttons()).toEqual(['Open the original on x.com', 'Try again', 'Open']);
    const [again] = await Promise.all([page.waitForResponse(page.url()), page.getByText('Try again').click()]);
    expect(again.status()).toBe(503);
    await page.getByText('See what is wrong').click();
    await page.getByText('HTTP 502 Bad Gateway', { exact: true }).waitFor();
  });
});

test('the home page shows how each site stands, with its instances one click away', async (context) => {
  const page = await openPage(context);
  const { gateway } = await threeInstances({}, await troubled());
  await page.goto(gateway.url);
  const tiles = () => page.locator('.tiles a:visible').allTextContents();
  expect(await tiles()).toEqual(['Reddit 3 working', 'X (Twitter) none working', 'YouTube 1 with a bot check']);
  expect(await page.locator('.examples a').allTextContents()).toEqual(['a YouTube video', 'a subreddit']);
  expect(await page.textContent('#address')).toBe(`${gateway.url}/`);
  await page.getByRole('searchbox').fill('redd');
  expect(await tiles()).toEqual(['Reddit 3 working']);

  await page.locator('.tiles a:visible').click();
  expect(await page.locator('.instances li').first().innerText()).toMatch(
    /Share of visitors\s+33%\s+Answers in\s+\d+ ms\s+Uptime/,
  );
  expect(await page.getByRole('img', { name: 'Good checks' }).count()).toBe(3);
  await page.goBack();
  await page.getByText('a subreddit').click();
  await page.click('#continue');
  await page.waitForURL(/\d\/r\/otters$/);
});

test('with the shipped list, the home page fits six phone screens', async (context) => {
  const page = await openPage(context, PHONE);
  await page.goto((await startGateway('services.json', { TEST: 1 })).url);
  expect(await page.locator('.tiles li').count()).toBeGreaterThanOrEqual(30);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(6 * PHONE.viewport.height);
});

test.for([
  ['light', 1280],
  ['dark', 360],
])(
  'every page is accessible, fits and loads nothing from elsewhere (%s, %i px)',
  async ([colorScheme, width], context) => {
    const page = await openPage(context, { colorScheme, viewport: { width, height: 800 } });
    const { gateway } = await threeInstances({}, await troubled());
    const origins = new Set();
    page.on('request', (request) => origins.add(new URL(request.url()).origin));
    const own = [
      '/',
      '/?site=youtube',
      '/?filter=127',
      '/configure',
      '/configure?site=youtube',
      '/setup',
      '/setup?tested',
      '/probes',
    ];
    for (const path of [...own, '/~v1~manual/_/redlib', '/redlip', '/redd.it/a/b/c', '/nitter/ann']) {
      await page.goto(gateway.url + path);
      await page.locator('details').evaluateAll((all) => all.map((details) => details.setAttribute('open', '')));
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
      expect(violations.map(({ id, nodes }) => `${path}: ${id} at ${nodes[0].target}`)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBeLessThanOrEqual(width);
    }
    expect([...origins]).toEqual([gateway.url]);
  },
);
