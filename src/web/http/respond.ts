import { createHash } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import { gzip, gzipSync } from 'node:zlib';
import fresh from 'fresh';
import Negotiator from 'negotiator';

export const TYPES = {
  html: 'text/html; charset=utf-8',
  json: 'application/json; charset=utf-8',
  text: 'text/plain; charset=utf-8',
} as const;

/**
 * The Content-Security-Policy of our pages. `own` is where our scripts and styles come from. Forms may lead to any
 * site, because `form-action` also applies to the redirect that follows.
 */
export const policyFor = (own: string): string =>
  `default-src 'none'; script-src ${own}; style-src ${own}; img-src ${own}; manifest-src ${own}; base-uri 'none'; frame-ancestors 'none'; form-action 'self' https: http:`;

const POLICY = policyFor("'self'");
const WORTH_COMPRESSING = 2800;
const SMALL_BYTES = 8192;
/** Settings for small pages, which take less time to compress than zlib's usual tables take to set up. */
const FOR_SMALL = { level: 1, windowBits: 12, memLevel: 4, chunkSize: 2048 };

function takesGzip(request: IncomingMessage): boolean {
  // Nearly every browser lists gzip first, so the header seldom needs to be parsed.
  if (/^gzip(?:,|$)/.test(request.headers['accept-encoding'] ?? '')) return true;
  return new Negotiator(request).encoding(['gzip']) !== undefined;
}

/** The body of a response. If it is kept between requests, it is compressed and hashed only once. */
export class Body {
  readonly bytes: Buffer;
  #gzipped: Buffer | undefined;
  #etag: string | undefined;

  constructor(
    readonly type: string,
    content: string | Uint8Array,
    readonly policy: string = POLICY,
  ) {
    this.bytes = Buffer.from(content);
  }

  /** The bytes to send, which are compressed if the body is large enough and the client accepts gzip. */
  encodedFor(request: IncomingMessage): Buffer {
    if (this.bytes.length <= WORTH_COMPRESSING || !takesGzip(request)) return this.bytes;
    this.#gzipped ??= gzipSync(this.bytes, this.bytes.length < SMALL_BYTES ? FOR_SMALL : {});
    return this.#gzipped;
  }

  get etag(): string {
    this.#etag ??= `W/"${createHash('sha256').update(this.bytes).digest('hex').slice(0, 12)}"`;
    return this.#etag;
  }

  /** Compresses the body ahead of time, off the event loop, so that a large one does not hold up redirects. */
  async prepared(): Promise<this> {
    this.#gzipped ??= await promisify(gzip)(this.bytes);
    return this;
  }
}

export const json = (value: unknown): Body => new Body(TYPES.json, JSON.stringify(value));
export const text = (value: string): Body => new Body(TYPES.text, value);

export interface Sending {
  status?: number;
  /** A Cache-Control value. */
  cache?: string;
  /** Send an ETag. Use this only for bodies that are the same for every visitor. */
  shared?: boolean;
  headers?: OutgoingHttpHeaders;
}

/** Sends a response with our security headers. Every answer except a redirect goes through here. */
export function send(request: IncomingMessage, response: ServerResponse, body: Body, sending: Sending = {}): void {
  const { status = 200, shared = false, cache = shared ? 'no-cache' : 'no-store' } = sending;
  const headers: OutgoingHttpHeaders = {
    'cache-control': cache,
    'content-security-policy': body.policy,
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
    vary: 'Accept-Encoding',
  };
  // Other sites may read everything but pages, which can show a visitor's preferences.
  if (body.type !== TYPES.html) headers['access-control-allow-origin'] = '*';
  if (shared) headers.etag = body.etag;
  Object.assign(headers, sending.headers);
  if (shared && fresh({ 'if-none-match': request.headers['if-none-match'] }, { etag: body.etag })) {
    response.writeHead(304, headers).end();
    return;
  }
  const bytes = body.encodedFor(request);
  headers['content-type'] = body.type;
  headers['content-length'] = bytes.length;
  if (bytes !== body.bytes) headers['content-encoding'] = 'gzip';
  response.writeHead(status, headers).end(bytes);
}

/** The format that a client prefers. One that accepts anything gets text. */
export function preferredFormat(request: IncomingMessage): 'html' | 'json' | 'text' {
  const types = request.headers.accept ? new Negotiator(request).mediaTypes() : [];
  if (types.includes('text/html')) return 'html';
  return types.some((type) => type.endsWith('json')) ? 'json' : 'text';
}
