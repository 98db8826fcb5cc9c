// V8 sizes its heap by the machine's memory, and left alone would hold on to twice what a gateway needs.
import type { Server } from 'node:http';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MINUTE_MS, SECOND_MS } from '../common/time.js';

const BUSY_REQUESTS_PER_SECOND = 1000;
/** Each switch costs a pause, so traffic that comes in bursts counts as one busy spell. */
const CALM_AFTER_MS = MINUTE_MS;

export function keepHeapSmall(): void {
  setFlagsFromString('--optimize-for-size --heap-growing-percent=30');
}

function favourSpeed(): void {
  setFlagsFromString('--no-optimize-for-size --expose-gc');
  // V8 can stay in its frugal mode, at a third of the speed, until the next full collection.
  runInNewContext('gc()');
}

/** Optimising for size throws compiled code away at each collection, which heavy traffic would feel as pauses. */
export function favourSpeedWhileBusy(server: Server): void {
  let requests = 0;
  let calming: NodeJS.Timeout | undefined;
  setInterval(() => {
    requests = 0;
  }, SECOND_MS).unref();
  server.on('request', () => {
    if (++requests !== BUSY_REQUESTS_PER_SECOND) return;
    if (calming) return void calming.refresh();
    favourSpeed();
    calming = setTimeout(() => {
      calming = undefined;
      keepHeapSmall();
    }, CALM_AFTER_MS).unref();
  });
}
