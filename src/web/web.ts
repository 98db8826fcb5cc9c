import type { Gateway } from './gateway.js';
import type { Metrics } from './metrics.js';
import type { Views } from './views.js';

/** What pages and API routes work with. */
export interface Web extends Gateway {
  views: Views;
  metrics: Metrics;
}
