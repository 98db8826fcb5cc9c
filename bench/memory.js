// Measures resident memory when idle with the shipped list, and under sustained load from 200,000 addresses.
import { setTimeout as sleep } from 'node:timers/promises';
import { begin, median, report, scratchFile, startGateway, wrk } from './support.js';

const REQUESTS = 3_000_000;
const SCRIPT = scratchFile(
  'addresses.lua',
  `function init(args) sent = tonumber(args[1]) end
  function request()
    sent = sent + 1
    local n = sent % 200000
    return wrk.format(nil, nil, { ["X-Forwarded-For"] = string.format("10.%d.%d.%d", n / 65536, n / 256 % 256, n % 256) })
  end`,
);

begin('wrk', 'taskset');
// The gateway is offline here, so its round and its sources fail at once, but all of their code is loaded and run.
const settings = { TRUST_PROXY: 1, LOG_LEVEL: 'warn' };
const idle = await startGateway(undefined, settings);
await idle.firstRound();
const idleMb = [];
while (idleMb.length < 18) idleMb.push(await sleep(5000).then(idle.residentMb));
idle.child.kill();
console.log(`       MB every 5 s after a round: ${idleMb.join(', ')}`);
report('idle with the shipped list, median MB of the last minute', median(idleMb.slice(-12)), { atMost: 150 });

const gateway = await startGateway(undefined, { ...settings, TEST: 1 });
const samples = [];
for (let sent = 0; sent < REQUESTS; ) {
  sent += (await wrk(`http://127.0.0.1:${gateway.port}/redlib/r/a`, 1, { args: ['-s', SCRIPT, '--', sent] })).requests;
  samples.push({ million: Math.min(Math.floor(sent / 1e6), 2), mb: gateway.residentMb() });
}
const peaks = [0, 1, 2].map((million) =>
  Math.max(...samples.filter((sample) => sample.million === million).map(({ mb }) => mb)),
);
console.log(`       peak MB in each million requests: ${peaks.join(', ')}`);
report('third million, in times the first', peaks[2] / peaks[0], { atMost: 1.5 });
process.exit();
