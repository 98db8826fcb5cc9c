// A tab in which the original was opened stays on that site. The rules exempt the site's own links anyway; this
// adds typed addresses, and the way back from another domain's sign-in page.
import { ESCAPE_FRAGMENT } from '../src/sites/kit/rules.js';
import type { Site } from '../src/sites/kit/site.js';
import { translateKnown } from '../src/sites/translate.js';
import { domainsOf, isWithin } from './rules/hosts.js';
import { ABOVE_ALL } from './rules/rules.js';

/** How long a tab may be away from the site, which is long enough to sign in. */
const AWAY_MINUTES = 10;
const ALARM = 'stay:';

const { declarativeNetRequest: rules, alarms } = chrome;

/** A tab's rule goes by its id. Ids start at 1, which is kept for the service workers' rule. */
const ruleIdOf = (tabId: number): number => tabId + 2;

async function domainsStayedOn(tabId: number): Promise<string[]> {
  const all = await rules.getSessionRules();
  return all.find(({ id }) => id === ruleIdOf(tabId))?.condition.requestDomains ?? [];
}

export const isStayingOn = async (tabId: number, site: Site): Promise<boolean> =>
  (await domainsStayedOn(tabId)).some((domain) => domainsOf(site).includes(domain));

export async function beginStay(tabId: number, link: URL): Promise<void> {
  const { site } = translateKnown(link);
  if (!site) return;
  const id = ruleIdOf(tabId);
  await alarms.clear(ALARM + tabId);
  await rules.updateSessionRules({
    removeRuleIds: [id],
    addRules: [
      {
        id,
        priority: ABOVE_ALL,
        action: { type: 'allow' },
        condition: { tabIds: [tabId], requestDomains: domainsOf(site), resourceTypes: ['main_frame'] },
      },
    ],
  });
}

export async function endStay(tabId: number): Promise<void> {
  await alarms.clear(ALARM + tabId);
  await rules.updateSessionRules({ removeRuleIds: [ruleIdOf(tabId)] });
}

/** Notes where a tab is now. `address` is undefined on hosts that the extension may not see. */
export async function followTab(tabId: number, address: string | undefined): Promise<void> {
  const link = URL.parse(address ?? '');
  if (link?.hash === ESCAPE_FRAGMENT) return beginStay(tabId, link);
  const domains = await domainsStayedOn(tabId);
  if (domains.length === 0) return;
  if (link && domains.some((domain) => isWithin(link.hostname, domain))) await alarms.clear(ALARM + tabId);
  else if (!(await alarms.get(ALARM + tabId))) await alarms.create(ALARM + tabId, { delayInMinutes: AWAY_MINUTES });
}

export async function onStayAlarm(name: string): Promise<void> {
  if (name.startsWith(ALARM)) await endStay(Number(name.slice(ALARM.length)));
}
