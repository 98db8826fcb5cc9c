#!/usr/bin/env node
// Name look-ups share Node's four worker threads, where a few dead domains would make healthy ones time out.
// The pool's size is fixed on first use, and loading an ES module uses it, hence this CommonJS file.
process.env.UV_THREADPOOL_SIZE ??= '64';
// V8 otherwise sizes its heap by the machine's memory, and holds on to far more than a gateway needs.
require('node:v8').setFlagsFromString('--optimize-for-size');
void import('./main.js');
