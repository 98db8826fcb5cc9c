// Rules that let one tab through to an original site. They last until the browser closes.
import { ABOVE_ALL } from '../rules/rules.js';

type Rule = chrome.declarativeNetRequest.Rule;
/** A tab has at most one rule of each scope: one for a whole site, and one for a single page. */
type Scope = 'requestDomains' | 'urlFilter';

/** Id 1 is used by background/service-workers.ts. */
const FIRST_ID = 2;

const { declarativeNetRequest: api } = chrome;

const ruleAmong = (rules: Rule[], tabId: number, scope: Scope): Rule | undefined =>
  rules.find(({ condition }) => condition.tabIds?.includes(tabId) && condition[scope]);

export const domainsAllowedIn = async (tabId: number): Promise<string[]> =>
  ruleAmong(await api.getSessionRules(), tabId, 'requestDomains')?.condition.requestDomains ?? [];

/** Replaces the tab's rule of that scope. Without a `value`, the rule is only removed. */
export async function allowIn<Of extends Scope>(
  tabId: number,
  scope: Of,
  value?: Rule['condition'][Of],
): Promise<void> {
  await navigator.locks.request('tab rules', async () => {
    const rules = await api.getSessionRules();
    const old = ruleAmong(rules, tabId, scope);
    if (!old && !value) return;
    const id = old?.id ?? Math.max(FIRST_ID, ...rules.map((rule) => rule.id + 1));
    const condition: Rule['condition'] = { tabIds: [tabId], [scope]: value, resourceTypes: ['main_frame'] };
    const addRules: Rule[] = value ? [{ id, priority: ABOVE_ALL, action: { type: 'allow' }, condition }] : [];
    await api.updateSessionRules({ removeRuleIds: [id], addRules });
  });
}
