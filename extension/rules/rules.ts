import { escapeRegExp } from '../../src/sites/kit/pattern.js';
import { ESCAPE_FRAGMENT, TEST_HOST } from '../../src/sites/kit/rules.js';
import { BEFORE_PARAMETER, SIGN_IN_PARAMETERS } from '../../src/sites/kit/sign-in.js';
import type { Site } from '../../src/sites/kit/site.js';
import { instanceHostsOf } from '../instances.js';
import { activeSites, type Settings } from '../settings.js';
import { domainsOf } from './hosts.js';
import { type Rule, redirectTo, siteRules } from './site-rules.js';
import { packed } from './size.js';

/** For what lets a visitor reach the original site. */
export const ABOVE_ALL = 1000;

const NAVIGATION: Rule['condition'] = { resourceTypes: ['main_frame'], requestMethods: ['get'] };

export const prefixOf = ({ gateway, hop }: Settings): string => `${gateway}/${hop ? '_/' : ''}`;

const SIGN_IN_RULES = packed(BEFORE_PARAMETER, [...SIGN_IN_PARAMETERS], '=').map(
  (regexFilter): Rule => ({
    priority: ABOVE_ALL,
    action: { type: 'allow' },
    condition: { regexFilter, resourceTypes: ['main_frame', 'sub_frame'] },
  }),
);

/** "Watch on YouTube" is what people click when an instance is broken. */
function linksBackTo(site: Site, settings: Settings): Rule[] {
  const initiatorDomains = instanceHostsOf(site, settings);
  const condition = { ...NAVIGATION, initiatorDomains, requestDomains: domainsOf(site) };
  return initiatorDomains.length > 0 ? [{ priority: ABOVE_ALL, action: { type: 'allow' }, condition }] : [];
}

/** Every rule that follows from the settings. */
export function rulesFor(settings: Settings): chrome.declarativeNetRequest.Rule[] {
  const { gateway, embeds, paused, listing } = settings;
  if (paused || !listing) return [];
  const prefix = prefixOf(settings);
  const isListed = (frontend: string) => listing.frontends.includes(frontend);
  const sites = activeSites(settings);

  const rules: Rule[] = [
    {
      priority: ABOVE_ALL,
      action: { type: 'allow' },
      condition: { ...NAVIGATION, urlFilter: `${ESCAPE_FRAGMENT}|` },
    },
    ...SIGN_IN_RULES,
    ...sites.flatMap((site) => linksBackTo(site, settings)),
    {
      action: { type: 'redirect', redirect: { url: `${gateway}/setup?tested` } },
      condition: { ...NAVIGATION, requestDomains: [TEST_HOST] },
    },
    ...listing.farsideHosts.map((host) => ({
      action: redirectTo(prefix),
      condition: { ...NAVIGATION, regexFilter: `^https?://${escapeRegExp(host)}/.*` },
    })),
    ...sites.flatMap((site) => siteRules(site, isListed, 'main_frame', prefix)),
    // Never by the hop page, which cannot be framed.
    ...(embeds ? sites.flatMap((site) => siteRules(site, isListed, 'sub_frame', `${gateway}/`)) : []),
  ];
  return rules.map((rule, position) => ({ id: position + 1, ...rule }));
}
