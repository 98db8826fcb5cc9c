import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { choicesIn } from '../../extension/rules/choices.js';
import { rulesFor } from '../../extension/rules/rules.js';
import { DEFAULT_OPTIONS } from '../../extension/shared/settings.js';
import { ON_INVIDIOUS, setUp, VIDEO } from '../support/user.js';

test.each([
  { hop: true, local: false },
  { hop: false, local: true },
])('a copy that never saved its choices has them read from its rules: %o', (ways) => {
  const listing = { frontends: ['invidious', 'redlib', 'searxng', 'lingva'], farsideHosts: ['farside.link'] };
  const sites = { youtube: true, reddit: false, 'google-search': false, 'google-translate': true };
  const chosen = { ...ways, gateway: 'https://near.test/side', sites };
  const browserState = { pickingPage: 'chrome-extension://a/go.html', gatewayWatched: true };
  const rules = rulesFor({ ...DEFAULT_OPTIONS, ...chosen, listing }, browserState);
  expect(choicesIn(rules, { ...DEFAULT_OPTIONS, listing })).toEqual(chosen);
});

describe.each(['Chromium', 'Firefox'])('in %s', (browserName) => {
  test('an update keeps the choices that were made on the set-up page', async (context) => {
    const { gateway, proxy, updateTo, land, follow } = await setUp(context, browserName, 'site=youtube&local');
    await updateTo((await gateway.get(`/extension.zip?browser=${browserName}`)).bytes);
    // Nothing shows when the new copy has started, since its rules should be the same.
    await sleep(3000);
    expect(await follow('https://redd.it/a1')).toBe('https://redd.it/a1');
    expect(await land(VIDEO)).toMatch(ON_INVIDIOUS);
    expect(proxy.paths().filter((path) => path.includes('watch'))).toEqual([]);
  });
});
