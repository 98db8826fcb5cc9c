import axe from 'axe-core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rulesFor } from '../../extension/rules/rules.js';
import { DEFAULT_OPTIONS } from '../../extension/shared/settings.js';
import { FARSIDE_HOSTS } from '../../src/links/farside.js';
import { sites } from '../../src/links/sites.js';
import { slugOf } from '../../src/site-kit/rules.js';
import { withExtension } from '../support/extension.js';
import { startGateway } from '../support/gateway.js';
import { alteredLinks, BROWSED_LINKS, CURRENT, destinationsOf, kindOf } from '../support/rules.js';
import { invented } from '../support/services.js';

/** The kinds of link that the extension does not redirect. docs/extension.md gives the reason for each. */
const LEFT_OUT = ['media', 'guess', 'front page', 'wrapper', 'other domain'];
const EVERYTHING = {
  ...DEFAULT_OPTIONS,
  gateway: 'https://near.test',
  embeds: true,
  sites: Object.fromEntries(sites.map((site) => [slugOf(site), true])),
};

const rulesWith = (frontends) =>
  rulesFor({ ...EVERYTHING, listing: { frontends, farsideHosts: FARSIDE_HOSTS } }, { gatewayWatched: true });

test('Chromium accepts every rule, and the rules take the links that the gateway can serve', async (context) => {
  const gateway = await startGateway(
    CURRENT.map((type) => invented(type)),
    { TEST: 1 },
  );
  const everySite = sites.map((site) => `site=${slugOf(site)}`).join('&');
  const { options } = await withExtension(context, 'Chromium', gateway, everySite);

  // The rules depend on what is listed, so we try each site's first frontend alone, then its second, and so on.
  const current = sites.map(({ frontends }) =>
    frontends.map(({ name }) => name).filter((name) => CURRENT.includes(name)),
  );
  const listings = [CURRENT, ...[0, 1, 2].map((nth) => current.flatMap((names) => names[nth] ?? []))];
  const altered = fc.sample(alteredLinks(BROWSED_LINKS, ['', '', '', 'login.']), 1500).map(({ href }) => href);

  for (const listed of listings) {
    const rules = rulesWith(listed);
    expect(rules.length).toBeLessThan(800);
    const { unsupported, taken } = await options.evaluate(
      async (addRules, links) => {
        const api = chrome.declarativeNetRequest;
        const unsupported = [];
        for (const { condition, action } of addRules.filter(({ condition }) => condition.regexFilter)) {
          const asked = {
            regex: condition.regexFilter,
            isCaseSensitive: false,
            requireCapturing: action.type === 'redirect',
          };
          if (!(await api.isRegexSupported(asked)).isSupported) unsupported.push(asked.regex);
        }
        if (unsupported.length > 0) return { unsupported };
        await api.updateDynamicRules({ removeRuleIds: (await api.getDynamicRules()).map(({ id }) => id), addRules });
        const outcomes = await Promise.all(links.map((url) => api.testMatchOutcome({ url, type: 'main_frame' })));
        const isRedirect = ({ ruleId }) => addRules[ruleId - 1].action.type === 'redirect';
        return { unsupported, taken: links.filter((_, at) => outcomes[at].matchedRules.some(isRedirect)) };
      },
      rules,
      [...BROWSED_LINKS, ...altered],
    );
    expect(unsupported).toEqual([]);
    // No rule knows which languages Lingva lacks. With Lingva alone, the gateway's refusal offers the original.
    const isServed = (link) =>
      destinationsOf(link, link.includes('tl=yue') && listed.includes('lingva') ? CURRENT : listed).length > 0;
    const isWanted = (link) => isServed(link) && !LEFT_OUT.includes(kindOf(link));
    expect.soft(BROWSED_LINKS.filter((link) => isWanted(link) !== taken.includes(link))).toEqual([]);
    expect.soft([...new Set(taken.filter((link) => !isServed(link)))]).toEqual([]);
  }
});

test('its own pages pass axe', async (context) => {
  const gateway = await startGateway([invented('redlib')], { TEST: 1 });
  const { page, origin } = await withExtension(context, 'Chromium', gateway);
  for (const name of ['options.html', 'popup.html', 'go.html#https://x.com/ann']) {
    await page.goto(`${origin}/${name}`);
    await page.waitForSelector('.ready, #sites label, #original.primary');
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
    expect(violations.map(({ id }) => `${name}: ${id}`)).toEqual([]);
  }
});

test('links to closed instances are taken over, unless the gateway lists the host again', async () => {
  const services = [{ type: 'nitter', test_url: '/', instances: ['https://nitter.net'] }];
  const gateway = await startGateway(services, { TEST: 1 });
  const { redirects } = await gateway.json('/rules/redirector.json');
  const rules = rulesFor({ ...EVERYTHING, listing: await gateway.json('/rules/extension.json') }, {});
  const forWholeHosts = rules.filter(({ action, condition }) => action.redirect && !condition.requestDomains);
  for (const patterns of [
    redirects.map((rule) => rule.includePattern),
    forWholeHosts.map((rule) => rule.condition.regexFilter),
  ]) {
    const isTaken = (link) => patterns.some((pattern) => new RegExp(pattern).test(link));
    expect(['https://xcancel.com/ann', 'https://nitter.net/ann'].map(isTaken)).toEqual([true, false]);
  }
});
