import { escapeRegExp } from '../../src/site-kit/pattern.js';
import { ESCAPE_FRAGMENT, revivedHostsOf, TEST_HOST } from '../../src/site-kit/rules.js';
import type { Site } from '../../src/site-kit/site.js';
import { instanceHostsOf } from '../shared/instances.js';
import { activeSites, hasFrontend, type Settings } from '../shared/settings.js';
import { type BrowserState, type Frame, prefixFor } from './destination.js';
import { domainsOf } from './hosts.js';
import { SIGNING_IN } from './sign-in.js';
import { type Rule, redirectTo, siteRules } from './site-rules.js';

/** The priority of rules that let a visitor reach the original site. */
export const ABOVE_ALL = 1000;

const NAVIGATION: Rule['condition'] = { resourceTypes: ['main_frame'], requestMethods: ['get'] };
const ANY_FRAME: Rule['condition'] = { resourceTypes: ['main_frame', 'sub_frame'], requestMethods: ['get'] };

const allow = (condition: Rule['condition']): Rule => ({ priority: ABOVE_ALL, action: { type: 'allow' }, condition });

function leftAlone(settings: Settings): Rule[] {
  // Links from an instance to its original site are allowed, since people click "Watch on YouTube" when it is broken.
  const linksBack = activeSites(settings)
    .map((site) => ({ initiatorDomains: instanceHostsOf(site, settings), requestDomains: domainsOf(site) }))
    .filter(({ initiatorDomains }) => initiatorDomains.length > 0);
  return [
    allow({ ...NAVIGATION, urlFilter: `${ESCAPE_FRAGMENT}|` }),
    ...SIGNING_IN.map((condition) => allow({ ...ANY_FRAME, ...condition })),
    ...linksBack.map((domains) => allow({ ...NAVIGATION, ...domains })),
    ...settings.exceptions.map((start) => allow({ ...ANY_FRAME, urlFilter: `||${start}^` })),
  ];
}

function takenOver(settings: Settings, browserState: BrowserState): Rule[] {
  const frames: Frame[] = settings.embeds ? ['main_frame', 'sub_frame'] : ['main_frame'];
  const isListed = (frontend: string) => hasFrontend(frontend, settings);
  const rulesOf = (site: Site) =>
    frames.flatMap((frame) => siteRules(site, isListed, frame, prefixFor(site, frame, settings, browserState)));
  const wholeHost = (host: string, site?: Site): Rule => ({
    action: redirectTo(prefixFor(site, 'main_frame', settings, browserState)),
    condition: { ...NAVIGATION, regexFilter: `^https?://${escapeRegExp(host)}/.*` },
  });
  const { farsideHosts = [], revivedHosts = [] } = settings.listing ?? {};
  const revived = (site: Site) =>
    revivedHostsOf(site)
      .filter((host) => revivedHosts.includes(host) && !instanceHostsOf(site, settings).includes(host))
      .map((host) => wholeHost(host, site));
  const active = activeSites(settings);
  return [...farsideHosts.map((host) => wholeHost(host)), ...active.flatMap(revived), ...active.flatMap(rulesOf)];
}

const withoutReferer = ({ gateway }: Settings): Rule => ({
  // An allow rule cancels header rules of the same or lower priority, so this one has to be higher.
  priority: ABOVE_ALL + 1,
  action: { type: 'modifyHeaders', requestHeaders: [{ header: 'referer', operation: 'remove' }] },
  condition: { ...ANY_FRAME, urlFilter: `|${gateway}/` },
});

const testLink = ({ gateway }: Settings): Rule => ({
  action: { type: 'redirect', redirect: { url: `${gateway}/setup?tested` } },
  condition: { ...NAVIGATION, requestDomains: [TEST_HOST] },
});

/** All the rules for these settings. */
export function rulesFor(settings: Settings, browserState: BrowserState): chrome.declarativeNetRequest.Rule[] {
  if (settings.paused || !settings.listing) return [];
  const rules = [withoutReferer(settings), ...leftAlone(settings), ...takenOver(settings, browserState)];
  if (browserState.permitted) rules.push(testLink(settings));
  return rules.map((rule, position) => ({ id: position + 1, ...rule }));
}
