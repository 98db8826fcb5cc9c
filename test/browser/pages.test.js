import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { openPage, threeInstances } from '../support/browser.js';
import { listed } from '../support/gateway.js';
import { anubis, otherSite } from '../support/pages.js';
import { reply, serve } from '../support/servers.js';

const troubled = async () => [
  listed('invidious', [await serve(anubis()), await serve(otherSite)]),
  listed('piped', []),
  listed('nitter', [await serve(reply(502))]),
];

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

  test('the filter finds a site, or a host that is folded away', async (context) => {
    const page = await openPage(context, { javaScriptEnabled });
    const { gateway } = await threeInstances({}, await troubled());
    const down = (await gateway.instances()).at(-1).url;
    await page.goto(gateway.url);
    expect(await page.locator('.name:visible').count()).toBe(4);
    async function filterBy(text) {
      await page.getByRole('searchbox').fill(text);
      await page.keyboard.press('Enter');
      if (!javaScriptEnabled) await page.waitForURL((url) => url.searchParams.get('filter') === text);
    }
    await filterBy('Reddit');
    expect(await page.locator('h3:visible').allTextContents()).toEqual(['Redlib for Reddit']);
    await filterBy(down);
    expect(await page.locator('.name:visible').allTextContents()).toEqual([down]);
  });

  test('preferences are saved, obeyed, explained and reset', async (context) => {
    const page = await openPage(context, { javaScriptEnabled });
    const { gateway, sites } = await threeInstances();
    async function submit(button) {
      await page.getByRole('button', { name: button }).click();
      await page.getByText('Saved.').waitFor();
    }
    await page.goto(`${gateway.url}/configure`);
    await page.getByText('Redlib', { exact: true }).click();
    await page.getByLabel(`Prefer ${sites[1].host}`, { exact: true }).check();
    await submit('Save');
    expect(await page.textContent('#prefix')).toBe(`${gateway.url}/~v1~prefer=${sites[1].host}/`);
    for (let visit = 0; visit < 3; visit++) {
      await page.goto(`${gateway.url}/redlib/r/otters`);
      expect(page.url()).toBe(`${sites[1].url}/r/otters`);
    }

    await page.goto(`${gateway.url}/configure`);
    await page.getByLabel('Tor only').check();
    await submit('Save');
    await page.goto(`${gateway.url}/redlib/r/otters`);
    expect(await page.textContent('h1')).toBe('Your preferences leave no instance');
    await page.getByRole('link', { name: 'Change preferences' }).click();
    await submit('Reset');
    expect(await page.context().cookies()).toEqual([]);
  });
});

test("another site's form cannot set preferences", async (context) => {
  const page = await openPage(context, { javaScriptEnabled: false });
  const { gateway } = await threeInstances();
  const form = `<form method="post" action="${gateway.url}/configure"><button name="network" value="tor">Win</button></form>`;
  await page.goto((await serve(reply(200, form, { 'content-type': 'text/html' }))).url);
  await page.click('button');
  await page.getByText('only from our own page').waitFor();
  expect(await page.context().cookies()).toEqual([]);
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
    for (const path of ['/', '/configure', '/setup', '/probes', '/~v1~manual/_/redlib', '/redlip', '/nitter/ann']) {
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
