import { type Client, isSuccess } from './client.js';
import { mayBePublic } from './host.js';

export const DOWNLOAD_TIMEOUT_MS = 30_000;
const MAX_MIB = 10;

/** The headers of an earlier download, which let the server answer 304 if nothing has changed. */
export interface Validators {
  etag?: string;
  lastModified?: string;
}

export type Download = { bytes: Buffer; validators: Validators } | { unchanged: true } | { error: string };

const follows = (from: URL, to: URL): boolean =>
  to.origin === from.origin || (to.protocol === 'https:' && mayBePublic(to.hostname));

/** Fetches a document. The address is one that the gateway's host wrote, so it may be a private one. */
export async function download(
  client: Client,
  url: string,
  { etag, lastModified }: Validators = {},
): Promise<Download> {
  const chunks: Buffer[] = [];
  const reply = await client.send({
    url,
    trusted: true,
    maxBytes: MAX_MIB * 2 ** 20,
    headers: { ...(etag && { 'if-none-match': etag }), ...(lastModified && { 'if-modified-since': lastModified }) },
    follows,
    take: (chunk) => chunks.push(chunk),
  });
  if ('failure' in reply) return { error: reply.reason };
  if (reply.status === 304 && (etag || lastModified)) return { unchanged: true };
  if (reply.location) return { error: 'it redirects in a loop, or to an address that is not public https' };
  if (!isSuccess(reply)) return { error: `HTTP ${reply.status}` };
  if (reply.truncated) return { error: `it is larger than ${MAX_MIB} MiB` };
  return {
    bytes: Buffer.concat(chunks),
    validators: { etag: reply.headers.etag, lastModified: reply.headers['last-modified'] },
  };
}
