import type { Network } from '../common/networks.js';

/** What a gateway tells the extension, which stores it. Installed extensions read it, so fields may only be added. */
export interface GatewayListing {
  frontends: string[];
  /** The hosts of Farside to redirect, which is all of them unless one is now this gateway or an instance. */
  farsideHosts: string[];
  /** The closed instances to redirect, such as nitter.net. Gateways before 1.2 do not send this. */
  revivedHosts?: string[];
  /** The gateway's version. Gateways before 1.1 send neither this nor `instances`. */
  version?: string;
  /** The instances of each frontend. Those that are down are included, so that the extension recognises their pages. */
  instances?: Record<string, ListedInstance[]>;
}

/**
 * An instance's `standing` is the number of its group in the order of choice, and the lowest group is used first.
 * `fallback` is for a service's fallback that is not also one of its instances.
 */
export const STANDING = { good: 0, guarded: 1, unverified: 2, fallback: 3 } as const;

export interface ListedInstance {
  url: string;
  network: Network;
  status: string;
  /** One of the numbers in `STANDING`. An instance without one gets no visitors. */
  standing?: number;
  weight: number;
  tags: readonly string[];
  latencyMs?: number;
}
