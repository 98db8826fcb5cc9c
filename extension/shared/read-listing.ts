// Validates a gateway's list. It is untrusted input, and its addresses are navigated to and put in rules.
import { NETWORKS } from '../../src/common/networks.js';
import { FARSIDE_HOSTS } from '../../src/links/farside.js';
import type { GatewayListing, ListedInstance } from '../../src/routing/extension-listing.js';

const numberIn = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);

function readInstance(row: Record<string, unknown> | null): ListedInstance[] {
  const { url, network, status, standing, weight, tags, latencyMs } = row ?? {};
  if (typeof url !== 'string' || !/^https?:\/\//.test(url) || !URL.canParse(url)) return [];
  return [
    {
      url,
      network: NETWORKS.find((known) => known === network) ?? 'clearnet',
      status: String(status),
      standing: numberIn(standing),
      weight: numberIn(weight) ?? 1,
      tags: Array.isArray(tags) ? tags.map(String) : [],
      latencyMs: numberIn(latencyMs),
    },
  ];
}

export function readListing({
  frontends,
  farsideHosts,
  revivedHosts,
  version,
  instances,
}: Record<string, unknown>): GatewayListing | undefined {
  if (!Array.isArray(frontends) || !Array.isArray(farsideHosts)) return undefined;
  const listing = {
    frontends: frontends.map(String),
    farsideHosts: FARSIDE_HOSTS.filter((host) => farsideHosts.includes(host)),
    revivedHosts: Array.isArray(revivedHosts) ? revivedHosts.map(String) : [],
  };
  if (typeof version !== 'string' || !instances) return listing;
  const lists = Object.entries(instances).map(([name, rows]) => [
    name,
    Array.isArray(rows) ? rows.flatMap(readInstance) : [],
  ]);
  return { ...listing, version, instances: Object.fromEntries(lists) };
}
