import type { Network } from '../common/networks.js';

/** What a gateway tells the extension, which stores it. Fields are only ever added. */
export interface Listing {
  frontends: string[];
  /** Those of Farside's hosts that are neither the gateway nor one of its instances. */
  farsideHosts: string[];
  /** Likewise, the closed instances whose links are taken over. Gateways before 1.2 name none. */
  revivedHosts?: string[];
  /** The gateway's release. Those before 1.1 give neither this nor their instances. */
  version?: string;
  /** By frontend, with those that are down, so that their pages are recognised. */
  instances?: Record<string, ListedInstance[]>;
}

/** The groups in the order of choice, as a listing numbers them. `fallback` is one that is not also an instance. */
export const STANDING = { good: 0, guarded: 1, unverified: 2, fallback: 3 } as const;

export interface ListedInstance {
  url: string;
  network: Network;
  status: string;
  /** One of `STANDING`. Without one it gets no visitors. */
  standing?: number;
  weight: number;
  tags: readonly string[];
  latencyMs?: number;
}
