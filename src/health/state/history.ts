import { z } from 'zod';
import { HOUR_MS } from '../../common/time.js';

const SLOT_MS = 6 * HOUR_MS;
/** The history covers seven days. */
export const SLOTS = 28;

/** For each six-hour slot up to `lastSlot`, how many checks found the instance working, out of how many. */
export interface History {
  lastSlot: number;
  good: number[];
  total: number[];
}

export const historySchema: z.ZodType<History> = z.object({
  lastSlot: z.number().int(),
  good: z.array(z.number()).max(SLOTS),
  total: z.array(z.number()).max(SLOTS),
});

function advanced(history: History | undefined, now: number): History {
  const slot = Math.floor(now / SLOT_MS);
  if (!history) return { lastSlot: slot, good: [0], total: [0] };
  const gap = Math.min(Math.max(slot - history.lastSlot, 0), SLOTS);
  const advance = (counts: number[]) => [...counts, ...Array<number>(gap).fill(0)].slice(-SLOTS);
  return { lastSlot: Math.max(slot, history.lastSlot), good: advance(history.good), total: advance(history.total) };
}

export function withChecks(history: History | undefined, passes: number, failures: number, now: number): History {
  const { lastSlot, good, total } = advanced(history, now);
  const add = (counts: number[], amount: number) => [...counts.slice(0, -1), (counts.at(-1) ?? 0) + amount];
  return { lastSlot, good: add(good, passes), total: add(total, passes + failures) };
}

/** The share of good checks in each slot, oldest first; undefined where there was no check. */
export function shares(history: History | undefined, now: number): (number | undefined)[] {
  const { good, total } = advanced(history, now);
  const known = total.map((checks, slot) => (checks > 0 ? (good[slot] ?? 0) / checks : undefined));
  return [...Array<undefined>(SLOTS - known.length), ...known];
}

/**
 * The uptime over seven days, from 0 to 1. Slots count equally, since an instance that is down is checked less often.
 */
export function uptime(history: History | undefined, now: number): number | undefined {
  const known = shares(history, now).filter((share) => share !== undefined);
  if (known.length === 0) return undefined;
  const mean = known.reduce((sum, share) => sum + share) / known.length;
  return Math.round(mean * 1000) / 1000;
}
