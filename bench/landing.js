// The share of visitors who land on a working page, among local instances that fail the way public ones do.
// Usage: landing.js [SEED]. The gateway runs in this process, with its default settings, on a clock moved by hand.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { start } from '../dist/cli/commands/serve.js';
import { readSettings } from '../dist/cli/settings.js';
import { manualClock } from '../test/support/clock.js';
import { FRONTENDS, SECOND_KINDS } from '../test/support/frontends.js';
import { anubis, redlib } from '../test/support/pages.js';
import { byPath, byPattern, reply } from '../test/support/servers.js';
import { listed, prefixed } from '../test/support/services.js';
import { begin, report, scratchFile, scratchPath, until } from './support.js';

const ROUND_MINUTES = 5;
const [FIRST_COUNTED, LAST] = [2 * 60, 12 * 60];
const VISITS_A_MINUTE = 5;
const seed = process.argv[2] ?? '1';
let minute = 0;

/** Random numbers that depend only on the seed and the name, and not on the order in which instances are probed. */
function diceFor(name) {
  let throws = 0;
  return () => createHash('sha256').update(`${seed} ${name} ${throws++}`).digest().readUInt32BE() / 2 ** 32;
}

// An instance's health is a function that gives its chance, at this minute, of getting a path from the original site.
const fixed = (chances) => chances.map((chance) => () => chance);
const STEADY = fixed([1, 1, 1]);
const changingAt = (when, before, after) => () => (minute < when ? before : after);
const bannedInSpells = (period, banned) => () => Number(minute % period >= banned);
const failingOn = (kind) => (path) => Number(!kind.path.test(path));

/** Makes a simulated instance of `type`, which caches what it fetched for `cacheMinutes`. */
const running =
  (type, cacheMinutes = 0) =>
  (health, dice) => {
    const [working, failingPage] = FRONTENDS[type];
    const kind = SECOND_KINDS[type];
    const failing = kind ? byPattern(kind.path, kind.bad, failingPage) : failingPage;
    const cachedUntil = new Map();
    return (request, response) => {
      if (!(cachedUntil.get(request.url) > minute)) {
        if (dice() >= health(request.url)) return failing(request, response);
        cachedUntil.set(request.url, minute + cacheMinutes);
      }
      working(request, response);
    };
  };
const walled = () => redlib(anubis());
const some = (software, healths) => healths.map((health) => ({ software, health }));

const SCENARIOS = {
  'Some fail at random': ['nitter', some(running('nitter'), [...STEADY, ...fixed([0.8, 0.6, 0.45, 0.3])])],
  'Some are banned in spells, behind a cache': [
    'invidious',
    some(running('invidious', 10), [...STEADY, ...[37, 43, 53, 61].map((period) => bannedInSpells(period, 16))]),
  ],
  'Some die for good': [
    'rimgo',
    some(running('rimgo'), [...STEADY, ...[202, 403, 604].map((at) => changingAt(at, 1, 0))]),
  ],
  'Half of the walled ones are dead': [
    'redlib',
    [...some(running('redlib'), STEADY), ...some(walled, fixed([1, 1, 1, 0, 0, 0]))],
  ],
  'All are unreliable': ['dumb', some(running('dumb'), fixed([0.9, 0.8, 0.55, 0.4]))],
  'One is steady, two are not': ['libremdb', some(running('libremdb'), fixed([1, 0.6, 0.4]))],
  'Some show listings but no posts': [
    'eddrit',
    some(running('eddrit'), [...STEADY, ...Array(3).fill(failingOn(SECOND_KINDS.eddrit))]),
    ['/r/otters/comments/abc123/', '/r/otters/comments/def456/', '/r/otters/comments/ghi789/', '/r/otters'],
  ],
};

async function serve(name, { software, health }) {
  const handler = byPath({ '/robots.txt': reply(404) }, software(health, diceFor(name)));
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, health };
}

begin();
const scenarios = [];
for (const [name, [type, members, paths = ['/page']]] of Object.entries(SCENARIOS)) {
  const instances = await Promise.all(members.map((member, number) => serve(`${type}${number}`, member)));
  scenarios.push({ name, type, paths, instances, nearside: [], lastCheck: [], unchecked: [] });
}
const services = JSON.stringify(scenarios.map(({ type, instances }) => listed(type, instances)));
const settings = {
  PORT: 0,
  RATE_LIMIT: 'off',
  SERVICES_JSON: scratchFile('services.json', services),
  DATA_DIR: scratchPath('state'),
};
let rounds = 0;
const log = {
  debug() {},
  info: (line) => line.startsWith('Checked') && rounds++,
  warn: console.warn,
  error: console.error,
};
const clock = manualClock();
const { port } = await start(readSettings(prefixed(settings)), log, clock);
const get = (path) =>
  fetch(`http://127.0.0.1:${port}${path}`, { redirect: 'manual', headers: { 'sec-fetch-dest': 'document' } });
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / (values.length || 1);

/** The gateway ignores a tick while it is still saving the last round, so the tick is repeated. */
const finishRound = (number) =>
  until(async () => {
    if (rounds < number) clock.tick();
    return rounds >= number;
  });

async function visit(scenario, members) {
  const path = scenario.paths[minute % scenario.paths.length];
  const healthAt = (address) =>
    scenario.instances.find(({ url }) => `${address}/`.startsWith(`${url}/`))?.health(path) ?? 0;
  for (let visitor = 0; visitor < VISITS_A_MINUTE; visitor++)
    scenario.nearside.push(healthAt((await get(`/${scenario.type}${path}`)).headers.get('location')));
  const passed = members.filter(({ status }) => status === 'up' || status === 'guarded');
  scenario.lastCheck.push(mean(passed.map(({ url }) => healthAt(url))));
  scenario.unchecked.push(mean(members.map(({ url }) => healthAt(url))));
}

for (; minute < LAST; minute++, clock.advance(60_000)) {
  if (minute % ROUND_MINUTES === 0) await finishRound(minute / ROUND_MINUTES + 1);
  if (minute < FIRST_COUNTED) continue;
  const { services } = await (await get('/api/v1/services')).json();
  for (const [position, scenario] of scenarios.entries()) await visit(scenario, services[position].instances);
}

const percentOf = (all, policy) => Number((100 * mean(all.map((scenario) => mean(scenario[policy])))).toFixed(1));
const row = (all) => ({
  'no checks': percentOf(all, 'unchecked'),
  'last check only': percentOf(all, 'lastCheck'),
  Nearside: percentOf(all, 'nearside'),
});
console.table({
  ...Object.fromEntries(scenarios.map((scenario) => [scenario.name, row([scenario])])),
  Mean: row(scenarios),
});
report('visitors who land, %', percentOf(scenarios, 'nearside'), { atLeast: 90 });
process.exit();
