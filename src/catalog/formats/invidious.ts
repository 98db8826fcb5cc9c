import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import { invidiousStatus } from '../../sites/youtube.js';
import { type Format, field, list, type Row } from './format.js';

/** The registry only copies an instance's status page, so the copy counts for what that page would. */
function findingIn(stats: unknown): Omit<Row, 'url'> {
  // Missing statistics prove nothing: a wall causes that too.
  if (!stats) return {};
  const playback = JSON.stringify(field(stats, 'playback') ?? {}, ['totalRequests', 'successfulRequests', 'ratio']);
  return { works: !invidiousStatus.failing.test(playback), onlyRunning: !invidiousStatus.reaching.test(playback) };
}

/** api.invidious.io: `[host, details]` pairs. */
export const invidious: Format = {
  health: { everyMs: 15 * MINUTE_MS, staleAfterMs: HOUR_MS },
  read: ({ json }) => ({
    rows: list(json).map((pair) => ({ url: field(pair, '1', 'uri'), ...findingIn(field(pair, '1', 'stats')) })),
  }),
};
