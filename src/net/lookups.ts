import dns, { type LookupAddress } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { isPublicAddress } from './host.js';

/**
 * How many look-ups may run before probes have to wait. libuv gives look-ups at most half of its threads (see
 * `slow_work_thread_threshold` in its src/threadpool.c). A quarter of those is kept for Redis and for HTTP redirects,
 * which do not queue here.
 */
const usualBusyFrom = (): number => Math.ceil(Number(process.env.UV_THREADPOOL_SIZE ?? 4) * (3 / 8));

export const notPublic = (): Error => Object.assign(new Error('not a public address'), { code: 'NOT_PUBLIC' });

/** Queues DNS look-ups. They cannot be cancelled, so names that hang could otherwise use up all of Node's threads. */
export class Lookups {
  readonly #running = new Map<string, Promise<LookupAddress[]>>();
  readonly #busyFrom: number;

  constructor(busyFrom: number = usualBusyFrom()) {
    this.#busyFrom = busyFrom;
  }

  /** Waits for a free thread and starts looking up `host`. A request's deadline begins only after this wait. */
  async turn(host: string): Promise<void> {
    while (this.#running.size >= this.#busyFrom && !this.#running.has(host)) {
      await Promise.race(this.#running.values()).catch(() => {});
    }
    // The look-up starts now, or every waiting request would see the same free thread. The socket shares it later.
    this.#addressesOf(host).catch(() => {});
  }

  /**
   * A `lookup` function for sockets. With `publicOnly` it checks the very addresses that the socket will connect to,
   * which prevents DNS rebinding.
   */
  forSockets(publicOnly: boolean): LookupFunction {
    return (host, options, done) => {
      this.#addressesOf(host).then(
        (found) => {
          const addresses = publicOnly ? found.filter(({ address }) => isPublicAddress(address)) : found;
          const [first] = addresses;
          if (!first) done(notPublic(), []);
          else if (options.all) done(null, addresses);
          else done(null, first.address, first.family);
        },
        (error) => done(error, []),
      );
    };
  }

  /** Requests for the same name share one look-up, so a name that hangs holds only one thread. */
  #addressesOf(host: string): Promise<LookupAddress[]> {
    const running = this.#running.get(host);
    if (running) return running;
    const lookup = new Promise<LookupAddress[]>((resolve, reject) => {
      dns.lookup(host, { all: true, hints: dns.ADDRCONFIG }, (error, found) =>
        error ? reject(error) : resolve(found),
      );
    }).finally(() => this.#running.delete(host));
    this.#running.set(host, lookup);
    return lookup;
  }
}
