import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import { type Format, field, list, number, type Row } from './format.js';

/**
 * Reads the registry's copy of an instance's status page, and judges it as we would judge the page itself. The instance
 * runs, and it reaches YouTube if at least half of its counted playbacks succeeded.
 */
function findingIn(stats: unknown): Omit<Row, 'url'> {
  // Missing statistics prove nothing, because a bot wall may have kept the registry out.
  if (!stats) return {};
  const count = (name: string) => number(field(stats, 'playback', name));
  const mostlyPlays = count('successfulRequests') / count('totalRequests') >= 0.5;
  return { works: true, onlyRunning: !mostlyPlays };
}

/**
 * Reads api.invidious.io, a list of `[host, details]` pairs. See src/instances.cr in github.com/iv-org/instances-api.
 */
export const invidious: Format = {
  health: { everyMs: 15 * MINUTE_MS, staleAfterMs: HOUR_MS },
  read: ({ json }) => ({
    rows: list(json).map((pair) => ({ url: field(pair, '1', 'uri'), ...findingIn(field(pair, '1', 'stats')) })),
  }),
};
