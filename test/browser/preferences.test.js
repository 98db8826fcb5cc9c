import { expect, test } from 'vitest';
import { openPage, threeInstances } from '../support/browser.js';
import { reply, serve } from '../support/servers.js';
import { invented } from '../support/services.js';

test.for([true, false])(
  'preferences are saved, obeyed, explained and reset (JavaScript: %s)',
  async (javaScriptEnabled, context) => {
    const page = await openPage(context, { javaScriptEnabled });
    const { gateway, sites } = await threeInstances({}, [invented('nitter', 3)]);
    async function submit(name) {
      await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name }).click()]);
      await page.getByText('Saved.', { exact: true }).waitFor();
    }
    await page.goto(`${gateway.url}/configure`);
    await page.getByRole('link', { name: 'Reddit' }).click();
    await page.getByLabel(`Avoid ${sites[1].host}`, { exact: true }).check();
    await page.getByLabel(`Prefer ${sites[1].host}`, { exact: true }).check();
    expect(await page.getByRole('radiogroup').count()).toBe(3);
    await submit('Save');

    // Saving a choice on another page must not undo the first one.
    await page.goto(`${gateway.url}/configure`);
    await page.getByRole('searchbox').fill('nitter2');
    await page.keyboard.press('Enter');
    await page.getByLabel('Avoid nitter2.test').check();
    expect(await page.getByRole('radiogroup').count()).toBe(1);
    await submit('Save');
    await page.goto(`${gateway.url}/configure`);
    expect((await page.textContent('#prefix')).split(/[~/]/)).toEqual(
      expect.arrayContaining([`prefer=${sites[1].host}`, 'avoid=nitter2.test']),
    );
    for (let visit = 0; visit < 3; visit++) {
      await page.goto(`${gateway.url}/redlib/r/otters`);
      expect(page.url()).toBe(`${sites[1].url}/r/otters`);
    }

    await page.goto(`${gateway.url}/configure`);
    await page.getByLabel('the hop page').check();
    await page.getByLabel('wait for my click').check();
    await submit('Save');
    await page.goto(`${gateway.url}/redlib/r/otters`);
    expect(await page.textContent('#host')).toBe(sites[1].host);

    await page.goto(`${gateway.url}/configure`);
    await page.getByLabel('Tor only').check();
    await submit('Save');
    await page.goto(`${gateway.url}/redlib/r/otters`);
    expect(await page.textContent('h1')).toBe('Your preferences leave no instance');
    await page.getByRole('link', { name: 'Change preferences' }).click();
    await submit('Reset');
    expect(await page.context().cookies()).toEqual([]);
  },
);

test('whoever asks to keep their settings stays on one instance, through later saves', async (context) => {
  const page = await openPage(context, { javaScriptEnabled: false });
  const { gateway } = await threeInstances();
  const save = () => Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Save' }).click()]);
  const cookies = async () =>
    Object.fromEntries((await page.context().cookies()).map(({ name, value }) => [name, value]));
  await page.goto(`${gateway.url}/configure`);
  await page.getByLabel('my settings there are kept').check();
  await page.getByLabel('behind Cloudflare').check();
  await save();
  const saved = await cookies();
  expect(saved).toEqual({ nearside: 'v1~no=cloudflare', 'nearside-stay': expect.stringMatching(/^\d+$/) });
  expect(await page.textContent('#prefix')).toContain(`/~v1~stay=${saved['nearside-stay']}~no=cloudflare/`);

  const origins = new Set();
  for (const form of ['/configure', '/configure?site=reddit', '/configure']) {
    await page.goto(gateway.url + form);
    await save();
    await page.goto(`${gateway.url}/redlib/r/otters`);
    origins.add(new URL(page.url()).origin);
  }
  await page.goto(`${gateway.url}/@cached/redlib/#/r/otters`);
  origins.add(new URL(await page.locator('.choices a').first().getAttribute('href')).origin);
  expect([origins.size, await cookies()]).toEqual([1, saved]);

  await page.goto(`${gateway.url}/configure`);
  await page.getByLabel('At random').check();
  await save();
  expect(await cookies()).toEqual({ nearside: 'v1~no=cloudflare' });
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
