import { createHash } from 'node:crypto';

/** A short hash of any JSON value. It is part of stored keys, so it must not change between releases. */
export const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);
