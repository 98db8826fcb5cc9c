// What an answer's headers say about caches, downloads, frames and waiting.
import { DAY_MS, SECOND_MS } from '../../common/time.js';
import type { Reply } from '../../net/client.js';

const CACHE_HEADERS = ['cache-status', 'cf-cache-status', 'x-cache', 'x-cache-status', 'x-proxy-cache'];
/** A cached copy that is at most this old is as good as a fresh page. */
const FRESH_SECONDS = 60;

export function cameFromCache({ headers }: Reply): boolean {
  if (headers.age !== undefined) return Number.parseInt(headers.age, 10) > FRESH_SECONDS;
  return CACHE_HEADERS.some((name) => /(?:\b|_)(?:hit|stale|updating)\b/i.test(headers[name] ?? ''));
}

export const isDownload = ({ headers }: Reply): boolean =>
  /^\s*attachment/i.test(headers['content-disposition'] ?? '') ||
  /^application\/(?:octet-stream|x-httpd-php)/i.test(headers['content-type'] ?? '');

/** Whether other sites may show this page in a frame. In browsers, `frame-ancestors` overrules X-Frame-Options. */
export function allowsFrames({ headers }: Reply): boolean {
  const ancestors = headers['content-security-policy']?.match(/frame-ancestors[^;,]*/gi);
  if (ancestors) return ancestors.every((directive) => /\s(?:\*|https:)(?:\s|$)/i.test(directive));
  return !/deny|sameorigin/i.test(headers['x-frame-options'] ?? '');
}

/** The time that an error's Retry-After header names, limited to a day from now. */
export function retryTime({ status, headers }: Reply, now: number): number | undefined {
  const value = status >= 400 ? headers['retry-after']?.trim() : undefined;
  if (!value) return undefined;
  const waitMs = /^\d+$/.test(value) ? Number(value) * SECOND_MS : Date.parse(value) - now;
  return waitMs > 0 ? now + Math.min(waitMs, DAY_MS) : undefined;
}
