import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import { type Format, field, list } from './format.js';

/** api.invidious.io: `[host, details]` pairs. */
export const invidious: Format = {
  health: { everyMs: 15 * MINUTE_MS, staleAfterMs: HOUR_MS },
  read: ({ json }) => ({
    rows: list(json).map((pair) => ({
      url: field(pair, '1', 'uri'),
      // Missing statistics prove nothing: a wall causes that too.
      works: field(pair, '1', 'stats') ? true : undefined,
    })),
  }),
};
