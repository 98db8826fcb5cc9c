#!/usr/bin/env node
// The entry point. DNS look-ups run on Node's thread pool, whose default of four threads a few dead domains would fill.
// The pool's size is fixed on first use, and loading an ES module uses it, so this file is CommonJS.
import spareThreads = require('./spare-threads.cjs');

const [FEWEST, MOST] = [4, 512];

// libuv aborts if it cannot start a thread, so we take only half of those that are spare. Docker Compose passes an
// unset variable as an empty one, so anything but a number of threads counts as unset.
if (!(Number(process.env.UV_THREADPOOL_SIZE) >= 1))
  process.env.UV_THREADPOOL_SIZE = String(Math.min(Math.max(Math.floor(spareThreads() / 2), FEWEST), MOST));

// A SIGHUP during start-up must not kill the gateway. It can be ignored, since the files are yet to be read.
const isGateway = [undefined, 'serve'].includes(process.argv[2]);
if (isGateway) process.on('SIGHUP', () => {});
// Linux gives a container's first process no default signal handlers, so Ctrl-C would not stop a command.
else if (process.pid === 1) process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143));

void import('./main.js');
