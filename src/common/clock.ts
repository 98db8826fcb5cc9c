import { setTimeout as wait } from 'node:timers/promises';
import cron from 'node-cron';
import { SECOND_MS } from './time.js';

export interface Clock {
  /** The wall clock in milliseconds, for times that are stored or shown. It may jump in either direction. */
  now(): number;
  /** A clock for measuring durations, in milliseconds. It never jumps, but may stand still while the machine sleeps. */
  monotonic(): number;
  /** Calls `tick` whenever a cron expression matches in UTC. Returns a function that stops it. */
  every(expression: string, tick: () => void): () => void;
  /** Calls `tick` at a fixed interval. Returns a function that stops it. */
  repeat(ms: number, tick: () => void): () => void;
  wait(ms: number): Promise<void>;
}

/** The timer wakes at least this often, so that a jump of the wall clock is noticed soon. */
const LONGEST_WAIT_MS = SECOND_MS;
const JUMP_MS = 5 * SECOND_MS;
const GAPS_TO_COMPARE = 24;

/** node-cron only computes the times. We keep the timer, because its own would oversleep when the clock is put back. */
function nextRuns(expression: string, count: number): number[] {
  const task = cron.createTask(expression, () => {}, { timezone: 'UTC' });
  const runs = task.getNextRuns(count).map(Number);
  void task.destroy();
  return runs;
}

/** The longest gap between two of a cron expression's next ticks. */
export function longestGapMs(expression: string): number {
  const runs = nextRuns(expression, GAPS_TO_COMPARE + 1);
  return Math.max(...runs.slice(1).map((run, position) => run - (runs[position] ?? run)));
}

/** Follows a cron schedule. After the clock has jumped or the machine has slept, it ticks once and then carries on. */
function every(expression: string, tick: () => void): () => void {
  const offset = () => Date.now() - performance.now();
  let timer: NodeJS.Timeout;
  function waitFor(dueAt: number): void {
    const offsetBefore = offset();
    function wake(): void {
      const isDue = Date.now() >= dueAt || Math.abs(offset() - offsetBefore) > JUMP_MS;
      waitFor(isDue ? nextRun() : dueAt);
      if (isDue) tick();
    }
    timer = setTimeout(wake, Math.min(Math.max(dueAt - Date.now(), 1), LONGEST_WAIT_MS));
  }
  const nextRun = () => nextRuns(expression, 1)[0] ?? Number.POSITIVE_INFINITY;
  waitFor(nextRun());
  return () => clearTimeout(timer);
}

function repeat(ms: number, tick: () => void): () => void {
  const timer = setInterval(tick, ms);
  return () => clearInterval(timer);
}

export const systemClock: Clock = { now: () => Date.now(), monotonic: () => performance.now(), every, repeat, wait };

/** Whether `ms` have elapsed since a stored time. A time in the future counts too, since the clock was put back. */
export const hasElapsed = (ms: number, since: number | undefined, now: number): boolean =>
  since === undefined || now < since || now - since >= ms;
