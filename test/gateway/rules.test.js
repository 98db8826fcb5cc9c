import fc from 'fast-check';
import { expect, test } from 'vitest';
import { translate } from '../../src/links/translate.js';
import { runs } from '../support/fast.js';
import { startGateway } from '../support/gateway.js';
import { EXAMPLE_LINKS } from '../support/hostile.js';
import { alteredLinks, BROWSED_LINKS, CURRENT, destinationsOf, kindOf } from '../support/rules.js';
import { invented } from '../support/services.js';

const ORIGIN = 'https://near.test';

const compiled = new Map();
function expressionOf(pattern) {
  if (!compiled.has(pattern)) compiled.set(pattern, new RegExp(pattern, 'i'));
  return compiled.get(pattern);
}

/** Applies rules as Redirector does: case is ignored, the first rule wins, and captures are filled in as text. */
function redirector({ redirects }, link) {
  for (const { includePattern, excludePattern, redirectUrl, processMatches } of redirects) {
    const match = expressionOf(includePattern).exec(link);
    if (!match || expressionOf(excludePattern).test(link)) continue;
    return redirectUrl.replace(/\$1/g, processMatches === 'urlEncode' ? encodeURIComponent(match[1]) : match[1]);
  }
}

function kagiRulesIn(text) {
  const rules = text
    .trim()
    .split('\n')
    .filter(Boolean)
    .map((rule) => rule.split('|'));
  expect(rules.filter((parts) => parts.length !== 2)).toEqual([]);
  return rules;
}

function kagi(rules, link) {
  const rule = rules.find(([pattern]) => expressionOf(pattern).test(link));
  return rule && link.replace(expressionOf(rule[0]), rule[1]);
}

async function withRules(types, choice = '') {
  const gateway = await startGateway(
    types.map((type) => invented(type)),
    { TEST: 1, PUBLIC_URL: ORIGIN },
  );
  const [redirects, kagiRules] = [
    await gateway.json(`/rules/redirector.json${choice}`),
    kagiRulesIn((await gateway.get(`/rules/kagi.txt${choice}`)).text),
  ];
  return { gateway, redirects, apply: (link) => [redirector(redirects, link), kagi(kagiRules, link)] };
}

test.each([[CURRENT], [['piped', 'redlib']]])(
  'rules take over exactly the example links that the gateway can serve (%#)',
  async (types) => {
    const { gateway, apply } = await withRules(types);
    for (const link of BROWSED_LINKS.filter((example) => kindOf(example) !== 'wrapper')) {
      const expected = ['guess', 'front page', 'other domain'].includes(kindOf(link))
        ? []
        : destinationsOf(link, types);
      for (const target of new Set(apply(link))) {
        if (expected.length === 0) expect.soft([link, target]).toEqual([link, undefined]);
        else expect.soft(expected, link).toContain((await gateway.get(target?.slice(ORIGIN.length))).location);
      }
    }
  },
);

test('Redirector takes a wrapped link only where it would take the link inside', async () => {
  const { gateway, redirects } = await withRules(['invidious', 'redlib'], '?site=youtube');
  const wrap = (link) => `https://www.google.com/url?sa=t&q=${encodeURIComponent(link)}&usg=1`;
  const target = redirector(redirects, wrap('https://www.youtube.com/watch?t=5&v=abc'));
  expect((await gateway.get(target.slice(ORIGIN.length))).location).toBe('https://invidious0.test/watch?v=abc&t=5');
  for (const link of ['https://www.youtube.com/signin?next=a', 'https://redd.it/abc', 'https://example.org/'])
    expect(redirector(redirects, wrap(link)), link).toBeUndefined();
});

test('the choice of sites and of the hop page is followed, and a fragment stays a fragment', async () => {
  const { apply } = await withRules(CURRENT, '?chosen=1&site=reddit&hop=1');
  expect(new Set(apply('https://redd.it/abc#top'))).toEqual(new Set([`${ORIGIN}/_/https://redd.it/abc#top`]));
  expect(apply('https://youtu.be/abc')).toEqual([undefined, undefined]);
  expect(apply('https://farside.link/redlib/r/a')[0]).toBe(`${ORIGIN}/_/https://farside.link/redlib/r/a`);
  const { redirects } = await withRules(CURRENT, '?chosen=1');
  expect(BROWSED_LINKS.filter((link) => redirector(redirects, link))).toEqual([]);
});

test('signing in never ends on a frontend', async () => {
  const { apply } = await withRules(CURRENT);
  for (const host of ['github.com', 'www.reddit.com', 'www.youtube.com', 'x.com', 'www.tumblr.com', 'www.imdb.com'])
    for (const path of ['/', '/?login=1', '/login'])
      expect(apply(`https://${host}${path}`), host + path).toEqual([undefined, undefined]);
});

test('rules never take over a link that would be refused', async () => {
  const { redirects } = await withRules(CURRENT);
  fc.assert(
    fc.property(alteredLinks(EXAMPLE_LINKS), (link) => {
      if (redirector(redirects, link.href)) expect(translate(link).paths.size, link.href).toBeGreaterThan(0);
    }),
    { numRuns: runs(3000) },
  );
});

test("each rule's example matches it, and `$&` and a fragment survive", async () => {
  const { gateway, redirects } = await withRules(CURRENT.filter((type) => type !== 'wikimore'));
  for (const rule of redirects.redirects) expect(redirector({ redirects: [rule] }, rule.exampleUrl)).toContain(ORIGIN);
  const target = redirector(redirects, 'https://en.wikipedia.org/wiki/A$&$$#Diet');
  expect((await gateway.get(target.slice(ORIGIN.length))).location).toBe(
    'https://wikiless0.test/wiki/A$&$$?lang=en#Diet',
  );
});

test('our own links to the original site escape the rules', async () => {
  const { gateway, apply } = await withRules(['redlib']);
  for (const path of ['/_/redlib/r/a', '/~v1~tor/https://www.reddit.com/r/a']) {
    const [, original] = /href="(https:\/\/www\.reddit\.com[^"]*)"/.exec(
      (await gateway.get(path, { headers: { accept: 'text/html' } })).text,
    );
    expect(apply(original)).toEqual([undefined, undefined]);
    expect(apply(original.split('#')[0])).not.toContain(undefined);
  }
});

test.each([
  ['4get', 'https://4get0.test/web?s=redd.it%2Fa'],
  ['redlib', 'https://redlib0.test/comments/a'],
])('with %s listed, the OpenSearch template leads somewhere', async (type, location) => {
  const gateway = await startGateway([invented(type)], { TEST: 1 });
  const { text, headers } = await gateway.get('/opensearch.xml');
  const [, template] = /type="text\/html" template="([^"]+)"/.exec(text);
  expect([headers['content-type'], text.slice(0, 5)]).toEqual(['application/opensearchdescription+xml', '<?xml']);
  expect((await gateway.get(template.replace(gateway.url, '').replace('{searchTerms}', 'redd.it%2Fa'))).location).toBe(
    location,
  );
});
