// A state machine for whether this replica leads its fleet. All times are on the monotonic clock.

export const LEASE_MS = 4000;
/** How long a replica that cannot probe leaves the lease to others. They each get several heartbeats in this time. */
const STAND_BACK_MS = 1500;

export type Role =
  | { name: 'leading'; until: number }
  /** `vacantSince` is set while nobody holds the lease. */
  | { name: 'following'; vacantSince?: number }
  /** Redis does not answer. If this replica held the lease, it still leads `until` that runs out. */
  | { name: 'cut off'; since: number; until: number }
  | { name: 'closed' };

export type Lease = 'kept' | 'won' | 'other' | 'vacant';

export type RoleEvent =
  /** A heartbeat that was sent `at` that time was answered, and the stored entries have been read. */
  | { name: 'beat'; lease: Lease; at: number }
  | { name: 'failure'; at: number }
  /** This replica gave up the lease, or now serves a different list. */
  | { name: 'resigned' }
  | { name: 'closed' };

/** Until Redis has answered, a replica behaves as in a long outage, and so probes for itself. */
export const AT_START: Role = { name: 'cut off', since: Number.NEGATIVE_INFINITY, until: 0 };

export function nextRole(role: Role, event: RoleEvent): Role {
  if (role.name === 'closed' || event.name === 'closed') return { name: 'closed' };
  switch (event.name) {
    case 'failure':
      if (role.name === 'cut off') return role;
      return { name: 'cut off', since: event.at, until: role.name === 'leading' ? role.until : 0 };
    case 'resigned':
      return role.name === 'cut off' ? { ...role, until: 0 } : { name: 'following' };
    case 'beat':
      if (event.lease === 'other') return { name: 'following' };
      if (event.lease !== 'vacant') return { name: 'leading', until: event.at + LEASE_MS };
      return { name: 'following', vacantSince: (role.name === 'following' && role.vacantSince) || event.at };
  }
}

/** Whether this replica should probe. Once an outage has outlasted the lease, every replica probes for itself. */
export function leads(role: Role, now: number): boolean {
  if (role.name === 'cut off') return now < role.until || now - role.since > LEASE_MS;
  return role.name === 'leading' && now < role.until;
}

/** Whether to ask for the lease. A replica that could not probe asks only when no other has taken it for a while. */
export function asksForLease(role: Role, ableToProbe: boolean, now: number): boolean {
  if (ableToProbe || role.name === 'leading') return true;
  return role.name === 'following' && role.vacantSince !== undefined && now - role.vacantSince > STAND_BACK_MS;
}
