// Fetches the gateway's list, which is the only request that the extension itself makes.

import type { GatewayListing } from '../../src/routing/extension-listing.js';
import { readListing } from './read-listing.js';

const TIMEOUT_MS = 10_000;

async function ask(gateway: string, path: string): Promise<Record<string, unknown>> {
  const options: RequestInit = { credentials: 'omit', signal: AbortSignal.timeout(TIMEOUT_MS) };
  const response = await fetch(gateway + path, options).catch(() => undefined);
  if (!response) throw new Error(`No Nearside gateway answers at ${gateway}.`);
  if (response.status === 429) throw new Error('The gateway has had too many requests from you. Try again shortly.');
  return (await response.json().catch(() => undefined)) ?? {};
}

export async function fetchListing(gateway: string): Promise<GatewayListing> {
  const listing = readListing(await ask(gateway, '/rules/extension.json'));
  if (!listing)
    throw new Error(`What answers at ${gateway} is not a Nearside gateway, or is too old for this extension.`);
  return listing;
}
