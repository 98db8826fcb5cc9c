import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { gzipSync } from 'node:zlib';
import { digest } from '../common/digest.js';

export const TYPES = {
  html: 'text/html; charset=utf-8',
  json: 'application/json; charset=utf-8',
  text: 'text/plain; charset=utf-8',
} as const;

// A form's target includes where it redirects to, and the paste box redirects to any instance.
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'; form-action 'self' https: http:";
const WORTH_COMPRESSING = 1400;

/** Text to send. Kept between requests, it is compressed and hashed only once. */
export class Body {
  readonly bytes: Buffer;
  #gzipped: Buffer | undefined;
  #etag: string | undefined;

  constructor(
    readonly type: string,
    text: string,
  ) {
    this.bytes = Buffer.from(text);
  }

  get gzipped(): Buffer {
    this.#gzipped ??= gzipSync(this.bytes);
    return this.#gzipped;
  }

  get etag(): string {
    this.#etag ??= `W/"${digest(this.bytes.toString())}"`;
    return this.#etag;
  }
}

export const json = (value: unknown): Body => new Body(TYPES.json, JSON.stringify(value));
export const text = (value: string): Body => new Body(TYPES.text, value);

export interface Sending {
  status?: number;
  /** A Cache-Control value. */
  cache?: string;
  /** Offer an ETag. Only for bodies that are the same for every visitor. */
  shared?: boolean;
  headers?: OutgoingHttpHeaders;
}

/** Every answer but a redirect goes out through here. */
export function send(request: IncomingMessage, response: ServerResponse, body: Body, sending: Sending = {}): void {
  const { status = 200, shared = false, cache = shared ? 'no-cache' : 'no-store' } = sending;
  const headers = {
    'cache-control': cache,
    'content-security-policy': POLICY,
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
    vary: 'Accept-Encoding',
    // Pages can hold a visitor's preferences; all else is public.
    ...(body.type !== TYPES.html && { 'access-control-allow-origin': '*' }),
    ...(shared && { etag: body.etag }),
    ...sending.headers,
  };
  if (shared && request.headers['if-none-match']?.includes(body.etag)) {
    response.writeHead(304, headers).end();
    return;
  }
  const compress =
    body.bytes.length > WORTH_COMPRESSING &&
    /\bgzip\b(?!;\s*q=0(?:\.0*)?(?:,|$))/.test(request.headers['accept-encoding'] ?? '');
  const bytes = compress ? body.gzipped : body.bytes;
  response.writeHead(status, {
    ...headers,
    'content-type': body.type,
    'content-length': bytes.length,
    ...(compress && { 'content-encoding': 'gzip' }),
  });
  response.end(bytes);
}
