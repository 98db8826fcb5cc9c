import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import { type Format, field, list, number, type Row } from './format.js';

/**
 * The registry only copies an instance's status page, so the copy counts for what that page would: the instance runs,
 * and it reaches YouTube if at least half of its counted playbacks succeeded.
 */
function findingIn(stats: unknown): Omit<Row, 'url'> {
  // Missing statistics prove nothing: a wall causes that too.
  if (!stats) return {};
  const count = (name: string) => number(field(stats, 'playback', name));
  const mostlyPlays = count('successfulRequests') / count('totalRequests') >= 0.5;
  return { works: true, onlyRunning: !mostlyPlays };
}

/** api.invidious.io: `[host, details]` pairs. */
export const invidious: Format = {
  health: { everyMs: 15 * MINUTE_MS, staleAfterMs: HOUR_MS },
  read: ({ json }) => ({
    rows: list(json).map((pair) => ({ url: field(pair, '1', 'uri'), ...findingIn(field(pair, '1', 'stats')) })),
  }),
};
