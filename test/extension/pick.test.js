import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fittest } from '../../extension/shared/pick.js';
import { readListing } from '../../extension/shared/read-listing.js';
import { DEFAULT_OPTIONS } from '../../extension/shared/settings.js';
import { translate } from '../../src/links/translate.js';
import { favoured, reliableOf } from '../../src/routing/order.js';
import { decodePreferences } from '../../src/routing/preferences.js';
import { leadsToFailingFallback, Router } from '../../src/routing/router.js';
import { MemoryStore } from '../../src/store/memory-store.js';
import { choiceOf } from '../../src/web/rules/choice.js';
import { listingOf } from '../../src/web/rules/extension-json.js';
import { runs } from '../support/fast.js';
import { poolsOf } from '../support/local.js';

const TYPES = ['redlib', 'eddrit', 'libreddit', 'invidious', 'piped'];
const LINKS = [
  'https://www.reddit.com/r/otters',
  'https://www.reddit.com/r/otters/comments/a1/hands',
  'https://www.reddit.com/r/otters.rss',
  'https://i.redd.it/a1.png',
  'https://www.youtube.com/watch?v=Ot7erPup001',
  'https://www.youtube.com/embed/Ot7erPup001',
];
const PREFERENCES = `use=eddrit use=piped prefer=redlib1.test prefer=invidious0.test prefer=eddrit0.test
  avoid=redlib0.test no=cloudflare fastest stay=7`.split(/\s+/);

const verdicts = fc
  .tuple(
    fc.constantFrom(
      { status: 'up' },
      { status: 'up', failedAt: [0, 0] },
      { status: 'guarded' },
      { status: 'guarded', vouched: true },
      { status: 'unverified' },
      { status: 'down' },
    ),
    fc.subarray(['cloudflare', 'walled', 'rss', 'no-posts', 'no-embeds']),
    fc.nat(3),
  )
  .map(([health, tags, latencyMs]) => ({ ...health, tags, latencyMs, reason: '', checkedAt: 0 }));

/** Each service has two instances, and a fallback that is not among them. */
function poolsWith(verdicts) {
  const hostsOf = (type) => ({ instances: [`${type}0.test`, `${type}1.test`], fallback: `spare-${type}.test` });
  const pools = poolsOf(TYPES.map((type) => ({ type, ...hostsOf(type) })));
  for (const [position, { target }] of pools.listed().entries()) pools.verdicts.put(target.id, verdicts[position]);
  return pools;
}

function fittestAtGateway(pools, link, preferences) {
  const plan = new Router(pools, new MemoryStore()).plan(link, preferences);
  if ('refusal' in plan || leadsToFailingFallback(plan)) return [];
  const best = favoured(plan.rank, preferences);
  return (preferences.stay === undefined ? best : reliableOf(best)).flatMap(({ group, path }) =>
    group.members.map(({ instance, weight }) => `${instance.url}${path} ${weight}`),
  );
}

function fittestInBrowser(pools, link, preferences) {
  const served = listingOf(pools, choiceOf(pools, 'https://near.test', new URLSearchParams()));
  const settings = { ...DEFAULT_OPTIONS, preferences, listing: readListing(JSON.parse(JSON.stringify(served))) };
  return fittest(translate(new URL(link)), settings, []).map(({ address, weight }) => `${address} ${weight}`);
}

test('the browser and the gateway find the same instances fittest, with the same weights', () => {
  const everyVerdict = fc.array(verdicts, { minLength: 3 * TYPES.length, maxLength: 3 * TYPES.length });
  fc.assert(
    fc.property(everyVerdict, fc.subarray(PREFERENCES), (verdicts, words) => {
      const pools = poolsWith(verdicts);
      const encoded = ['v1', ...words].join('~');
      for (const link of LINKS) {
        const expected = fittestAtGateway(pools, link, decodePreferences(encoded));
        expect(fittestInBrowser(pools, link, encoded).sort(), link).toEqual(expected.sort());
      }
    }),
    { numRuns: runs(500) },
  );
});
