// Recovers a visitor's choices from the browser's rules. Releases before 1.2 stored no choices until the options were
// saved, but the browser keeps their rules through an update.
import { sites } from '../../src/links/sites.js';
import { slugOf } from '../../src/site-kit/rules.js';
import type { Site } from '../../src/site-kit/site.js';
import { isListed, type Options, type Settings } from '../shared/settings.js';
import { domainsOf } from './hosts.js';
import type { Rule } from './site-rules.js';

export type Choices = Pick<Options, 'gateway' | 'sites' | 'hop' | 'local'>;

/**
 * The gateway's address, if the rule has it. That is so for the test link's rule and the one that removes the Referer.
 */
const gatewayIn = ({ action, condition }: Rule): string | undefined =>
  action.type === 'modifyHeaders'
    ? condition.urlFilter?.slice('|'.length, -'/'.length)
    : action.redirect?.url?.replace('/setup?tested', '');

/** The choices that `rules` show. Any that they do not show are taken from `settings`. */
export function choicesIn(rules: Rule[], settings: Settings): Choices {
  const { gateway, hop, local } = settings;
  if (rules.length === 0) return { gateway, hop, local, sites: settings.sites };
  const redirects = rules.filter(({ action }) => action.redirect?.regexSubstitution);
  const targets = redirects.map(({ action }) => action.redirect?.regexSubstitution ?? '');
  const domains = redirects.flatMap(({ condition }) => condition.requestDomains ?? []);
  const wasOn = (site: Site) => domainsOf(site).some((domain) => domains.includes(domain));
  const offered = sites.filter((site) => wasOn(site) || isListed(site, settings));
  return {
    gateway: rules.map(gatewayIn).find(Boolean) ?? gateway,
    sites: Object.fromEntries(offered.map((site) => [slugOf(site), wasOn(site)])),
    hop: targets.some((target) => target.includes('/_/')),
    local: targets.length > 0 ? !targets.some((target) => target.startsWith('http')) : local,
  };
}
