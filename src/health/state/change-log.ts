import type { Log } from '../../common/reporting.js';
import type { Member } from './member.js';
import { membersThatCount, type Pool } from './pool.js';
import type { Status } from './status.js';
import { isUsable } from './verdict.js';

/** Logs each change of an instance's status, and each time that a service loses or regains its last working one. */
export class ChangeLog {
  readonly #log: Log;
  /** Whether each service has a working instance. A service is absent until that is known. */
  readonly #works = new Map<string, boolean>();

  constructor(log: Log) {
    this.#log = log;
  }

  statusChanged(pool: Pool, member: Member, before: Status): void {
    const { instance, status, reason } = member;
    this.#log.debug(`${pool.service.type}: ${instance.url} went from ${before} to ${status} (${reason})`);
    this.review(pool, member);
  }

  /**
   * Logs if the service has lost or regained its last working instance. `changed` is the member that caused it, if any.
   */
  review(pool: Pool, changed?: Member): void {
    const { type } = pool.service;
    const members = membersThatCount(pool);
    const working = members.find(isUsable);
    const worked = this.#works.get(type);
    if (!working && worked === undefined && members.some(({ verdict }) => !verdict)) return;
    this.#works.set(type, working !== undefined);
    if (working && worked === false) this.#log.info(`${type} has a working instance again: ${working.instance.url}`);
    if (working || !worked) return;
    const cause = changed
      ? `${changed.instance.url} is ${changed.status} (${changed.reason})`
      : 'it is no longer listed';
    this.#log.info(`${type} has lost its last working instance: ${cause}`);
  }
}
