import { HOUR_MS, MINUTE_MS } from '../../common/time.js';
import { type Format, field, list, text } from './format.js';

/** Reads status.d420.de, the registry of Nitter instances. Its /about page describes the API. */
export const nitter: Format = {
  health: { everyMs: 15 * MINUTE_MS, staleAfterMs: HOUR_MS },
  read: ({ json }) => ({
    checkedAt: Date.parse(text(field(json, 'last_update'))),
    rows: list(field(json, 'hosts')).map((host) => {
      const healthy = field(host, 'healthy');
      // The registry calls a host "bad" when it obstructs the checks, so their result means nothing.
      return {
        url: field(host, 'url'),
        works: typeof healthy === 'boolean' && !field(host, 'is_bad_host') ? healthy : undefined,
      };
    }),
  }),
};
