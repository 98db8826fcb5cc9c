// Measures how long one request holds up others, with 5,000 instances, as the longest wait of a client that keeps
// asking.
import { Agent, get } from 'node:http';
import { frontends } from '../dist/links/sites.js';
import { invented } from '../test/support/services.js';
import { begin, median, report, startGateway } from './support.js';

const PATHS = [
  '/',
  '/?site=youtube',
  '/?filter=test',
  '/configure',
  '/configure?site=youtube',
  '/configure?filter=test',
  '/setup',
  '/_/invidious/watch?v=jNQXAC9IVRw',
  '/@cached/invidious/',
  '/~v1~fastest~no=cloudflare/invidious/watch?v=jNQXAC9IVRw',
  '/invidious/feed/channel/UC1',
  '/https://invidious4999.test/watch?v=jNQXAC9IVRw',
  '/api/v1/services',
  '/state',
  '/metrics',
  '/rules/redirector.json',
  '/rules/kagi.txt',
  '/extension.zip',
];

begin('taskset');
const others = frontends.filter(({ name, successor }) => !successor && name !== 'invidious');
const { port } = await startGateway(
  [invented('invidious', 5000), ...others.map(({ name }) => invented(name))],
  { TEST: 1 },
  0,
);
const agent = new Agent({ keepAlive: true });
const headers = { accept: 'text/html', 'accept-encoding': 'gzip' };

const ask = (path) =>
  new Promise((resolve, reject) =>
    get({ host: '127.0.0.1', port, path, agent, headers }, (response) => {
      if (response.statusCode >= 400) reject(new Error(`${path} gave ${response.statusCode}`));
      response.resume().on('end', resolve);
    }).on('error', reject),
  );

async function stallMs(path) {
  let isDone = false;
  const asking = ask(path).finally(() => {
    isDone = true;
  });
  let longest = 0;
  while (!isDone) {
    const began = performance.now();
    await ask('/healthz');
    longest = Math.max(longest, performance.now() - began);
  }
  await asking;
  return longest;
}

for (let warming = 0; warming < 500; warming++) await stallMs('/healthz');
const rows = {};
for (const path of PATHS) {
  const times = [];
  while (times.length < 10) times.push(await stallMs(path));
  rows[path] = { 'first, ms': Math.round(times[0]), 'later, ms': Math.round(median(times.slice(1))) };
}
console.table(rows);
const longest = (column) => Math.max(...Object.values(rows).map((row) => row[column]));
console.log(`       longest for a first request: ${longest('first, ms')} ms`);
report('longest stall, ms', longest('later, ms'), { atMost: 250 });
process.exit();
