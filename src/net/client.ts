import { isIP } from 'node:net';
import { createSecureContext } from 'node:tls';
import type { Dispatcher } from 'undici';
import type { Network } from '../common/networks.js';
import { VERSION } from '../common/package.js';
import { ACCEPT_ENCODING, readBody } from './body.js';
import {
  type Connecting,
  directDispatcher,
  httpProxyDispatcher,
  publicOnlyDispatcher,
  socksDispatcher,
} from './dispatchers.js';
import { type Failure, failureOf, type Through } from './failure.js';
import { bareHost, mayBePublic, networkOf } from './host.js';
import { Lookups, notPublic } from './lookups.js';

export interface ClientOptions {
  /** The time allowed for a whole answer, from connecting to the last byte, including redirects. */
  timeoutMs: number;
  /** The HTTP proxy for the ordinary web. */
  proxy?: URL;
  torProxy?: URL;
  i2pProxy?: URL;
  /** The gateway's address, which goes in the User-Agent so that an instance's operator can see who is asking. */
  publicUrl?: URL;
}

export interface Outgoing {
  url: string;
  /** Whether the host of `url` may have a private address. Other hosts that it redirects to never may. */
  trusted: boolean;
  maxBytes: number;
  headers?: Record<string, string>;
  /** A request with a body is sent as a POST of JSON. */
  body?: object;
  follows(from: URL, to: URL): boolean;
  take(chunk: Buffer): void;
}

export interface Reply {
  /** The address of the final answer, after redirects. */
  url: URL;
  status: number;
  headers: Readonly<Record<string, string | undefined>>;
  /** The target of a redirect that was not followed. */
  location?: URL;
  /** The body was longer than `maxBytes`. */
  truncated: boolean;
  elapsedMs: number;
}

const MAX_REDIRECTS = 5;
const OVERLAY_PATIENCE = 6;
/** The statuses with which a proxy reports that it could not pass a plain http request on. */
const PROXY_ERRORS = [407, 502, 503, 504];

export const isSuccess = ({ status }: { status: number }): boolean => status >= 200 && status < 300;

const isRedirect = (status: number): boolean => status >= 300 && status < 400;

const headersOf = ({ headers }: Dispatcher.ResponseData): Reply['headers'] =>
  Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)]));

function locationOf(from: URL, status: number, { location }: Reply['headers']): URL | undefined {
  if (!isRedirect(status) || !location) return undefined;
  return URL.parse(location, from.href) ?? undefined;
}

/** Reads the body of an answer. Resolves to whether there was more than `maxBytes`. */
async function takeBody(
  { statusCode: status, body }: Dispatcher.ResponseData,
  headers: Reply['headers'],
  { maxBytes, take }: Outgoing,
): Promise<boolean> {
  if (isRedirect(status)) return false;
  try {
    return await readBody(body, headers['content-encoding'] ?? '', maxBytes, take);
  } catch (error) {
    // An error page can be judged by its status, so it does not matter if its body cannot be read.
    if (isSuccess({ status })) throw error;
    return false;
  }
}

/** Makes every outgoing request. It identifies itself as Nearside, keeps no cookies, and returns failures as values. */
export class Client {
  readonly #options: ClientOptions;
  readonly #connecting: Connecting;
  readonly #userAgent: string;
  readonly #direct: Dispatcher;
  readonly #byNetwork: Partial<Record<Network, Dispatcher>>;

  constructor(options: ClientOptions, shared?: Connecting) {
    const { timeoutMs, proxy, torProxy, i2pProxy, publicUrl } = options;
    const connecting = shared ?? { timeoutMs, lookups: new Lookups(), secureContext: createSecureContext() };
    const overlay = { ...connecting, timeoutMs: timeoutMs * OVERLAY_PATIENCE };
    const about = publicUrl ? `; +${new URL('probes', publicUrl)}` : '';
    this.#options = options;
    this.#connecting = connecting;
    this.#userAgent = `Nearside/${VERSION} (availability check${about})`;
    this.#direct = proxy ? httpProxyDispatcher(proxy, connecting) : directDispatcher(connecting);
    this.#byNetwork = {
      clearnet: proxy ? this.#direct : publicOnlyDispatcher(connecting),
      tor: torProxy && socksDispatcher(torProxy, overlay),
      i2p: i2pProxy && httpProxyDispatcher(i2pProxy, overlay),
    };
  }

  reaches(network: Network): boolean {
    return this.#byNetwork[network] !== undefined;
  }

  /** Whether the ordinary web is reached through a proxy. If so, a hanging proxy looks like a hanging instance. */
  get hasProxy(): boolean {
    return this.#options.proxy !== undefined;
  }

  /** A client with the same options that shares no open connection with this one. */
  withNewConnections(): Client {
    return new Client(this.#options, this.#connecting);
  }

  async send(request: Outgoing): Promise<Reply | Failure> {
    const { hostname } = new URL(request.url);
    const isOverlay = networkOf(hostname) !== 'clearnet';
    const through = this.#proxyFor(isOverlay);
    if (through === 'nothing' && !isIP(bareHost(hostname))) await this.#connecting.lookups.turn(hostname);
    const timeoutMs = this.#options.timeoutMs * (isOverlay ? OVERLAY_PATIENCE : 1);
    const progress = { answered: false };
    const aborter = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    // undici ignores the abort signal while it is connecting, so the request also races against a timer.
    const deadline = new Promise<Failure>((resolve) => {
      timer = setTimeout(() => {
        const missing = progress.answered ? 'the answer did not finish' : 'no answer';
        resolve({ failure: 'timeout', reason: `timeout: ${missing} within ${timeoutMs / 1000} s` });
      }, timeoutMs);
    });
    const exchange = this.#exchange(request, aborter.signal, progress).catch((error) => failureOf(error, through));
    const result = await Promise.race([exchange, deadline]);
    clearTimeout(timer);
    aborter.abort();
    return result;
  }

  async close(): Promise<void> {
    await Promise.all([this.#direct, ...Object.values(this.#byNetwork)].map((dispatcher) => dispatcher?.destroy()));
  }

  #proxyFor(isOverlay: boolean): Through {
    if (isOverlay) return 'overlay proxy';
    return this.hasProxy ? 'clearnet proxy' : 'nothing';
  }

  async #exchange(request: Outgoing, signal: AbortSignal, progress: { answered: boolean }): Promise<Reply> {
    const began = performance.now();
    for (let url = new URL(request.url), hops = 0; ; hops++) {
      const response = await this.#request(url, request, signal);
      progress.answered = true;
      // A body that is left unread emits an error, which would otherwise crash the process.
      response.body.on('error', () => {});
      const status = response.statusCode;
      if (this.#isProxyError(url, status)) throw Object.assign(new Error(`HTTP ${status}`), { code: 'PROXY' });
      const headers = headersOf(response);
      const location = locationOf(url, status, headers);
      if (location && hops < MAX_REDIRECTS && request.follows(url, location)) {
        response.body.destroy();
        url = location;
        continue;
      }
      const truncated = await takeBody(response, headers, request);
      return { url, status, headers, location, truncated, elapsedMs: Math.round(performance.now() - began) };
    }
  }

  #request(url: URL, request: Outgoing, signal: AbortSignal): Promise<Dispatcher.ResponseData> {
    const trusted = request.trusted && url.hostname === new URL(request.url).hostname;
    return this.#dispatcher(url, trusted).request({
      origin: url.origin,
      path: url.pathname + url.search,
      method: request.body ? 'POST' : 'GET',
      body: request.body && JSON.stringify(request.body),
      headers: {
        'user-agent': this.#userAgent,
        accept: '*/*',
        'accept-encoding': ACCEPT_ENCODING,
        ...(request.body && { 'content-type': 'application/json' }),
        ...request.headers,
      },
      signal,
    });
  }

  #isProxyError({ protocol, hostname }: URL, status: number): boolean {
    const mayBeFromProxy = this.#options.proxy && protocol === 'http:' && networkOf(hostname) === 'clearnet';
    return Boolean(mayBeFromProxy) && PROXY_ERRORS.includes(status);
  }

  #dispatcher(url: URL, trusted: boolean): Dispatcher {
    const network = networkOf(url.hostname);
    // The proxy resolves names where we cannot see the address, so all that we can check is the name.
    if (this.#options.proxy && !trusted && !mayBePublic(url.hostname)) throw notPublic();
    const dispatcher = network === 'clearnet' && trusted ? this.#direct : this.#byNetwork[network];
    if (!dispatcher) throw new Error(`no proxy is set for ${network}`);
    return dispatcher;
  }
}
