// Answers a second on one core, beside a bare node:http server and nginx, interleaved so that all meet the same noise.
import { nginxArguments, nginxConfig } from '../test/support/nginx.js';
import { invented } from '../test/support/services.js';
import {
  A_FIFTH_HANGING,
  answering,
  begin,
  isInstalled,
  launch,
  median,
  report,
  scratchFile,
  startFleet,
  startGateway,
  takePort,
  until,
  wrk,
} from './support.js';

const PASSES = 7;
const LEAD_IN_SECONDS = 1;
const SECONDS = 2;
const BY_NAME = '/invidious/watch?v=jNQXAC9IVRw';
const BY_LINK = '/https://youtu.be/jNQXAC9IVRw?si=abc&t=42';
const POST = '/r/otters/comments/1a3b5c/holding_hands/';
/** Long enough that the page is compressed. */
const BY_HOP = `/_${BY_NAME}&list=PLbpi6ZahtOH6Blw3RGYpWkSByi_T7Rygb`;
const AS_BROWSER = ['-H', 'accept: text/html,application/xml;q=0.9,*/*;q=0.8', '-H', 'accept-encoding: gzip, br'];

const gatewayWith = (count, settings) =>
  startGateway([invented('invidious', count), invented('piped', 6)], { TEST: 1, ...settings }, 0);

/** Every other instance fails posts. */
function gatewayWithKinds() {
  const redlib = invented('redlib', 12);
  const failing = redlib.instances.filter((_, position) => position % 2 === 0);
  const tags = Object.fromEntries(failing.map((url) => [url, ['no-posts']]));
  return startGateway([{ ...redlib, tags }, invented('eddrit', 6)], { TEST: 1 }, 0);
}

async function startBare() {
  const port = takePort();
  const server = `require('node:http').createServer((request, response) => {
    response.writeHead(302, { location: 'https://a.test' + request.url, 'cache-control': 'no-store', 'content-length': 0 }).end();
  }).listen(${port}, '127.0.0.1')`;
  launch([process.execPath, '--input-type=commonjs', '-e', server], { core: 0 });
  await answering(port);
  return { port };
}

async function startNginx() {
  const port = takePort();
  const http = `access_log off; server { listen 127.0.0.1:${port}; return 302 https://a.test$request_uri; }`;
  launch(['nginx', ...nginxArguments(scratchFile('nginx.conf', nginxConfig(http)))], { core: 0 });
  await answering(port);
  return { port };
}

async function startWithRedis() {
  const port = takePort();
  const redis = launch(['redis-server', '--port', port, '--bind', '127.0.0.1', '--save', ''], { core: 1 });
  await until(async () => redis.output.includes('Ready to accept'));
  return gatewayWith(12, { REDIS_PORT: port });
}

/** Its rounds follow one another without a pause. */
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
const limited = await gatewayWith(12, { RATE_LIMIT: '1/1h' });
const withKinds = await gatewayWithKinds();
const large = await gatewayWith(5000);
const contenders = {
  'bare node:http': [await startBare(), BY_NAME],
  ...(isInstalled('nginx') && { nginx: [await startNginx(), BY_NAME] }),
  'by name': [plain, BY_NAME],
  'by link': [plain, BY_LINK],
  'kinds, by name': [withKinds, `/redlib${POST}`],
  'kinds, by link': [withKinds, `/https://www.reddit.com${POST}`],
  'hop page': [plain, BY_HOP, { args: AS_BROWSER }],
  '404 as text': [plain, '/invidiuos/watch', { refused: true }],
  '404 as a page': [plain, '/invidiuos/watch', { refused: true, args: AS_BROWSER }],
  '429 as text': [limited, BY_NAME, { refused: true }],
  '429 as a page': [limited, BY_NAME, { refused: true, args: AS_BROWSER }],
  ...(isInstalled('redis-server') && { 'with Redis': [await startWithRedis(), BY_NAME] }),
  '500 instances': [await gatewayWith(500), BY_NAME],
  '5,000, by name': [large, BY_NAME],
  '5,000, by link': [large, BY_LINK],
};
const load = ([{ port }, path, options], seconds) => wrk(`http://127.0.0.1:${port}${path}`, seconds, options);

const passes = [];
for (let pass = 0; pass <= PASSES; pass++) {
  const results = {};
  for (const [name, contender] of Object.entries(contenders)) {
    // V8 shrinks the heap of a process that has been idle, as each has since its last turn.
    await load(contender, LEAD_IN_SECONDS);
    results[name] = await load(contender, SECONDS);
  }
  // The first pass only warms up.
  if (pass > 0) passes.push(results);
  console.error(pass > 0 ? `Pass ${pass} of ${PASSES}` : 'Warmed up');
}
const figure = (name, key) => median(passes.map((results) => results[name][key]));
const ratio = (name, key, base = 'bare node:http') =>
  median(passes.map((results) => results[name][key] / results[base][key]));

// Last and alone, since its rounds would take the core from the others. The run is long enough to span a whole round.
const checking = [await startChecking(), '/redlib/r/a'];
await load(checking, SECONDS);
const duringRound = await load(checking, 20);

const row = (rate, share, p99Ms) => ({
  'per second': Math.round(rate),
  'of bare': Number(share.toFixed(2)),
  'p99 ms': Number(p99Ms.toFixed(2)),
});
const shareDuringRound = duringRound.rate / figure('bare node:http', 'rate');
console.table({
  ...Object.fromEntries(
    Object.keys(contenders).map((name) => [
      name,
      row(figure(name, 'rate'), ratio(name, 'rate'), figure(name, 'p99Ms')),
    ]),
  ),
  'during a round': row(duringRound.rate, shareDuringRound, duringRound.p99Ms),
});
for (const [name, atLeast] of Object.entries({ 'by name': 0.8, 'by link': 0.75, 'with Redis': 0.35 })) {
  if (!contenders[name]) continue;
  report(`${name}, of bare`, ratio(name, 'rate'), { atLeast });
  report(`${name}, p99 in times bare's`, ratio(name, 'p99Ms'), { atMost: 3 });
}
for (const [name, atLeast] of Object.entries({ 'hop page': 0.2, '404 as text': 0.6, '429 as text': 0.6 }))
  report(`${name}, of bare`, ratio(name, 'rate'), { atLeast });
for (const list of ['kinds', '5,000']) {
  report(`${list}, by name, of bare`, ratio(`${list}, by name`, 'rate'), { atLeast: 0.8 });
  report(`${list}, by link, of bare`, ratio(`${list}, by link`, 'rate'), { atLeast: 0.75 });
}
report('5,000 instances, of 500', ratio('5,000, by name', 'rate', '500 instances'), { atLeast: 0.9 });
report('during a round, of bare', shareDuringRound, { atLeast: 0.6 });
process.exit();
