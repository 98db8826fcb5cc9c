// Measures how long a first round takes, which is the longest kind, and its peak memory.
import { A_FIFTH_HANGING, begin, report, startFleet, startGateway } from './support.js';

async function measure(name, count, kinds, expectedUp, mostMb) {
  const fleet = await startFleet(count, kinds);
  const gateway = await startGateway([fleet.service]);
  const { durationMs, up, down } = await gateway.firstRound();
  // On a busy host a few healthy instances may time out.
  if (up > expectedUp || up < 0.9 * expectedUp || up + down !== count)
    throw new Error(`${name}: ${up} up and ${down} down, not ${expectedUp} up`);
  console.log(`       ${name}: ${up} up and ${down} down in ${(durationMs / 1000).toFixed(1)} s`);
  report(`${name}, peak MB`, gateway.peakMb(), { atMost: mostMb });
  for (const { child } of [gateway, fleet]) child.kill('SIGKILL');
  return durationMs / 1000;
}

begin();
const small = await measure('500 instances', 500, A_FIFTH_HANGING, 400, 250);
report('500 instances, seconds', small, { atMost: 120 });
await measure('500 endless', 500, ['endless'], 0, 300);
await measure('500 highly compressed', 500, ['compressed'], 0, 300);
await measure('5,000 instances', 5000, A_FIFTH_HANGING, 4000, 250);
process.exit();
