// In Chromium, a site's service worker handles a navigation before any rule can, so the workers of redirected sites are
// removed. Firefox applies rules first. test/extension/chromium.test.js shows this.
import type { Site } from '../../src/site-kit/site.js';
import { domainsOf, isWithin, pageHostsOf } from '../rules/hosts.js';
import { IS_CHROMIUM } from '../shared/browser.js';

const RULE_ID = 1;

async function remove([first, ...others]: string[]): Promise<void> {
  if (first) await chrome.browsingData.remove({ origins: [first, ...others] }, { serviceWorkers: true });
}

/** Removes the workers that these sites have, and keeps them from registering more. */
export async function keepWorkersOff(sites: Site[]): Promise<void> {
  if (!IS_CHROMIUM) return;
  const block: chrome.declarativeNetRequest.Rule = {
    id: RULE_ID,
    action: { type: 'block' },
    // The only script that a site fetches from itself outside any tab is its service worker.
    condition: {
      requestDomains: sites.flatMap(domainsOf),
      resourceTypes: ['script'],
      tabIds: [chrome.tabs.TAB_ID_NONE],
    },
  };
  await chrome.declarativeNetRequest.updateSessionRules({
    removeRuleIds: [RULE_ID],
    addRules: sites.length > 0 ? [block] : [],
  });
  const domains = new Set(sites.flatMap(pageHostsOf).map(({ domain }) => domain));
  await remove([...domains].map((domain) => `https://${domain}`));
}

/**
 * Removes the worker of a subdomain when it is visited. Subdomains, such as Tumblr's blogs, cannot be listed in
 * advance.
 */
export async function removeWorkerAt(address: string, sites: Site[]): Promise<void> {
  if (!IS_CHROMIUM) return;
  const { hostname, origin } = new URL(address);
  const wildcards = sites.flatMap(pageHostsOf).filter(({ prefix }) => prefix !== '');
  if (wildcards.some(({ domain }) => isWithin(hostname, domain))) await remove([origin]);
}
