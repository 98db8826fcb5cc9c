import { randomInt } from 'node:crypto';
import type { Instance } from '../../catalog/catalog.js';
import { type Clock, isAhead } from '../../common/clock.js';
import { DAY_MS, SECOND_MS } from '../../common/time.js';
import { type Client, isSuccess, type Outgoing, type Reply } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import { withSearch } from '../../site-kit/query.js';
import type { Verdict } from '../state/verdict.js';
import { staysOnHost } from './bad-signs.js';
import { cameFromCache } from './headers.js';
import { type Markers, type Page, Scanner } from './page.js';
import { wallAt } from './walls.js';

const MAX_PAGE_BYTES = 2 * 2 ** 20;
/** RFC 9309 asks for 500 KiB at least. */
const MAX_ROBOTS_BYTES = 512 * 2 ** 10;
const ACCEPT = 'text/html,application/json;q=0.9,*/*;q=0.8';

const leadsOn = (from: URL, to: URL): boolean => to.href !== from.href && !wallAt(to.href);
const followsPage = (from: URL, to: URL): boolean => leadsOn(from, to) && staysOnHost(from, to);
/** RFC 9309 lets the file live on another host. The client still keeps such a host to public addresses. */
const followsRobots = (from: URL, to: URL): boolean => leadsOn(from, to) && /^https?:$/.test(to.protocol);

/** Seven letters and digits that no cache has seen. */
export const nonce = (): string => `n0${randomInt(36 ** 4, 36 ** 5).toString(36)}`;

function retryTime(reply: Reply | Failure, now: number): number | undefined {
  const value = 'status' in reply && reply.status >= 400 ? reply.headers['retry-after']?.trim() : undefined;
  if (!value) return undefined;
  const waitMs = /^\d+$/.test(value) ? Number(value) * SECOND_MS : Date.parse(value) - now;
  return waitMs > 0 ? now + Math.min(waitMs, DAY_MS) : undefined;
}

/** The requests of one probe, and what their headers tell between them. */
export class Session {
  /** How many requests got an HTTP answer. */
  answers = 0;
  cloudflare = false;
  behindCache: boolean | undefined;
  robots: Verdict['robots'];
  /** From a Retry-After on a request that the probe needed. Nothing more may be asked. */
  retryAt: number | undefined;
  optionalNotBefore: number | undefined;
  /** The same, by the URL that asked for it. */
  ownNotBefore: Verdict['ownNotBefore'];
  readonly #client: Client;
  readonly #instance: Instance;
  readonly #clock: Clock;

  constructor(client: Client, clock: Clock, instance: Instance, previous: Verdict | undefined) {
    this.#client = client;
    this.#clock = clock;
    this.#instance = instance;
    this.behindCache = previous?.behindCache;
    this.robots = previous?.robots;
    if (isAhead(previous?.optionalNotBefore, clock.now())) this.optionalNotBefore = previous?.optionalNotBefore;
    const stillHeld = Object.entries(previous?.ownNotBefore ?? {}).filter(([, time]) => isAhead(time, clock.now()));
    if (stillHeld.length > 0) this.ownNotBefore = Object.fromEntries(stillHeld);
  }

  wait(ms: number): Promise<void> {
    return this.#clock.wait(ms);
  }

  allows(url: string): boolean {
    return !this.robots?.forbidden.includes(url);
  }

  /** A page that the verdict rests on. Where a cache is in front, it is asked for under a new address each time. */
  async page(url: string, markers: Markers, body?: object): Promise<Page | Failure> {
    const page = await this.#scan(this.behindCache ? withSearch(url, `nocache=${nonce()}`) : url, markers, body);
    if (!this.behindCache && 'headers' in page && isSuccess(page) && cameFromCache(page)) {
      this.behindCache = true;
      return this.page(url, markers, body);
    }
    this.retryAt ??= retryTime(page, this.#clock.now());
    return page;
  }

  /** A page that the probe can do without. Undefined when it may not be asked for, or gave no answer. */
  async optional(url: string, markers: Markers): Promise<Page | undefined> {
    return this.optionalNotBefore ? undefined : this.behindWall(url, markers);
  }

  /** The same for a page that is our only view past a wall, which no other page's Retry-After holds back. */
  async behindWall(url: string, markers: Markers): Promise<Page | undefined> {
    if (this.retryAt || this.ownNotBefore?.[url] || !this.allows(url)) return undefined;
    const page = await this.#scan(url, markers);
    const notBefore = retryTime(page, this.#clock.now());
    if (notBefore) {
      this.optionalNotBefore = Math.max(notBefore, this.optionalNotBefore ?? 0);
      this.ownNotBefore = { ...this.ownNotBefore, [url]: notBefore };
    }
    return 'failure' in page ? undefined : page;
  }

  /** The text is empty where there is no such file. */
  async robotsTxt(origin: string): Promise<(Reply & { text: string }) | Failure> {
    const chunks: Buffer[] = [];
    const take = (chunk: Buffer) => chunks.push(chunk);
    const reply = await this.#send({
      url: `${origin}/robots.txt`,
      maxBytes: MAX_ROBOTS_BYTES,
      follows: followsRobots,
      take,
    });
    if ('failure' in reply) return reply;
    if (reply.url.origin === origin) this.retryAt ??= retryTime(reply, this.#clock.now());
    return { ...reply, text: isSuccess(reply) ? Buffer.concat(chunks).toString() : '' };
  }

  async #scan(url: string, markers: Markers, body?: object): Promise<Page | Failure> {
    const scanner = new Scanner(markers);
    const take = (chunk: Buffer) => scanner.take(chunk);
    const reply = await this.#send({ url, maxBytes: MAX_PAGE_BYTES, body, follows: followsPage, take });
    return 'failure' in reply ? reply : { ...reply, ...scanner.finish(), requested: new URL(url) };
  }

  async #send(request: Omit<Outgoing, 'trusted'>): Promise<Reply | Failure> {
    const reply = await this.#client.send({ ...request, trusted: this.#instance.trusted, headers: { accept: ACCEPT } });
    if ('failure' in reply) {
      if (reply.failure === 'broken') this.answers++;
      return reply;
    }
    this.answers++;
    const { url, headers } = reply;
    const viaCloudflare = 'cf-ray' in headers || 'cf-mitigated' in headers || headers.server === 'cloudflare';
    this.cloudflare ||= viaCloudflare && url.host === new URL(request.url).host;
    return reply;
  }
}
