import { type Clause, clausesOf, type IsListed } from '../../src/site-kit/rules.js';
import type { Site } from '../../src/site-kit/site.js';
import type { Frame } from './destination.js';
import { domainsOf, ruleHostsOf } from './hosts.js';
import { type PathRule, pathRules } from './paths.js';
import { packed } from './size.js';

export type Rule = Omit<chrome.declarativeNetRequest.Rule, 'id'>;

/** A link that comes from one of these hosts is the last step of signing in, and must not be redirected. */
const SIGN_IN_HOSTS = ['accounts.google.com', 'appleid.apple.com'];

/** The link is appended without encoding, so its fragment never reaches the gateway. */
export const redirectTo = (prefix: string): Rule['action'] => ({
  type: 'redirect',
  redirect: { regexSubstitution: `${prefix}\\0` },
});

const clausesFor = (frame: Frame, site: Site, isListed: IsListed): Clause[] =>
  clausesOf(site, isListed)
    .filter(({ kind }) => frame === 'main_frame' || kind === 'embed')
    .map((clause) => (clause.kind === 'media' ? { ...clause, taken: false } : clause));

function groupBy<Item>(items: Item[], keyOf: (item: Item) => unknown[]): [Item, ...Item[]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

const distinct = (values: string[]): string[] => [...new Set(values)];

interface Placed extends Omit<PathRule, 'host'> {
  domains: string[];
  excluded: string[];
}

/** Reduces the number of rules, by merging domains with the same expression and then choices with the same domains. */
function merged(rules: PathRule[], site: Site): Placed[] {
  const spelt = rules.flatMap((rule) =>
    ruleHostsOf(rule.host, site).map((host) => ({ ...rule, ...host, start: host.source + rule.start })),
  );
  const frameOf = ({ taken, priority, start, end }: Omit<PathRule, 'host'>) => [taken, priority, start, end];
  const placed = groupBy(spelt, (rule) => [...frameOf(rule), rule.choices]).map((same) => ({
    ...same[0],
    domains: distinct(same.map(({ domain }) => domain)),
    excluded: distinct(same.flatMap(({ excluded }) => excluded)),
  }));
  return groupBy(placed, (rule) => [...frameOf(rule), rule.domains, rule.excluded]).map((same) => ({
    ...same[0],
    choices: distinct(same.flatMap(({ choices }) => choices)),
  }));
}

/** Rules that redirect a site's links to `prefix`, unless the visitor is on that site already. */
export function siteRules(site: Site, isListed: IsListed, frame: Frame, prefix: string): Rule[] {
  const excludedInitiatorDomains = [...domainsOf(site), ...SIGN_IN_HOSTS];
  const rules = merged(pathRules(clausesFor(frame, site, isListed), site), site);
  return rules.flatMap(({ taken, priority, start, choices, end, domains, excluded }) =>
    packed(start, choices, end).map((regexFilter) => ({
      priority,
      action: taken ? redirectTo(prefix) : { type: 'allow' },
      condition: {
        regexFilter,
        requestDomains: domains,
        ...(excluded.length > 0 && { excludedRequestDomains: excluded }),
        ...(taken && { excludedInitiatorDomains }),
        resourceTypes: [frame],
        // Without this, a form's POST would be redirected, and its body sent to the gateway.
        requestMethods: ['get'],
      },
    })),
  );
}
