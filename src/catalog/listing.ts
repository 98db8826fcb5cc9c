import { z } from 'zod';
import { DAY_MS } from '../common/time.js';
import { type Address, formatAddress, isFitToList, parseAddress } from './address.js';
import type { ServiceEntry, Source } from './entry.js';
import type { Feed, Row } from './formats/format.js';
import { FORMATS } from './formats/index.js';

const schema = z.object({
  triedAt: z.number(),
  /** Why the last answer was rejected, in whole or in part. */
  error: z.string().optional(),
  /** When the current run of failed attempts began. */
  failingSince: z.number().optional(),
  /** When the source first listed fewer than half of its earlier instances. */
  shrunkSince: z.number().optional(),
  validators: z.object({ etag: z.string().optional(), lastModified: z.string().optional() }).optional(),
  /** The last list that was accepted, with each address's tags. */
  addresses: z.array(z.tuple([z.string(), z.array(z.string())])).optional(),
  /**
   * The results of the registry's own checks, by instance URL. `onlyRunning` names those not seen to reach their site.
   */
  findings: z
    .object({ at: z.number(), works: z.record(z.string(), z.boolean()), onlyRunning: z.array(z.string()).optional() })
    .optional(),
});

/** What one source last said about one service. This is a stored format. */
export type SourceListing = z.infer<typeof schema>;
export const listingSchema: z.ZodType<SourceListing> = schema;

const MAX_ADDRESSES = 5000;
/** A list shorter than this can lose half of its instances in the ordinary way, so its removals are taken at once. */
const SHRINK_GUARD_FROM = 4;
const BELIEVE_SHRINK_AFTER_MS = 3 * DAY_MS;
const OUTDATED_AFTER_MS = 7 * DAY_MS;

function addressOf({ url, tags, network }: Row): Address | undefined {
  // A scheme is required, or any word of an error page could pass as a host. Tor and I2P hosts often lack one.
  if (typeof url !== 'string' || !/^\s*https?:\/\/|\.(?:onion|i2p)\/?\s*$/i.test(url)) return undefined;
  const address = parseAddress(url);
  if (typeof address === 'string') return undefined;
  // A row's Cloudflare flag applies to its ordinary address, and not to the Tor or I2P addresses beside it.
  return { ...address, network: network ?? address.network, tags: address.network === 'clearnet' ? (tags ?? []) : [] };
}

/** One attempt to read a source for a service, with the earlier listing that the answer is compared with. */
export interface Reading {
  entry: ServiceEntry;
  source: Source;
  previous?: SourceListing;
  now: number;
  allowShrink?: boolean;
}

/** The listing after a failed attempt, which keeps the previous addresses. */
export function afterFailure({ previous, now }: Reading, error: string): SourceListing {
  return { ...previous, triedAt: now, error, failingSince: Math.min(previous?.failingSince ?? now, now) };
}

/** Whether the source has been failing for a week, so that its addresses may well have changed hands. */
export const isOutdated = ({ triedAt, failingSince = triedAt }: SourceListing): boolean =>
  triedAt - failingSince >= OUTDATED_AFTER_MS;

/** The addresses that a source lists now: those of its last accepted answer, or else its `listed` key in the file. */
export function sourceAddresses(entry: ServiceEntry, source: Source, listing: SourceListing | undefined): Address[] {
  if (listing?.addresses) {
    const addresses = listing.addresses.map(([written, tags]) => parseAddress(written, tags));
    return addresses.filter((address) => typeof address !== 'string');
  }
  const listed = new Set(source.listed);
  return entry.addresses.filter(({ url }) => listed.has(url));
}

const stored = (addresses: Address[]): SourceListing['addresses'] =>
  addresses.map((address) => [formatAddress(address), [...address.tags]]);

/**
 * Takes a source's addresses. Additions are taken at once. If the list has shrunk to less than half, the source may be
 * broken, so the removals wait until that has held for three days.
 */
function withAddresses(
  { entry, source, previous, now, allowShrink }: Reading,
  fit: Map<string, Address>,
): SourceListing {
  const before = sourceAddresses(entry, source, previous);
  const hasShrunk = before.length >= SHRINK_GUARD_FROM && fit.size < before.length / 2;
  const shrunkSince = Math.min(previous?.shrunkSince ?? now, now);
  if (!hasShrunk || allowShrink || now - shrunkSince >= BELIEVE_SHRINK_AFTER_MS)
    return { triedAt: now, addresses: stored([...fit.values()]) };
  const both = [...fit.values(), ...before.filter(({ url }) => !fit.has(url))];
  const addresses = both.length > before.length ? stored(both) : previous?.addresses;
  return { triedAt: now, addresses, shrunkSince, error: `it shrank from ${before.length} instances to ${fit.size}` };
}

/** The listing after a feed has been read. A feed that looks broken leaves the previous addresses, and sets `error`. */
export function nextListing(feed: Feed, reading: Reading): SourceListing {
  const { entry, source, previous, now } = reading;
  const { rows, checkedAt } = FORMATS[source.format].read(feed, [entry.type, ...entry.aliases]);
  if (rows.length > MAX_ADDRESSES) return afterFailure(reading, `it lists more than ${MAX_ADDRESSES} instances`);

  const works: Record<string, boolean> = {};
  const onlyRunning: string[] = [];
  const fit = new Map<string, Address>();
  for (const row of rows) {
    const address = addressOf(row);
    if (address && row.works !== undefined) works[address.url] = row.works;
    if (address && row.onlyRunning) onlyRunning.push(address.url);
    if (address && isFitToList(address) && !fit.has(address.url)) fit.set(address.url, address);
  }
  const at = Math.max(0, Math.min(checkedAt || now, now));
  const findings = Object.keys(works).length > 0 ? { at, works, onlyRunning } : previous?.findings;
  if (fit.size > 0) return { ...withAddresses(reading, fit), findings };
  const error = feed.json === undefined ? 'it is not in the expected format' : 'it lists no usable instance';
  return { ...afterFailure(reading, error), findings };
}
