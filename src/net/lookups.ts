import dns, { type LookupAddress } from 'node:dns';
import type { LookupFunction } from 'node:net';
import { isPublicAddress } from './host.js';

/** libuv gives look-ups half of its threads. A quarter of those is left for redirects and Redis, which take no turn. */
const usualBusyFrom = (): number => Math.ceil(Number(process.env.UV_THREADPOOL_SIZE ?? 4) * (3 / 8));

export const notPublic = (): Error => Object.assign(new Error('not a public address'), { code: 'NOT_PUBLIC' });

/** The system's look-ups cannot be cancelled, so names that hang must not use up the threads that others need. */
export class Lookups {
  readonly #running = new Map<string, Promise<LookupAddress[]>>();
  readonly #busyFrom: number;

  constructor(busyFrom: number = usualBusyFrom()) {
    this.#busyFrom = busyFrom;
  }

  /** Resolves when `host` is being looked up, which its socket then shares. A request's deadline runs from then. */
  async turn(host: string): Promise<void> {
    while (this.#running.size >= this.#busyFrom && !this.#running.has(host)) {
      await Promise.race(this.#running.values()).catch(() => {});
    }
    // Begun here, or all that waited would take the one free thread.
    this.#addressesOf(host).catch(() => {});
  }

  /** With `publicOnly` it vets the very addresses that the socket will use, so a name cannot change in between. */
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

  /** A name that hangs holds one thread, however often it is asked for. */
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
