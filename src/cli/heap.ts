// V8 sizes its heap by the machine's memory, and left alone would hold on to twice what a gateway needs.
import type { Server } from 'node:http';
import { setFlagsFromString } from 'node:v8';

const BUSY_REQUESTS_PER_SECOND = 1000;

export function keepHeapSmall(): void {
  setFlagsFromString('--optimize-for-size --heap-growing-percent=30');
}

/** Optimising for size throws compiled code away at each collection, which heavy traffic would feel as pauses. */
export function favourSpeedWhileBusy(server: Server): void {
  let requests = 0;
  let wasBusy = false;
  server.on('request', () => requests++);
  setInterval(() => {
    const busy = requests >= BUSY_REQUESTS_PER_SECOND;
    if (busy !== wasBusy) setFlagsFromString(busy ? '--no-optimize-for-size' : '--optimize-for-size');
    wasBusy = busy;
    requests = 0;
  }, 1000).unref();
}
