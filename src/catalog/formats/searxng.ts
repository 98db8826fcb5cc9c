import { HOUR_MS } from '../../common/time.js';
import { type Format, field, number, pairs } from './format.js';

/** Only a stated failure counts against an instance. If the feed drops a field, that must not fail them all. */
function works(details: unknown): boolean | undefined {
  if (field(details, 'error')) return false;
  const successes = field(details, 'timing', 'search', 'success_percentage');
  return typeof successes === 'number' ? successes > 0 : undefined;
}

/** Reads searx.space, an object keyed by URL that is rebuilt daily. See github.com/searxng/searx-space. */
export const searxng: Format = {
  health: { everyMs: 3 * HOUR_MS, staleAfterMs: 36 * HOUR_MS },
  read: ({ json }) => ({
    checkedAt: number(field(json, 'metadata', 'timestamp')) * 1000,
    rows: pairs(field(json, 'instances')).map(([url, details]) => ({ url, works: works(details) })),
  }),
};
