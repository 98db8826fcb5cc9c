import { counted } from '../../common/text.js';
import { HOUR_MS } from '../../common/time.js';

/** How long a failure counts against an instance. */
export const FAILURE_MEMORY_MS: number = 3 * HOUR_MS;
/** A failure multiplies the weight by this factor at first. */
const AFTER_FAILURE = 0.2;
const ONLY_RUNNING = 0.2;
/** The weight never reaches zero, so instances that all fail still share their visitors. */
const LOWEST = 0.001;

/** An instance's chance of being picked, relative to the others in its group. */
export interface Weight {
  /** A number above 0 and at most 1. */
  weight: number;
  /** Why the weight is less than 1, if it is. */
  weightReason?: string;
}

/**
 * Each failure multiplies the weight by 0.2. The penalty fades evenly, to 0.6 after 90 minutes and 1 after three hours.
 */
export function weigh(failureAgesMs: readonly number[], onlyRunning: boolean): Weight {
  const recent = failureAgesMs.filter((ageMs) => ageMs < FAILURE_MEMORY_MS);
  let weight = onlyRunning ? ONLY_RUNNING : 1;
  for (const ageMs of recent) weight *= AFTER_FAILURE + (1 - AFTER_FAILURE) * (Math.max(ageMs, 0) / FAILURE_MEMORY_MS);
  const reasons = [];
  if (onlyRunning) reasons.push('behind a bot wall, so it is only known to be running');
  if (recent.length > 0) reasons.push(`${counted(recent.length, 'failure')} in the last three hours`);
  return { weight: Math.max(Number(weight.toPrecision(3)), LOWEST), weightReason: reasons.join('; ') || undefined };
}
