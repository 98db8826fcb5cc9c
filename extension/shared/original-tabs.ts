// Keeps a tab on the original site once the visitor has chosen to open that. The rules already leave a site's own links
// alone. This also covers typed addresses, and the return from another domain's sign-in page.

import { translateKnown } from '../../src/links/translate.js';
import { ESCAPE_FRAGMENT } from '../../src/site-kit/rules.js';
import type { Site } from '../../src/site-kit/site.js';
import { domainsOf, isWithin } from '../rules/hosts.js';
import { IS_CHROMIUM } from './browser.js';
import { activeSites, readSettings } from './settings.js';
import { allowIn, domainsAllowedIn } from './tab-rules.js';

/** How long a tab may be away from the site before that ends. This is long enough to sign in. */
const AWAY_MINUTES = 10;
const ALARM = 'stay:';

const { alarms } = chrome;

export const isKeptOn = async (tabId: number, site: Site): Promise<boolean> =>
  (await domainsAllowedIn(tabId)).some((domain) => domainsOf(site).includes(domain));

export async function keepOnOriginal(tabId: number, link: URL): Promise<void> {
  const { site } = translateKnown(link);
  if (!site) return;
  await alarms.clear(ALARM + tabId);
  await allowIn(tabId, 'requestDomains', domainsOf(site));
}

export async function releaseFromOriginal(tabId: number): Promise<void> {
  await alarms.clear(ALARM + tabId);
  await allowIn(tabId, 'requestDomains');
  await allowIn(tabId, 'urlFilter');
}

/** Firefox treats the reload of a page that a script navigated to like a typed address, and would redirect it. */
async function needsOwnRule(link: URL): Promise<boolean> {
  const { site } = translateKnown(link, undefined, 0);
  return !IS_CHROMIUM && site !== undefined && activeSites(await readSettings()).includes(site);
}

/** Notes where a tab is now. `address` is undefined on hosts that the extension has no permission for. */
export async function followTab(tabId: number, address: string | undefined, hasLoaded: boolean): Promise<void> {
  const link = URL.parse(address ?? '');
  if (link?.hash === ESCAPE_FRAGMENT) await keepOnOriginal(tabId, link);
  const domains = await domainsAllowedIn(tabId);
  const isOnSite = link !== null && domains.some((domain) => isWithin(link.hostname, domain));
  // The rule for the last page is kept after the one for the whole site ends, so that Back still leads there.
  if (link && (isOnSite || (await needsOwnRule(link)))) await allowIn(tabId, 'urlFilter', `|${link.href}|`);
  else if (hasLoaded && domains.length === 0) await allowIn(tabId, 'urlFilter');

  if (isOnSite) await alarms.clear(ALARM + tabId);
  else if (domains.length > 0 && !(await alarms.get(ALARM + tabId)))
    await alarms.create(ALARM + tabId, { delayInMinutes: AWAY_MINUTES });
}

export async function onAwayAlarm(name: string): Promise<void> {
  if (name.startsWith(ALARM)) await allowIn(Number(name.slice(ALARM.length)), 'requestDomains');
}
