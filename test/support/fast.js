// What `npm run test:fast` does differently. It runs vitest in the mode `fast`.
import { TestRunner } from 'vitest';

const IS_FAST = process.env.MODE === 'fast';

/** How many random cases a property test tries. A fast run tries a tenth of them. */
export const runs = (count) => (IS_FAST ? count / 10 : count);

/** Skips the current test in a fast run, which needs nothing installed or built and so starts no other program. */
export function skipIfFast() {
  if (IS_FAST) TestRunner.getCurrentTest().context.skip('test:fast starts no other program');
}
