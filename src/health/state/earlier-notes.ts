import { z } from 'zod';
import { causeSchema, statusSchema } from './status.js';

const outcome = z.object({ status: statusSchema, reason: z.string(), cause: causeSchema.optional() });
const rotation = z.object({ turn: z.number(), suspects: z.array(z.string()), gone: z.record(z.string(), z.number()) });

const schema = z
  .object({
    /** When the version, the feed, the API and the embed were last asked for. */
    inspectedAt: z.number(),
    /** What the frontend's own report last said. */
    report: z.object({ says: z.string(), at: z.number() }),
    /** The latest Retry-After on a request for anything but a page. */
    optionalNotBefore: z.number(),
    /** The same Retry-After times, by URL. */
    ownNotBefore: z.record(z.string(), z.number()),
    /** By kind of page: its outcome, its Retry-After, and its last costly sample. */
    kinds: z.record(
      z.string(),
      z
        .object({
          ...outcome.shape,
          ...rotation.shape,
          notBefore: z.number(),
          sampled: outcome.extend({ at: z.number() }),
        })
        .partial(),
    ),
    /** The first kind's position among its samples, as stored before `kinds` existed. */
    rotation,
  })
  .partial();

/** What releases up to 1.1 stored in a verdict in place of `results`. These fields are still read, but not written. */
export type EarlierNotes = z.infer<typeof schema>;
export const earlierNotesShape: typeof schema.shape = schema.shape;
