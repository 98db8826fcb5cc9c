import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    setupFiles: ['test/support/setup.js'],
    // Browser tests take up to a minute when other work shares the cores.
    testTimeout: 180_000,
    hookTimeout: 60_000,
    // Loading the source again for each file would take a quarter of the run.
    isolate: false,
    // Most tests wait for servers and timers, so more workers than cores pay.
    maxWorkers: 5,
  },
});
