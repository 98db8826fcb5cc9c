// Pure: from what each kind of page showed to how the instance is doing.
import { failureTag } from '../../site-kit/kinds.js';
import type { Attempt } from './attempt.js';

export type Shown = Attempt & { name: string };

/** One kind with content is enough, and a failure that was seen says more than a page that we cannot read. */
const BEST_FIRST = ['up', 'guarded', 'down', 'unverified'];

const rankOf = ({ status, cause }: Attempt): number => 2 * BEST_FIRST.indexOf(status) + (cause === 'stranger' ? 1 : 0);

/** Of kinds that did equally well, the first in `kinds` speaks for the instance. */
export function overall(kinds: Shown[]): Shown {
  const best = kinds.reduce((one, other) => (rankOf(other) < rankOf(one) ? other : one));
  const failing = best.status === 'down' ? [] : kinds.filter(({ status }) => status === 'down');
  const tags = { ...best.tags };
  for (const { name } of failing) tags[failureTag(name)] = true;
  if (best.status === 'up' && kinds.some(({ status }) => status === 'guarded')) tags.walled = true;
  return {
    ...best,
    reason: [best.reason, ...failing.map(({ name, reason }) => `${name} fail (${reason})`)].join('; '),
    recognised: best.status === 'up' || kinds.some(({ recognised }) => recognised),
    tags,
  };
}
