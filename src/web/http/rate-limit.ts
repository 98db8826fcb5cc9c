import type { IncomingMessage, ServerResponse } from 'node:http';
import { type AugmentedRequest, rateLimit } from 'express-rate-limit';
import type { Gateway } from '../gateway.js';
import { clientNamer } from './client-ip.js';

export type Limiter = (request: IncomingMessage, response: ServerResponse, next: (error?: unknown) => void) => unknown;
type Refuse = (request: IncomingMessage, response: ServerResponse, waitSeconds: number) => void;

/** Applies express-rate-limit to plain Node requests, and has it count in our store. */
export function createLimiter({ settings, store, log }: Gateway, refuse: Refuse): Limiter {
  if (!settings.rateLimit) return (_request, _response, next) => next();
  const { limit, windowMs } = settings.rateLimit;
  async function increment(client: string) {
    const { totalHits, leftMs } = await store.count(client, windowMs);
    return { totalHits, resetTime: new Date(Date.now() + leftMs) };
  }
  const limiter = rateLimit({
    limit,
    windowMs,
    keyGenerator: clientNamer(settings.trustProxy, log),
    // The library requires `decrement` and `resetKey`, but calls them only under options that we do not use.
    store: { increment, decrement() {}, resetKey() {} },
    handler(request, response) {
      const resetAt = (request as AugmentedRequest).rateLimit?.resetTime?.getTime() ?? 0;
      refuse(request, response, Math.max(1, Math.ceil((resetAt - Date.now()) / 1000)));
    },
    legacyHeaders: false,
    standardHeaders: false,
    // The library's self-checks assume Express, and one of them logs visitors' addresses.
    validate: false,
  });
  return limiter as unknown as Limiter;
}
