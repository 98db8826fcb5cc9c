import { expect, test } from 'vitest';
import { choicesIn } from '../../extension/rules/choices.js';
import { rulesFor } from '../../extension/rules/rules.js';
import { DEFAULT_OPTIONS } from '../../extension/shared/settings.js';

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
