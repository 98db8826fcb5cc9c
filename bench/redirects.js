// Measures answers a second on one core. Each server takes turns with a bare node:http one, so both meet the same
// noise.
import { invented } from '../test/support/services.js';
import {
  A_FIFTH_HANGING,
  answering,
  begin,
  isInstalled,
  launch,
  median,
  report,
  startFleet,
  startGateway,
  takePort,
  until,
  wrk,
} from './support.js';

const TURNS = 9;
const WARM_UP_SECONDS = 3;
const BY_NAME = '/invidious/watch?v=jNQXAC9IVRw';
const BY_LINK = '/https://youtu.be/jNQXAC9IVRw?si=abc&t=42';
/** This link is long enough for its hop page to be compressed. */
const BY_HOP = `/_${BY_NAME}&list=PLbpi6ZahtOH6Blw3RGYpWkSByi_T7Rygb`;
const AS_BROWSER = ['-H', 'accept: text/html,application/xml;q=0.9,*/*;q=0.8', '-H', 'accept-encoding: gzip, br'];

const gatewayWith = (count, settings) =>
  startGateway([invented('invidious', count), invented('piped', 6)], { TEST: 1, ...settings }, 0);

async function startOther(source) {
  const port = takePort();
  launch([process.execPath, '--input-type=commonjs', '-e', `${source}.listen(${port}, '127.0.0.1')`], { core: 0 });
  await answering(port);
  return { port };
}

const BARE = `require('node:http').createServer((request, response) => {
  response.writeHead(302, { location: 'https://a.test' + request.url, 'cache-control': 'no-store', 'content-length': 0 }).end();
})`;

/**
 * The redirector that one would write without Nearside. Like ours here, its limiter counts every request and refuses
 * none.
 */
const EXPRESS = `require('express')()
  .use(require('express-rate-limit').rateLimit({ limit: 1e9, legacyHeaders: false, standardHeaders: false }))
  .use((request, response) => response.set('cache-control', 'no-store').redirect('https://a.test' + request.url))`;

async function startWithRedis() {
  const port = takePort();
  const redis = launch(['redis-server', '--port', port, '--bind', '127.0.0.1', '--save', ''], { core: 1 });
  await until(async () => redis.output.includes('Ready to accept'));
  return gatewayWith(12, { REDIS_PORT: port });
}

/** Starts a gateway whose rounds follow one another without a pause. */
async function startChecking() {
  const fleet = await startFleet(500, A_FIFTH_HANGING, 1);
  const gateway = await startGateway([fleet.service], { CRON: '* * * * * *' }, 0);
  await gateway.firstRound();
  return gateway;
}

begin('wrk', 'taskset');
const plain = await gatewayWith(12);
const hopPage = await fetch(`http://127.0.0.1:${plain.port}${BY_HOP}`);
if (hopPage.headers.get('content-encoding') !== 'gzip') throw new Error('The hop page was not compressed');
const bare = [await startOther(BARE), BY_NAME];
const contenders = {
  'Express with its limiter': [await startOther(EXPRESS), BY_NAME],
  'by name': [plain, BY_NAME],
  'by link': [plain, BY_LINK],
  'by link, 5,000 instances': [await gatewayWith(5000), BY_LINK],
  ...(isInstalled('redis-server') && { 'by name, with Redis': [await startWithRedis(), BY_NAME] }),
  'hop page': [plain, BY_HOP, { args: AS_BROWSER }],
};
const load = ([{ port }, path, options], seconds) => wrk(`http://127.0.0.1:${port}${path}`, seconds, options);

/** All of a server's turns are taken together, since V8 drops the compiled code of a process that has been idle. */
async function measure(contender) {
  await load(contender, WARM_UP_SECONDS);
  const turns = [];
  while (turns.length < TURNS) turns.push({ bare: await load(bare, 1), own: await load(contender, 1) });
  const middle = (read) => median(turns.map(read));
  return {
    bareRate: middle(({ bare }) => bare.rate),
    rate: middle(({ own }) => own.rate),
    share: middle(({ own, bare }) => own.rate / bare.rate),
    p99Ms: middle(({ own }) => own.p99Ms),
  };
}

/**
 * Measures one long run that spans a whole round. The bare server goes first, since the rounds would share its core.
 */
async function measureDuringRound() {
  const { rate: bareRate } = await load(bare, 10);
  const checking = [await startChecking(), '/redlib/r/a'];
  await load(checking, WARM_UP_SECONDS);
  const { rate, p99Ms } = await load(checking, 20);
  return { bareRate, rate, share: rate / bareRate, p99Ms };
}

await load(bare, WARM_UP_SECONDS);
const results = {};
for (const [name, contender] of Object.entries(contenders)) {
  console.error(`Measuring ${name}`);
  results[name] = await measure(contender);
}
results['during a round'] = await measureDuringRound();

const row = ({ bareRate, rate, share, p99Ms }) => ({
  'per second': Math.round(rate),
  'bare, per second': Math.round(bareRate),
  'of bare': Number(share.toFixed(2)),
  'p99 ms': Number(p99Ms.toFixed(2)),
});
console.table(Object.fromEntries(Object.entries(results).map(([name, result]) => [name, row(result)])));
// The gateway is several times as fast, so even a busy machine should meet this pass mark.
report('by name, in times Express', results['by name'].share / results['Express with its limiter'].share, {
  atLeast: 1.2,
});
process.exit();
