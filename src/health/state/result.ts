import { z } from 'zod';
import { causeSchema, statusSchema } from './status.js';

const schema = z.object({
  // The outcome. `up` is a pass, `guarded` a bot wall, `down` a failure, and `unverified` proves nothing either way.
  status: statusSchema,
  reason: z.string(),
  cause: causeSchema.optional(),
  /** When the probe that asked for this trial began. */
  at: z.number(),
  /** When the outcome last changed. */
  since: z.number(),
  /** The time that a Retry-After header named. */
  retryAt: z.number().optional(),
  /** The time of each failed request in the last three hours, even if a retry then passed. */
  failedAt: z.array(z.number()).optional(),
  /** How many answers in a row were temporary faults, such as a timeout or a 502. */
  faults: z.number().optional(),

  // What the answer showed.
  path: z.string().optional(),
  httpStatus: z.number().optional(),
  latencyMs: z.number().optional(),
  /** Whether each marker was found, by name. Markers of failure are listed only if they were found. */
  markers: z.record(z.string(), z.boolean()).optional(),
  /** The tags that this answer gives the instance. */
  tags: z.array(z.string()).optional(),
  /** The answer shows that the instance reaches the original site, and not just that it runs. */
  reaches: z.boolean().optional(),
  /** Pages of another kind that this page linked to. */
  links: z.array(z.string()).optional(),

  // Which sample to ask for next.
  /** The position among the site file's samples. */
  turn: z.number().optional(),
  /** How many links have been asked for so far, so that each request takes a different one. */
  linkTurn: z.number().optional(),
  /** Samples that failed where another one passed. */
  suspects: z.array(z.string()).optional(),
  /** Samples that seem to have been deleted from the original site, and when that was noticed. */
  gone: z.record(z.string(), z.number()).optional(),
});

/** The latest result of one trial, which is one thing that probes ask an instance for. This is a stored format. */
export type Result = z.infer<typeof schema>;
export const resultSchema: z.ZodType<Result> = schema;

/** An instance's results, by the name of their trial. */
export type Results = Readonly<Record<string, Result>>;

/**
 * The results that can be shown, with their names. Those carried over from an earlier release have no request to show.
 */
export const shownResults = (results: Results = {}): [name: string, result: Result & { path: string }][] =>
  Object.entries(results).flatMap(([name, { path, ...result }]) =>
    path && result.at > 0 ? [[name, { ...result, path }]] : [],
  );
