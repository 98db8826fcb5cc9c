import { z } from 'zod';
import { type Address, formatAddress, isFitToList, parseAddress } from './address.js';
import type { ServiceEntry, Source } from './entry.js';
import type { Feed, Row } from './formats/format.js';
import { FORMATS } from './formats/index.js';

const schema = z.object({
  triedAt: z.number(),
  /** Why the last attempt changed nothing. */
  error: z.string().optional(),
  validators: z.object({ etag: z.string().optional(), lastModified: z.string().optional() }).optional(),
  /** The last list that was accepted, with each address's tags. */
  addresses: z.array(z.tuple([z.string(), z.array(z.string())])).optional(),
  /** The registry's own checks, by instance URL. */
  findings: z.object({ at: z.number(), works: z.record(z.string(), z.boolean()) }).optional(),
});

/** What one source last said about one service. This is a stored format. */
export type Listing = z.infer<typeof schema>;
export const listingSchema: z.ZodType<Listing> = schema;

const MAX_ADDRESSES = 5000;
/** Below this size, halving is ordinary churn. */
const SHRINK_GUARD_FROM = 4;

function addressOf({ url, tags, network }: Row): Address | undefined {
  // Without its scheme an address could be any word of an error page. Hidden services are often listed bare.
  if (typeof url !== 'string' || !/^\s*https?:\/\/|\.(?:onion|i2p)\/?\s*$/i.test(url)) return undefined;
  const address = parseAddress(url);
  if (typeof address === 'string') return undefined;
  // A row's Cloudflare flag is about its clearnet address, not the hidden ones beside it.
  return { ...address, network: network ?? address.network, tags: address.network === 'clearnet' ? (tags ?? []) : [] };
}

function objection(count: number, before: number, feed: Feed): string | undefined {
  if (count === 0) return feed.json === undefined ? 'it is not in the expected format' : 'it lists no usable instance';
  if (before >= SHRINK_GUARD_FROM && count < before / 2) return `it shrank from ${before} instances to ${count}`;
  return undefined;
}

/** Takes in a feed. One that looks broken leaves the previous list in place, with an `error`. */
export function nextListing(
  feed: Feed,
  entry: ServiceEntry,
  source: Source,
  previous: Listing | undefined,
  allowShrink: boolean,
): Listing {
  const now = Date.now();
  const { rows, checkedAt } = FORMATS[source.format].read(feed, [entry.type, ...entry.aliases]);
  if (rows.length > MAX_ADDRESSES)
    return { ...previous, triedAt: now, error: `it lists more than ${MAX_ADDRESSES} instances` };

  const works: Record<string, boolean> = {};
  const fit = new Map<string, Address>();
  for (const row of rows) {
    const address = addressOf(row);
    if (address && row.works !== undefined) works[address.url] = row.works;
    if (address && isFitToList(address) && !fit.has(address.url)) fit.set(address.url, address);
  }
  const at = Math.max(0, Math.min(checkedAt || now, now));
  const findings = Object.keys(works).length > 0 ? { at, works } : previous?.findings;
  const error = objection(fit.size, allowShrink ? 0 : (previous?.addresses ?? source.listed).length, feed);
  if (error) return { addresses: previous?.addresses, triedAt: now, error, findings };
  return {
    triedAt: now,
    findings,
    addresses: [...fit.values()].map((address) => [formatAddress(address), [...address.tags]]),
  };
}

export function listedAddresses({ addresses = [] }: Listing): Address[] {
  return addresses
    .map(([written, tags]) => parseAddress(written, tags))
    .filter((address) => typeof address !== 'string');
}
