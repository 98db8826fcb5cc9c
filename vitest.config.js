import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** These take most of the run, so the others have to fit in beside them and not before them. */
const SLOWEST = /\/(?:chromium|firefox|simulation)\.test\.js$/;

class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => Number(SLOWEST.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  test: {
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
});
