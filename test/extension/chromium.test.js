import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { eventually } from '../support/gateway.js';
import { ON_INVIDIOUS, setUp, VIDEO } from '../support/user.js';
import { browserTests } from './in-browser/index.js';

browserTests('Chromium');

test("in Chromium, a site's service worker does not keep its links", async (context) => {
  const { web, page, open, follow, changing, submit } = await setUp(context, 'Chromium');
  web.pages['https://www.youtube.com/worker.js'] = {
    script: 'onfetch = (event) => event.respondWith(fetch(event.request))',
  };
  async function register() {
    await open('https://www.youtube.com/');
    return page.evaluate(() =>
      navigator.serviceWorker.register('/worker.js').then(
        () => navigator.serviceWorker.ready.then(() => 'registered'),
        () => 'blocked',
      ),
    );
  }
  expect(await register()).toBe('blocked');
  expect(await follow(VIDEO)).toMatch(ON_INVIDIOUS);

  await changing(() => submit({ '[value=youtube]': false }));
  await eventually(async () => expect(await register()).toBe('registered'));
  await changing(() => submit({ '[value=youtube]': true }));
  await eventually(async () => expect(await follow(VIDEO)).toMatch(ON_INVIDIOUS));
});

test('in Chromium, being offline is blamed on nobody, and a reload lands', async (context) => {
  const { page, options, onBlog, arrives } = await setUp(context, 'Chromium');
  await onBlog(`<a href="${VIDEO}">Link</a>`);
  const session = await page.createCDPSession();
  await session.send('Network.enable');
  const setOffline = (offline) =>
    session.send('Network.emulateNetworkConditions', {
      offline,
      latency: 0,
      downloadThroughput: -1,
      uploadThroughput: -1,
    });
  await setOffline(true);
  await page.click('a');
  await eventually(async () => expect(await page.content()).toContain('ERR_INTERNET_DISCONNECTED'));
  await sleep(500);
  expect(await options.evaluate(() => chrome.storage.session.get('gateway'))).not.toEqual({ gateway: 'failing' });
  await setOffline(false);
  await page.reload();
  await arrives(ON_INVIDIOUS);
});
