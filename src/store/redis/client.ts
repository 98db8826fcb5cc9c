import { once } from 'node:events';
import type { Log } from '../../common/reporting.js';
import { messageOf, printable } from '../../common/text.js';
import { type Connection, connect, type RedisTarget } from './connect.js';
import { defineScripts, type Result, type RunScript, type Script } from './scripts.js';

/** Redis must work for this long before an outage counts as over, so that a flapping server is logged only once. */
const STEADY_AFTER_MS = 1000;

/** A connection to Redis that limits how long each command may take, and logs each outage once. */
export class RedisClient {
  /** How many outages there have been since the gateway started. */
  outages = 0;
  readonly #connection: Connection;
  readonly #run: RunScript;
  readonly #log: Log;
  readonly #onFailure: () => void;
  readonly #passwords: string[];
  #reported = false;
  #failedAt = 0;
  #connectionError: string | undefined;

  constructor(target: RedisTarget, log: Log, onFailure: () => void) {
    this.#log = log;
    this.#onFailure = onFailure;
    this.#passwords = [decodeURIComponent(target.url.password), target.sentinel?.password ?? ''].filter(Boolean);
    this.#connection = connect(target);
    this.#run = defineScripts(this.#connection);
    this.#connection.on('error', (error: NodeJS.ErrnoException) => {
      this.#connectionError = messageOf(error) || error.code;
    });
    this.#connection.on('ready', () => {
      this.#connectionError = undefined;
    });
  }

  /** Resolves on the first success or failure to connect, or after `timeoutMs`. */
  async settled(timeoutMs: number): Promise<void> {
    await once(this.#connection, 'ready', { signal: AbortSignal.timeout(timeoutMs) }).catch(() => {});
  }

  /** Runs a script. Resolves to undefined if Redis fails or takes longer than `timeoutMs`. */
  run<Name extends Script>(
    timeoutMs: number,
    name: Name,
    keys: string[],
    args: (string | number)[],
  ): Promise<Result<Name> | undefined> {
    return this.#within(timeoutMs, this.#run(name, keys, args));
  }

  async ping(timeoutMs: number): Promise<boolean> {
    return (await this.#within(timeoutMs, this.#connection.ping())) !== undefined;
  }

  markWorking(): void {
    if (!this.#reported || performance.now() - this.#failedAt < STEADY_AFTER_MS) return;
    this.#reported = false;
    this.#log.info('Redis answers again; sharing has resumed.');
  }

  close(): void {
    // Closing makes pending commands fail, which should not be logged as an outage.
    this.#reported = true;
    this.#connection.disconnect();
  }

  #within<Value>(timeoutMs: number, command: Promise<Value>): Promise<Value | undefined> {
    return new Promise((resolve) => {
      let settled = false;
      const settle = (value: Value | undefined, problem?: string) => {
        if (settled) return;
        settled = true;
        clearTimeout(timer);
        if (problem) this.#markOut(problem);
        resolve(value);
      };
      // If this process was the one that stalled, the reply is already waiting. `setImmediate` lets it be read first.
      const timer = setTimeout(() => setImmediate(settle, undefined, `no reply within ${timeoutMs} ms`), timeoutMs);
      command.then(settle, (error) => settle(undefined, this.#connectionError ?? this.#describe(error)));
    });
  }

  #describe(error: unknown): string {
    return this.#connection.status === 'ready' ? messageOf(error) : 'not connected';
  }

  #markOut(problem: string): void {
    this.#failedAt = performance.now();
    this.#onFailure();
    if (this.#reported) return;
    this.#reported = true;
    this.outages++;
    const cause = this.#passwords.reduce((text, password) => text.replaceAll(password, '***'), problem);
    this.#log.warn(`Redis does not answer (${printable(cause)}). This replica works on its own until it does.`);
  }
}
