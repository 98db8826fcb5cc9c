import { pipeline, type Readable } from 'node:stream';
import { createUnzip } from 'node:zlib';

/** We do not offer Brotli, because its window alone can take 16 MiB for each answer being read (RFC 7932). */
export const ACCEPT_ENCODING = 'gzip';

function inflated(body: Readable, encoding: string): Readable {
  if (/^(?:identity|none|utf-8)?$/i.test(encoding)) return body;
  if (/^(?:(?:x-)?gzip|deflate)$/i.test(encoding)) return pipeline(body, createUnzip(), () => {});
  throw Object.assign(new Error('an encoding that was not asked for'), { code: 'BAD_ENCODING' });
}

/** Passes at most `maxBytes` of the decompressed body to `take`. Resolves to whether there was more. */
export async function readBody(
  body: Readable,
  encoding: string,
  maxBytes: number,
  take: (chunk: Buffer) => void,
): Promise<boolean> {
  let room = maxBytes;
  for await (const chunk of inflated(body, encoding) as AsyncIterable<Buffer>) {
    take(chunk.subarray(0, room));
    room -= chunk.length;
    if (room < 0) return true;
  }
  return false;
}
