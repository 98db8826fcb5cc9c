import type { Log } from './reporting.js';
import { messageOf } from './text.js';
import { MINUTE_MS, SECOND_MS } from './time.js';

/** How much of a job to run: `all` of it, or only the part that is new or that the job itself finds due. */
export type Scope = 'new' | 'all';

/** A job resolves to `interrupted` if this process lost the lead. The work is then done when it leads again. */
export type Job = (scope: Scope) => Promise<'done' | 'interrupted'>;

type State =
  | { name: 'idle' }
  /** A run has been requested, and starts as soon as this process leads. */
  | { name: 'due'; owed: Scope }
  /** `owed` is a run that was requested during this one. */
  | { name: 'running'; scope: Scope; owed?: Scope }
  | { name: 'backing off'; owed: Scope }
  | { name: 'stopped' };

type Event =
  | { name: 'requested'; scope: Scope }
  | { name: 'done elsewhere' | 'started' | 'done' | 'interrupted' | 'failed' | 'rested' | 'stopped' };

const FIRST_BACK_OFF_MS = 10 * SECOND_MS;
const LONGEST_BACK_OFF_MS = 30 * MINUTE_MS;

const wider = (a: Scope | undefined, b: Scope): Scope => (a === 'all' ? a : b);

function whileRunning(state: Extract<State, { name: 'running' }>, event: Event): State {
  const { scope, owed } = state;
  switch (event.name) {
    case 'requested':
      // A full run absorbs the ticks that come while it lasts. Otherwise a slow one would be repeated without a pause.
      return scope === 'all' && event.scope === 'all' ? state : { ...state, owed: wider(owed, event.scope) };
    case 'done':
      return owed ? { name: 'due', owed } : { name: 'idle' };
    case 'done elsewhere':
      return { name: 'running', scope: 'new', owed: owed && 'new' };
    case 'interrupted':
      return { name: 'due', owed: wider(owed, scope) };
    case 'failed':
      return { name: 'backing off', owed: wider(owed, scope) };
    default:
      return state;
  }
}

function next(state: State, event: Event): State {
  if (state.name === 'stopped' || event.name === 'stopped') return { name: 'stopped' };
  if (state.name === 'running') return whileRunning(state, event);
  if (state.name === 'idle') return event.name === 'requested' ? { name: 'due', owed: event.scope } : state;
  switch (event.name) {
    case 'requested':
      return { ...state, owed: wider(state.owed, event.scope) };
    case 'done elsewhere':
      return { ...state, owed: 'new' };
    case 'started':
      return { name: 'running', scope: state.owed };
    case 'rested':
      return { name: 'due', owed: state.owed };
    default:
      return state;
  }
}

/**
 * Runs a job when it has been requested and this process is the leader, and never twice at once. A request stays
 * pending until some replica has done the work, so a replica that takes over makes up the run that was missed.
 */
export class Scheduler {
  readonly #job: Job;
  readonly #leads: () => boolean;
  readonly #log: Log;
  #state: State = { name: 'idle' };
  #backOffMs = FIRST_BACK_OFF_MS;

  constructor(job: Job, leads: () => boolean, log: Log) {
    this.#job = job;
    this.#leads = leads;
    this.#log = log;
  }

  get state(): State['name'] {
    return this.#state.name;
  }

  request(scope: Scope): void {
    this.#handle({ name: 'requested', scope });
  }

  /** Notes that another replica has finished a full run. */
  doneElsewhere(): void {
    this.#handle({ name: 'done elsewhere' });
  }

  stop(): void {
    this.#handle({ name: 'stopped' });
  }

  /** Starts the pending run, if there is one and this process leads. */
  wake(): void {
    const state = this.#state;
    if (state.name !== 'due' || !this.#leads()) return;
    this.#state = next(state, { name: 'started' });
    void this.#run(state.owed);
  }

  #handle(event: Event): void {
    this.#state = next(this.#state, event);
    this.wake();
  }

  async #run(scope: Scope): Promise<void> {
    try {
      const outcome = await this.#job(scope);
      this.#backOffMs = FIRST_BACK_OFF_MS;
      this.#handle({ name: outcome });
    } catch (error) {
      this.#log.error(
        `A background job failed, and will be tried again in ${this.#backOffMs / SECOND_MS} s: ${messageOf(error)}`,
      );
      this.#handle({ name: 'failed' });
      setTimeout(() => this.#handle({ name: 'rested' }), this.#backOffMs).unref();
      this.#backOffMs = Math.min(2 * this.#backOffMs, LONGEST_BACK_OFF_MS);
    }
  }
}
