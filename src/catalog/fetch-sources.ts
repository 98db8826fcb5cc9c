import { type ParseError, parse } from 'jsonc-parser';
import pLimit from 'p-limit';
import type { Client } from '../net/client.js';
import { download, type Validators } from '../net/download.js';
import { decodeText } from './decode.js';
import type { ServiceEntry, Source } from './entry.js';
import type { Feed } from './formats/format.js';
import { type Listing, nextListing } from './listing.js';

export interface Subscription {
  entry: ServiceEntry;
  source: Source;
  previous?: Listing;
}

const CONCURRENCY = 4;

/** Lists that are kept by hand come with trailing commas. One that was cut short must not be read in part. */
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

/** "Unchanged" helps only when every reader of the URL already holds the same accepted copy. */
function sharedValidators(readers: Subscription[]): Validators | undefined {
  const held = new Set(readers.map(({ previous }) => JSON.stringify(previous?.validators)));
  return held.size === 1 ? readers[0]?.previous?.validators : undefined;
}

/** Fetches each URL once, however many services read it, and hands `take` each listing as it arrives. */
export async function fetchSources(
  client: Client,
  subscriptions: Subscription[],
  take: (subscription: Subscription, listing: Listing) => void,
  allowShrink = false,
): Promise<void> {
  const urls = new Set(subscriptions.map(({ source }) => source.url));
  await pLimit(CONCURRENCY).map(urls, async (url) => {
    const readers = subscriptions.filter(({ source }) => source.url === url);
    const result = await download(client, url, sharedValidators(readers));
    if (!('bytes' in result)) {
      const error = 'error' in result ? result.error : undefined;
      for (const reader of readers) take(reader, { ...reader.previous, triedAt: Date.now(), error });
      return;
    }
    const feed = feedOf(result.bytes);
    for (const reader of readers) {
      const listing = nextListing(feed, reader.entry, reader.source, reader.previous, allowShrink);
      take(reader, { ...listing, validators: listing.error ? undefined : result.validators });
    }
  });
}
