import { sites } from '../../links/sites.js';
import { escapeRegExp } from '../../site-kit/pattern.js';
import { ESCAPE_FRAGMENT, type IsListed, sitePattern, TEST_HOST } from '../../site-kit/rules.js';
import type { Site } from '../../site-kit/site.js';
import { wrapped, wrapperStarts } from '../../site-kit/wrapped.js';
import { perSite, prefixOf, type RuleChoice } from './choice.js';

/** Redirector inserts a capture with `String.replace` (its js/redirect.js), which treats these sequences specially. */
const SPECIAL = "\\$[$&'`\\d]";
const ESCAPED = `${ESCAPE_FRAGMENT}$`;

const alternation = (patterns: string[]): string => `(?:${patterns.join('|')})`;

const rule = (description: string, exampleUrl: string | undefined, includePattern: string, redirectUrl: string) => ({
  description,
  exampleUrl,
  includePattern,
  excludePattern: ESCAPED,
  patternType: 'R',
  redirectUrl,
  processMatches: 'noProcessing',
  appliesTo: ['main_frame'],
  disabled: false,
});

function patternsOf(site: Site, isListed: IsListed) {
  const pattern = sitePattern(site, isListed);
  if (!pattern) return [];
  const expression = new RegExp(`^${pattern}`, 'i');
  const example = Object.keys(site.examples).find((link) => expression.test(link)) ?? '';
  return [{ name: site.name, pattern, inWrapper: wrapped(pattern), example }];
}

/** Returns a function that writes the file of rules for Redirector to import. */
export function redirectorFiles(): (
  choice: RuleChoice,
  farsideHosts: string[],
  revivedHosts: string[],
) => Promise<object> {
  const patternsFor = perSite(patternsOf);
  const wrappers = alternation(sites.flatMap(wrapperStarts));

  return async (choice, farsideHosts, revivedHosts) => {
    const { gateway } = choice;
    const prefix = prefixOf(choice);
    const chosen = await patternsFor(choice);
    // The link is appended without encoding, so its fragment stays a fragment and never reaches the gateway.
    const takeOver = (description: string, example: string, pattern: string) => ({
      ...rule(description, example, `^(${pattern}.*)`, `${prefix}$1`),
      excludePattern: `${ESCAPED}|${SPECIAL}`,
    });
    const redirects = chosen.map(({ name, example, pattern }) =>
      takeOver(`${name} through Nearside`, example, pattern),
    );
    const patterns = chosen.map(({ pattern }) => pattern);

    const closed: [name: string, hosts: string[], examplePath: string][] = [
      ['Farside', farsideHosts, '/redlib/r/privacy'],
      ['Closed instances', revivedHosts, '/'],
    ];
    for (const [name, hosts, examplePath] of closed.filter(([, hosts]) => hosts.length > 0)) {
      const pattern = `https?://${alternation(hosts.map(escapeRegExp))}(?![^/?#])`;
      redirects.push(takeOver(`${name} through Nearside`, `https://${hosts[0]}${examplePath}`, pattern));
      patterns.push(pattern);
    }
    const [first] = chosen;
    if (first) {
      const inWrapper = wrappers + alternation(chosen.map((site) => site.inWrapper));
      const example = `https://www.google.com/url?q=${encodeURIComponent(first.example)}`;
      redirects.push(takeOver('Search results and other wrapped links through Nearside', example, inWrapper), {
        ...rule(
          'Links with a $ through Nearside',
          `${first.example}#$$`,
          `^(?=.*${SPECIAL})(${alternation(patterns)}.*)`,
          `${prefix}go?url=$1`,
        ),
        processMatches: 'urlEncode',
      });
    }
    const test = `^https?://${escapeRegExp(TEST_HOST)}/`;
    redirects.push(rule("Nearside's test link", `https://${TEST_HOST}/`, test, `${gateway}/setup?tested`));
    return { createdBy: 'Nearside', redirects };
  };
}
