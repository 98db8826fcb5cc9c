// Runs every benchmark, even if an earlier one has missed its pass mark.
import { spawnSync } from 'node:child_process';

for (const name of ['redirects', 'stalls', 'landing', 'links', 'memory', 'rounds']) {
  console.log(`\n${name}`);
  const { status } = spawnSync(process.execPath, [`bench/${name}.js`], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
