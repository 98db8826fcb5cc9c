// Whatever an instance's past, its verdict must come to follow from its present alone.
// `HISTORIES=3000 npx vitest run invariants` tries more of them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../support/fast.js';
import { histories, pageKindsOf, ROUND_MINUTES, simulatedGateway } from '../support/simulation.js';

const HISTORIES = Number(process.env.HISTORIES ?? runs(60));
const PRESENT_HOURS = 20;
/** After this long, the oldest results have expired and everything has been asked for again. */
const SETTLED_HOURS = 14;

const from = (hours, rounds) => rounds.slice(Math.round((hours * 60) / ROUND_MINUTES));
const summaryOf = ({ status, vouched, onlyRunning, tags }) =>
  [status, vouched && 'vouched', onlyRunning && 'only running', ...tags].filter(Boolean).join(' ');
const summariesOf = (rounds) => [...new Set(rounds.map(summaryOf))];
const requestsIn = (rounds) => rounds.flatMap(({ requests }) => requests);

const isRunning = ({ host, app }) => host === 'ours' && app === 'running';
const isInReach = (world, name) => isRunning(world) && (world.wall === 'none' || world.outsideWall.includes(name));

function expectNoTraceOfThePast(rounds, withoutPast) {
  expect(summariesOf(from(19, rounds)), 'the verdict after 19 hours').toEqual(summariesOf(from(19, withoutPast)));
  expect(summariesOf(from(SETTLED_HOURS, rounds)), 'the verdicts in a world that does not change').toHaveLength(1);
}

function expectBudget({ wall }, rounds) {
  const settled = from(SETTLED_HOURS, rounds);
  const perHour = (matches) => requestsIn(settled).filter(matches).length / (PRESENT_HOURS - SETTLED_HOURS);
  const { status, reason } = rounds.at(-1);
  // A status page is asked for in each round behind a wall, and for as long as it admits failure.
  const budget = wall !== 'none' || status === 'guarded' || reason.includes('status page') ? 26 : 16;
  // A robots.txt that cannot be read is asked for in each round too.
  const counts = ({ path, status }) => path !== '/robots.txt' || status !== undefined;
  for (const host of new Set(requestsIn(settled).map(({ origin }) => origin)))
    expect(
      perHour((one) => one.origin === host && counts(one)),
      `requests an hour to ${host}`,
    ).toBeLessThanOrEqual(budget + 0.5);
}

function expectQuotas(type, world, rounds) {
  const { kinds, wall } = world;
  const asked = (kind) => requestsIn(from(SETTLED_HOURS, rounds)).filter(({ purpose }) => purpose === kind).length;
  const hours = PRESENT_HOURS - SETTLED_HOURS;
  if (type === 'anonymousoverflow' && isRunning(world))
    expect(asked('questions'), 'questions').toBeLessThanOrEqual(kinds.questions === 'works' ? 2 : hours);
  for (const kind of pageKindsOf(type)) {
    const isRefused = isRunning(world) && wall === 'none' && /403|429|hour/.test(kinds[kind]);
    if (isRefused) expect(asked(kind), `requests for refused ${kind}`).toBeLessThanOrEqual(hours);
  }
}

function expectTags(world, rounds) {
  const { status, tags, verdict } = rounds.at(-1);
  // Nothing but pages is asked of an instance that is down, or that has told us to stay away.
  const isAsked = (status === 'up' || status === 'guarded') && !requestsIn(rounds.slice(-12)).some(isPageRetryAfter);
  for (const [name, tag] of Object.entries({ feeds: 'rss', api: 'api' })) {
    const works = isInReach(world, name) && world.extras[name] === 'works';
    if (!works || isAsked) expect(tags.includes(tag), `${tag} on ${verdict.reason}`).toBe(works);
  }

  function isPageRetryAfter({ purpose }) {
    return status === 'guarded' && world.kinds[purpose] === 'asks for an hour';
  }
}

function expectTimelyNews(world, rounds, lastRoundOfThePast) {
  // Nothing can be learnt while a Retry-After runs.
  const waitHours = lastRoundOfThePast.verdict.notBefore ? 1 : 0;
  if (!isRunning(world))
    expect(from(waitHours + 1 / 3, rounds).filter(({ vouched }) => vouched).length, 'vouched without life').toBe(0);
  const someKindWorks = Object.values(world.kinds).includes('works');
  if (isRunning(world) && world.wall === 'none' && someKindWorks && world.extras.status !== 'admits')
    expect([...new Set(from(2.5, rounds).map(({ status }) => status))], 'with a kind that works').toEqual(['up']);
}

async function expectInvariants({ type, past, present }) {
  const gateway = simulatedGateway(type);
  let lastRoundOfThePast;
  for (const [world, minutes] of past) lastRoundOfThePast = (await gateway.live(world, minutes)).at(-1);
  const rounds = await gateway.live(present, PRESENT_HOURS * 60);
  expectNoTraceOfThePast(rounds, await simulatedGateway(type).live(present, PRESENT_HOURS * 60));
  expectBudget(present, rounds);
  expectQuotas(type, present, rounds);
  expectTags(present, rounds);
  expectTimelyNews(present, rounds, lastRoundOfThePast);
}

test('a verdict follows from the present, within the budget of requests', { timeout: 60_000 + HISTORIES * 4000 }, () =>
  fc.assert(fc.asyncProperty(histories, expectInvariants), { numRuns: HISTORIES }),
);
