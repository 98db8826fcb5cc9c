import { setTimeout as wait } from 'node:timers/promises';

/** A clock for the gateway that a test moves by hand. Its schedules tick only when told to. */
export function manualClock() {
  const schedules = new Map();
  const repeats = new Set();
  let wallMs = 0;
  let monotonicMs = 0;
  return {
    now: () => Date.now() + wallMs,
    monotonic: () => performance.now() + monotonicMs,
    wait,
    every(expression, tick) {
      schedules.set(tick, expression);
      return () => schedules.delete(tick);
    },
    repeat(_ms, tick) {
      repeats.add(tick);
      return () => repeats.delete(tick);
    },
    /** Time passes, without a tick of any schedule. */
    advance(ms) {
      monotonicMs += ms;
      this.jump(ms);
    },
    /** Only the wall clock moves, as when it is set or the machine sleeps. */
    jump(ms) {
      wallMs += ms;
      for (const tick of repeats) tick();
    },
    tick() {
      for (const tick of schedules.keys()) tick();
    },
  };
}
