import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** The files that take longest. If they started late, they would be left running alone at the end. */
const SLOWEST = /\/(?:chromium|firefox|simulation|answers|manners|routes|checking)\.test\.js$/;

class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => Number(SLOWEST.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => isSlow(b) - isSlow(a));
  }
}

/** What `npm run test:fast` does not load. In other files, tests that need another program skip themselves. */
const NOT_FAST = [
  'test/{browser,fleet}/**',
  'test/extension/{chromium,download,firefox,packing}.*',
  'test/project/{dev,package}.*',
];

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/**/*.test.js'],
    exclude: mode === 'fast' ? NOT_FAST : [],
    setupFiles: ['test/support/setup.js'],
    // Browser tests take up to a minute when other work shares the cores.
    testTimeout: 180_000,
    hookTimeout: 60_000,
    // Loading the source again for each file would take a quarter of the run.
    isolate: false,
    // Most tests wait for servers and timers, so it pays to have more workers than cores.
    maxWorkers: 6,
    sequence: { sequencer: SlowestFirst },
  },
}));
