import { z } from 'zod';
import { causeSchema, statusSchema } from './status.js';

const shown = z.object({ status: statusSchema, reason: z.string(), cause: causeSchema.optional() });

const schema = shown
  .extend({
    /** For a kind that is asked for seldom: what its last sample showed, and when. */
    sampled: shown.extend({ at: z.number() }),
    /** From a Retry-After, which holds back this kind while another works. */
    notBefore: z.number(),
    /** Samples that the instance's own pages led to. */
    links: z.array(z.string()),
    /** Which sample is next. */
    turn: z.number(),
    /** Samples that failed where another passed, and since when those that did so again are taken for deleted. */
    suspects: z.array(z.string()),
    gone: z.record(z.string(), z.number()),
  })
  .partial();

/** What one kind of page last showed on one instance, and what to ask for next. This is a stored format. */
export type KindRecord = z.infer<typeof schema>;
export const kindRecordSchema: z.ZodType<KindRecord> = schema;
