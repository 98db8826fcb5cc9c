// Instances that are simulated without a network, on a clock that jumps, so that days of probes take milliseconds.
import fc from 'fast-check';
import { MINUTE_MS } from '../../src/common/time.js';
import { runRound } from '../../src/health/rounds/round.js';
import { frontendNamed } from '../../src/links/translate.js';
import { kindAt } from '../../src/site-kit/kinds.js';
import { FRONTENDS, SECOND_KINDS } from './frontends.js';
import { poolsOf } from './local.js';
import { anubis, otherSite, parked } from './pages.js';
import { reply } from './servers.js';

export const ROUND_MINUTES = 5;
const [PAGE_HOST, API_HOST] = ['https://page.test', 'https://api.test'];

const HANGS = () => ({ failure: 'timeout', reason: 'timeout' });
const FAULTS = {
  hangs: HANGS,
  resets: () => ({ failure: 'silent', reason: 'connection closed early' }),
  'gives 502': reply(502, 'Bad Gateway'),
  'gives 403': reply(403, 'Forbidden'),
  'gives 429': reply(429, 'Too Many Requests'),
  'asks for an hour': reply(429, 'Too Many Requests', { 'retry-after': '3600' }),
};
const WHOLE_HOST = { ...FAULTS, parked, sold: otherSite };
const WALLS = { challenge: anubis(), deny: anubis(false) };
const MISSING = reply(404, 'Not Found');

const FEED = reply(200, '<item><link>/r/a/comments/b/status/20</link><yt:videoId>a</yt:videoId></item>');
const sessions = (limited) => reply(200, { sessions: { total: 4, limited } });
const FORK_REPORT = {
  works: reply(200, 'ok: last 20 post requests: 20 ok, 0 scraped, 0 blocked; newest 9s ago'),
  admits: reply(503, 'blocked: last 20 post requests: 0 ok, 0 scraped, 20 blocked; newest 9s ago'),
  proxy: reply(200, 'OK'),
};

/** For each frontend, the answers of its status page, feed and other extras, both working and otherwise. */
const EXTRAS = {
  redlib: { status: { works: reply(200, { crate_version: '1.0' }) }, report: FORK_REPORT, feeds: { works: FEED } },
  nitter: { status: { works: sessions(0), admits: sessions(4) }, feeds: { works: FEED } },
  invidious: {
    status: { works: reply(200, { software: { name: 'invidious', version: '2' } }) },
    api: { works: reply(200, { videoId: 'a' }) },
    feeds: { works: FEED },
    embeds: { works: reply(200, '<video></video>') },
  },
  anonymousoverflow: { status: { works: reply(200, '[]') }, version: { works: reply(200, '1.14.0') } },
  piped: { status: { works: reply(200, 'OK') }, version: { works: reply(200, '1.0') } },
  biblioreads: {},
  quetre: {},
  painterest: {},
};

const checkOf = (type) => frontendNamed(type).check;
export const pageKindsOf = (type) =>
  checkOf(type)
    .kinds.filter(({ samples, link, forPrograms }) => (samples || link) && !forPrograms)
    .map(({ name }) => name);

const mostly = (usual, weight, others) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight }, { arbitrary: fc.constantFrom(...others), weight: 1 });
const eachOf = (names, arbitraryFor) =>
  fc.record(Object.fromEntries(names.map((name) => [name, arbitraryFor(name)])), { noNullPrototype: true });

/** How an instance behaves for a while. An app that is not `running` fails every request that gets past the wall. */
function worldOf(type) {
  const faults = Object.keys(FAULTS);
  const extras = Object.keys(EXTRAS[type]);
  return eachOf(
    ['host', 'wall', 'outsideWall', 'app', 'kinds', 'extras'],
    (part) =>
      ({
        host: mostly('ours', 6, Object.keys(WHOLE_HOST)),
        wall: mostly('none', 1, ['challenge', 'challenge', 'deny']),
        outsideWall: fc.subarray([...extras, 'API host']),
        app: mostly('running', 6, ['hangs', 'gives 502']),
        kinds: eachOf(pageKindsOf(type), () => mostly('works', 2, ['blocked', 'blocked', ...faults])),
        extras: eachOf(extras, (name) =>
          mostly('works', 1, ['missing', ...Object.keys(EXTRAS[type][name]), ...faults]),
        ),
      })[part],
  );
}

/** Random histories: a frontend, a few periods of its past, and how it behaves now. */
export const histories = fc.constantFrom(...Object.keys(EXTRAS)).chain((type) =>
  fc.record({
    type: fc.constant(type),
    past: fc.array(fc.tuple(worldOf(type), fc.constantFrom(5, 10, 30, 90, 420, 1500)), { minLength: 1, maxLength: 4 }),
    present: worldOf(type),
  }),
);

/** What a path is for: a kind of page, one of the extras, or nothing that the frontend has a name for. */
function purposeOf(type, path) {
  const { status, report, version, kinds } = checkOf(type);
  const [name] = Object.entries({ status, report, version }).find(([, extra]) => extra?.path === path) ?? [];
  return name ?? kindAt(kinds, path)?.name ?? 'other';
}

function appAnswer(type, { kinds, extras }, purpose, origin) {
  const hostNumber = origin === API_HOST ? 1 : 0;
  const [working, blocked] = FRONTENDS[type].map((handlers) => [handlers].flat()[hostNumber]);
  if (purpose in extras) return EXTRAS[type][purpose][extras[purpose]] ?? FAULTS[extras[purpose]] ?? MISSING;
  if (kinds[purpose] === 'blocked') return SECOND_KINDS[type]?.name === purpose ? SECOND_KINDS[type].bad : blocked;
  return FAULTS[kinds[purpose]] ?? working;
}

function handlerFor(type, world, purpose, { origin, pathname }) {
  if (pathname === '/robots.txt') return ['hangs', 'resets'].includes(world.host) ? FAULTS[world.host] : MISSING;
  if (world.host !== 'ours') return WHOLE_HOST[world.host];
  const isOutside = world.outsideWall.includes(origin === API_HOST ? 'API host' : purpose);
  if (world.wall !== 'none' && !isOutside) return WALLS[world.wall];
  return FAULTS[world.app] ?? appAnswer(type, world, purpose, origin);
}

/** What the gateway's client would give for a handler's answer. */
function replyBy(handler, url, take) {
  const answer = { url, truncated: false, elapsedMs: 1 };
  const response = {
    writeHead: (status, headers) => Object.assign(answer, { status, headers }) && response,
    end: (body) => take(Buffer.from(body)),
  };
  const outcome = handler({ url: url.pathname + url.search }, response);
  return outcome?.failure ? outcome : answer;
}

/** A gateway with one instance. `live` gives the instance as each round left it, with the requests of that round. */
export function simulatedGateway(type) {
  let now = Date.UTC(2026, 0, 1);
  const clock = { now: () => now, monotonic: () => now, wait: async () => {} };
  const address = checkOf(type).shell?.api === 'separate' ? `${PAGE_HOST}|${API_HOST}` : PAGE_HOST;
  const pools = poolsOf([{ type, instances: [address] }], { clock });
  const targets = pools.listed().map(({ target }) => target);

  async function round(world) {
    const requests = [];
    async function send({ url: href, take }) {
      const url = new URL(href);
      const purpose = purposeOf(type, url.pathname);
      const answer = replyBy(handlerFor(type, world, purpose, url), url, take);
      requests.push({ purpose, origin: url.origin, path: url.pathname, status: answer.status });
      return answer;
    }
    const client = { send, reaches: () => true, withNewConnections: () => client, close() {} };
    await runRound('clearnet', targets, {
      client,
      clock,
      verdicts: pools.verdicts,
      mayGoOn: () => true,
    });
    now += ROUND_MINUTES * MINUTE_MS;
    return { ...pools.members[0], requests };
  }

  async function live(world, minutes) {
    const rounds = [];
    while (rounds.length < minutes / ROUND_MINUTES) rounds.push(await round(world));
    return rounds;
  }
  return { live };
}
