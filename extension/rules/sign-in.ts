// The gateway's test for sign-in links (site-kit/sign-in.ts), as conditions for the browser's rules.
import { sites } from '../../src/links/sites.js';
import { BEFORE_PARAMETER, SIGN_IN_PARAMETERS } from '../../src/site-kit/sign-in.js';
import { domainsOf } from './hosts.js';
import type { Rule } from './site-rules.js';
import { packed } from './size.js';

/**
 * Matches text that does not end in `ending`. Rules cannot look behind, so this lists each place where it may differ.
 */
function notEndingIn(ending: string): string {
  const last = ending.slice(-1);
  return ending.length === 1 ? `[^${last}]` : `(?:[^${last}]|${notEndingIn(ending.slice(0, -1))}${last})`;
}

/**
 * Conditions for a parameter that is some site's `leftover`. On that site it counts only in another position, if at
 * all.
 */
function conditionsFor(parameter: string): Rule['condition'][] {
  const leaving = sites.filter(({ leftover }) => leftover?.parameter === parameter);
  const elsewhere = {
    regexFilter: `${BEFORE_PARAMETER}${parameter}=`,
    excludedRequestDomains: leaving.flatMap(domainsOf),
  };
  const inAnotherPlace = leaving.flatMap((site) => {
    const after = site.leftover?.after;
    return after
      ? { regexFilter: `(?:[?#]|${notEndingIn(after)}&)${parameter}=`, requestDomains: domainsOf(site) }
      : [];
  });
  return [elsewhere, ...inAnotherPlace];
}

const LEFTOVERS = [...new Set(sites.flatMap(({ leftover }) => leftover?.parameter ?? []))];
const ON_EVERY_SITE = SIGN_IN_PARAMETERS.filter((parameter) => !LEFTOVERS.includes(parameter));

export const SIGNING_IN: Rule['condition'][] = [
  ...packed(BEFORE_PARAMETER, ON_EVERY_SITE, '=').map((regexFilter) => ({ regexFilter })),
  ...LEFTOVERS.flatMap(conditionsFor),
];
