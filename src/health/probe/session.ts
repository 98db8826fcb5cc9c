import { randomInt } from 'node:crypto';
import type { Instance } from '../../catalog/catalog.js';
import { type Client, isSuccess, type Outgoing, type Reply } from '../../net/client.js';
import type { Failure } from '../../net/failure.js';
import { withSearch } from '../../site-kit/query.js';
import { staysOnHost } from './bad-signs.js';
import { cameFromCache } from './headers.js';
import { type Markers, type Page, Scanner } from './page.js';
import { leadsIntoWall } from './walls.js';

const MAX_PAGE_BYTES = 2 * 2 ** 20;
/** RFC 9309 requires reading at least 500 KiB of robots.txt. */
const MAX_ROBOTS_BYTES = 512 * 2 ** 10;
const ACCEPT = 'text/html,application/json;q=0.9,*/*;q=0.8';

const leadsOn = (from: URL, to: URL): boolean => to.href !== from.href && !leadsIntoWall(from, to);
const followsPage = (from: URL, to: URL): boolean => leadsOn(from, to) && staysOnHost(from, to);
/** RFC 9309 lets robots.txt redirect to another host. The client still allows only public addresses there. */
const followsRobots = (from: URL, to: URL): boolean => leadsOn(from, to) && /^https?:$/.test(to.protocol);

/** Seven random letters and digits, to make an address that no cache has seen. */
export const nonce = (): string => `n0${randomInt(36 ** 4, 36 ** 5).toString(36)}`;

/** `text` is empty if the host has no robots.txt. */
export type RobotsReply = (Reply & { text: string }) | Failure;

/** Sends the requests of one probe, and notes from their headers whether Cloudflare or a cache is in front. */
export class Session {
  /** How many requests got an HTTP answer. */
  answers = 0;
  cloudflare = false;
  behindCache: boolean | undefined;
  readonly #client: Pick<Client, 'send'>;
  readonly #instance: Instance;

  constructor(client: Pick<Client, 'send'>, instance: Instance, behindCache: boolean | undefined) {
    this.#client = client;
    this.#instance = instance;
    this.behindCache = behindCache;
  }

  async page(url: string, markers: Markers, body?: object): Promise<Page | Failure> {
    const scanner = new Scanner(markers);
    const take = (chunk: Buffer) => scanner.take(chunk);
    const reply = await this.#send({ url, maxBytes: MAX_PAGE_BYTES, body, follows: followsPage, take });
    return 'failure' in reply ? reply : { ...reply, ...scanner.finish(), requested: new URL(url) };
  }

  /** Fetches a page from the instance itself. If a cache is in front of it, a random parameter is added to get past. */
  async freshPage(url: string, markers: Markers, body?: object): Promise<Page | Failure> {
    const page = await this.page(this.behindCache ? withSearch(url, `nocache=${nonce()}`) : url, markers, body);
    if (this.behindCache || 'failure' in page || !isSuccess(page) || !cameFromCache(page)) return page;
    this.behindCache = true;
    return this.freshPage(url, markers, body);
  }

  async robotsTxt(origin: string): Promise<RobotsReply> {
    const chunks: Buffer[] = [];
    const take = (chunk: Buffer) => chunks.push(chunk);
    const reply = await this.#send({
      url: `${origin}/robots.txt`,
      maxBytes: MAX_ROBOTS_BYTES,
      follows: followsRobots,
      take,
    });
    if ('failure' in reply) return reply;
    return { ...reply, text: isSuccess(reply) ? Buffer.concat(chunks).toString() : '' };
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
