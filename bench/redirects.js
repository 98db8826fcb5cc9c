// Answers a second on one core. Each server takes turns with a bare node:http one, so that both meet the same noise.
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

const TURNS = 9;
const WARM_UP_SECONDS = 3;
const BY_NAME = '/invidious/watch?v=jNQXAC9IVRw';
const BY_LINK = '/https://youtu.be/jNQXAC9IVRw?si=abc&t=42';
const POST = '/r/otters/comments/1a3b5c/holding_hands/';
/** Long enough that the page is compressed. */
const BY_HOP = `/_${BY_NAME}&list=PLbpi6ZahtOH6Blw3RGYpWkSByi_T7Rygb`;
const AS_BROWSER = ['-H', 'accept: text/html,application/xml;q=0.9,*/*;q=0.8', '-H', 'accept-encoding: gzip, br'];

/** The least share of the bare server's rate. */
const TARGETS = {
  'by name': 0.8,
  'by link': 0.75,
  'kinds, by name': 0.8,
  'kinds, by link': 0.75,
  '5,000, by name': 0.8,
  '5,000, by link': 0.75,
  'with Redis': 0.35,
  'hop page': 0.2,
  '404 as text': 0.6,
  '429 as text': 0.6,
  'during a round': 0.6,
};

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
const bare = [await startBare(), BY_NAME];
const contenders = {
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

/** Its turns follow one another, since V8 drops the compiled code of a process that has been idle. */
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
    p99Share: middle(({ own, bare }) => own.p99Ms / bare.p99Ms),
  };
}

/** One run that spans a whole round. Its rounds would take the core from the bare server, which so goes first. */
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
for (const [name, atLeast] of Object.entries(TARGETS)) {
  if (results[name]) report(`${name}, of bare`, results[name].share, { atLeast });
}
for (const name of ['by name', 'by link', 'with Redis']) {
  if (results[name]) report(`${name}, p99 in times bare's`, results[name].p99Share, { atMost: 3 });
}
report('5,000 instances, of 500', results['5,000, by name'].share / results['500 instances'].share, { atLeast: 0.9 });
process.exit();
