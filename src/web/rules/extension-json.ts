// Builds /rules/extension.json, the list of frontends and instances that the extension works from.
import { VERSION } from '../../common/package.js';
import { type Member, withFallback } from '../../health/state/member.js';
import type { Pool } from '../../health/state/pool.js';
import type { Pools } from '../../health/state/pools.js';
import { frontends, sites } from '../../links/sites.js';
import type { GatewayListing, ListedInstance } from '../../routing/extension-listing.js';
import { standingOf } from '../../routing/pool-groups.js';
import { farsideHostsFor, type RuleChoice, revivedHostsFor } from './choice.js';

function listed(member: Member, pool: Pool): ListedInstance {
  const { instance, status, weight, tags, verdict } = member;
  const { url, network } = instance;
  return { url, network, status, standing: standingOf(member, pool), weight, tags, latencyMs: verdict?.latencyMs };
}

export function listingOf(pools: Pools, choice: RuleChoice): Required<GatewayListing> {
  const instances: Record<string, ListedInstance[]> = {};
  for (const pool of pools.all) {
    const name = pool.service.frontend?.name;
    if (name && pools.named(name) === pool) instances[name] = withFallback(pool).map((member) => listed(member, pool));
  }
  return {
    version: VERSION,
    frontends: frontends.map(({ name }) => name).filter(choice.isListed),
    farsideHosts: farsideHostsFor(pools, choice),
    // These are sent for every site, since the visitor may turn one on later.
    revivedHosts: revivedHostsFor(pools, { ...choice, sites: [...sites] }),
    instances,
  };
}
