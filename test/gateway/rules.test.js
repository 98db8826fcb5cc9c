import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sites } from '../../src/sites/index.js';
import { translate } from '../../src/sites/translate.js';
import { invented, startGateway } from '../support/gateway.js';
import { EXAMPLE_LINKS } from '../support/hostile.js';

const CURRENT = sites.flatMap(({ frontends }) =>
  frontends.filter(({ successor }) => !successor).map(({ name }) => name),
);
const ORIGIN = 'https://near.test';

/** Matching as Redirector documents it: case is ignored, the first rule wins, and captures are filled in as text. */
function redirector({ redirects }, link) {
  for (const { includePattern, excludePattern, redirectUrl, processMatches } of redirects) {
    const match = new RegExp(includePattern, 'i').exec(link);
    if (!match || new RegExp(excludePattern, 'i').test(link)) continue;
    return redirectUrl.replace(/\$1/g, processMatches === 'urlEncode' ? encodeURIComponent(match[1]) : match[1]);
  }
}

function kagi(text, link) {
  const rules = text
    .trim()
    .split('\n')
    .map((rule) => rule.split('|'));
  expect(rules.filter((parts) => parts.length !== 2)).toEqual([]);
  const rule = rules.find(([pattern]) => new RegExp(pattern, 'i').test(link));
  return rule && link.replace(new RegExp(rule[0], 'i'), rule[1]);
}

async function withRules(types) {
  const gateway = await startGateway(
    types.map((type) => invented(type)),
    { TEST: 1, PUBLIC_URL: ORIGIN },
  );
  const [redirects, kagiRules] = [
    await gateway.json('/rules/redirector.json'),
    (await gateway.get('/rules/kagi.txt')).text,
  ];
  return { gateway, redirects, apply: (link) => [redirector(redirects, link), kagi(kagiRules, link)] };
}

test.each([[CURRENT], [['piped', 'redlib']]])(
  'rules take over exactly the example links that the gateway can serve (%#)',
  async (types) => {
    const { gateway, apply } = await withRules(types);
    for (const link of EXAMPLE_LINKS.map((example) => new URL(example).href.replace('.com//', '.com/'))) {
      const { link: shown, paths } = translate(new URL(link));
      // A wrapper is left to forward by itself; the link inside it then meets the rules.
      const expected =
        shown.href === link
          ? types.filter((type) => paths.has(type)).map((type) => `https://${type}0.test${paths.get(type)}`)
          : [];
      for (const target of apply(link)) {
        if (expected.length === 0) expect([link, target]).toEqual([link, undefined]);
        else expect(expected, link).toContain((await gateway.get(target?.slice(ORIGIN.length))).location);
      }
    }
  },
);

test('rules never take over a link that would be refused', async () => {
  const { redirects } = await withRules(CURRENT);
  const ending = fc.constantFrom('', '/', '/edit', '/a/b/c', '.json', '?x=1', '#top', '.evil.test/');
  fc.assert(
    fc.property(fc.constantFrom(...EXAMPLE_LINKS), fc.nat(12), ending, (example, cut, extra) => {
      const link = URL.parse(example.slice(0, example.length - cut) + extra);
      if (link && redirector(redirects, link.href)) expect(translate(link).paths.size, link.href).toBeGreaterThan(0);
    }),
    { numRuns: 3000 },
  );
});

test("each rule's example matches it, and `$&` and a fragment survive", async () => {
  const { gateway, redirects } = await withRules(CURRENT);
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
