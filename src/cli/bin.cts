#!/usr/bin/env node
// Name look-ups share Node's four worker threads, where a few dead domains would hold a whole round up.
// The pool's size is fixed on first use, and loading an ES module uses it, hence this CommonJS file.
import spareThreads = require('./spare-threads.cjs');

const [FEWEST, MOST] = [4, 512];

// libuv aborts when it cannot start a thread. Half of the spare ones are left to other processes.
// Compose passes an unset variable as an empty one, so anything but a count of threads is taken for unset.
if (!(Number(process.env.UV_THREADPOOL_SIZE) >= 1))
  process.env.UV_THREADPOOL_SIZE = String(Math.min(Math.max(Math.floor(spareThreads() / 2), FEWEST), MOST));

// A reload may come while the gateway is still loading, and must not end it. Its files are read later anyway.
const isGateway = [undefined, 'serve'].includes(process.argv[2]);
if (isGateway) process.on('SIGHUP', () => {});
// A container's first process has no default handlers, so nothing would stop it. The gateway sets its own.
else if (process.pid === 1) process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143));

void import('./main.js');
