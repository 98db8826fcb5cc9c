import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { originsOf } from '../../../extension/shared/origins.js';
import { wikipedia } from '../../../src/sites/wikipedia.js';
import { eventually } from '../../support/gateway.js';
import { ON_INVIDIOUS, setUp, VIDEO } from '../../support/user.js';

const ARTICLE = 'https://en.wikipedia.org/wiki/Otter';

export function permissionsTests(browserName) {
  test('a missing permission is named, and what needs it can be turned off', async (context) => {
    const { options, store, stored } = await setUp(context, browserName);
    const notices = () => options.$eval('#notices', ({ textContent }) => textContent);
    await store({ sites: { wikipedia: true }, moveOn: true });
    await eventually(async () =>
      expect(await notices()).toContain('for Wikipedia and trying another instance automatically.'),
    );
    await options.$eval('#turn-off', (button) => button.click());
    await eventually(async () => expect(await notices()).toBe(''));
    expect(await stored()).toMatchObject({ sites: { wikipedia: false }, moveOn: false });
  });

  test('what the options no longer need is given back, and the rest is kept', async (context) => {
    const { options, permit, submit, says, land, changing } = await setUp(context, browserName);
    const held = () => options.evaluate(() => chrome.permissions.getAll().then(JSON.stringify));
    await permit(originsOf(wikipedia));
    await changing(() => submit({ '[value=wikipedia]': true }));
    await permit(browserName === 'Chromium' ? ['http://*/*', 'https://*/*'] : ['*://*/*'], ['scripting']);
    await submit({ '#moveOn': true });
    await says('Saved.');
    expect(await held()).toContain('scripting');

    await submit({ '#moveOn': false });
    await eventually(async () => expect(await held()).not.toMatch(/scripting|\/\/\*\/\*/));
    expect(await land(VIDEO)).toMatch(ON_INVIDIOUS);
    expect(await land(ARTICLE)).toContain('wikiless0.test');
    await submit({ '[value=wikipedia]': false });
    await eventually(async () => expect(await held()).not.toContain('wikipedia'));
  });

  test('an import that needs a permission waits for Save, within which the browser can ask', async (context) => {
    const { options, gateway, says, stored, consentTo, submit, changing, land } = await setUp(context, browserName);
    const file = JSON.stringify({ version: 1, gateway: gateway.url, sites: { wikipedia: true } });
    await options.evaluate((text) => {
      const chosen = new DataTransfer();
      chosen.items.add(new File([text], 'options.json'));
      Object.assign(document.querySelector('#file'), { files: chosen.files }).dispatchEvent(new Event('change'));
    }, file);
    await says('Press Save');
    expect((await stored()).sites).toEqual({});
    await consentTo(originsOf(wikipedia));
    await changing(() => submit({}));
    expect(await land(ARTICLE)).toContain('wikiless0.test');
  });

  test('a gateway without permission is not asked for its list', async (context) => {
    const { web, options, store } = await setUp(context, browserName);
    await store({ gateway: 'https://home.test', refreshAt: 1 });
    await options.evaluate(() => chrome.alarms.create('refresh', { when: Date.now() }));
    await sleep(1500);
    expect(web.requests.filter((url) => url.includes('home.test'))).toEqual([]);
  });
}
