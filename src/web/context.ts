import type { Metrics } from './api/metrics.js';
import type { Gateway } from './gateway.js';
import type { Views } from './pages/views.js';

/** What pages and API routes need: the gateway's parts, and those that the web layer adds. */
export interface Web extends Gateway {
  views: Views;
  metrics: Metrics;
}
