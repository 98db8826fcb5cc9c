import { type ParseError, parse } from 'jsonc-parser';
import pLimit from 'p-limit';
import { decodeText } from '../common/decode.js';
import type { Client } from '../net/client.js';
import { type Download, download, type Validators } from '../net/download.js';
import type { Feed } from './formats/format.js';
import { afterFailure, nextListing, type Reading, type SourceListing } from './listing.js';

const CONCURRENCY = 4;

/**
 * Parses a feed as JSON. Trailing commas are allowed, because some lists are edited by hand. Any other error rejects
 * the whole feed, so that one which was cut short is not read in part.
 */
function jsonOf(text: string): unknown {
  const errors: ParseError[] = [];
  try {
    const json = parse(text, errors, { allowTrailingComma: true });
    return errors.length === 0 ? json : undefined;
  } catch {
    return undefined;
  }
}

export function feedOf(bytes: Buffer): Feed {
  const { text } = decodeText(bytes);
  return { text, json: jsonOf(text) };
}

/** The ETag and date to send. A 304 has no body, so they are sent only when every service holds the same copy. */
function sharedValidators(readers: Reading[]): Validators | undefined {
  const held = new Set(readers.map(({ previous }) => JSON.stringify(previous?.validators)));
  return held.size === 1 ? readers[0]?.previous?.validators : undefined;
}

function listingFrom(result: Download, feed: Feed | undefined, reading: Reading): SourceListing {
  if ('error' in result) return afterFailure(reading, result.error);
  if (!('bytes' in result) || !feed)
    return { ...reading.previous, triedAt: reading.now, error: undefined, failingSince: undefined };
  const listing = nextListing(feed, reading);
  return { ...listing, validators: listing.error ? undefined : result.validators };
}

/** Fetches each URL once, however many services read it, and calls `take` with each listing as it arrives. */
export async function fetchSources(
  client: Client,
  readings: Reading[],
  take: (reading: Reading, listing: SourceListing) => void,
): Promise<void> {
  const urls = new Set(readings.map(({ source }) => source.url));
  await pLimit(CONCURRENCY).map(urls, async (url) => {
    const readers = readings.filter(({ source }) => source.url === url);
    const result = await download(client, url, sharedValidators(readers));
    const feed = 'bytes' in result ? feedOf(result.bytes) : undefined;
    for (const reader of readers) take(reader, listingFrom(result, feed, reader));
  });
}
