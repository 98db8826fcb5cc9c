import { z } from 'zod';

// Do not add to this list or the next. Earlier releases discard a whole verdict that has a word they do not know, so a
// new distinction needs a new field.
export const STATUSES = ['up', 'guarded', 'unverified', 'down'] as const;
export type Status = (typeof STATUSES)[number];

/** Why an instance has its status, for code to act on. The `reason` beside it is only for people to read. */
export const CAUSES = [
  /** No complete HTTP answer came. */
  'silent',
  /** The instance turns our probes away. */
  'refused',
  /** The instance runs, but cannot get content from the original site. */
  'blocked',
  /** The domain is parked, or forwards elsewhere. */
  'foreign',
  /** The page is not recognised: it has neither the frontend's identity marker nor its content. */
  'stranger',
  'opted-out',
  /** The last check is too old to be believed. */
  'overdue',
] as const;
export type Cause = (typeof CAUSES)[number];

// A word from a later release does not make the verdict unreadable. It counts as `unverified`, or as no cause.
export const statusSchema: z.ZodType<Status> = z.enum(STATUSES).catch('unverified');
export const causeSchema: z.ZodType<Cause | undefined> = z.enum(CAUSES).optional().catch(undefined);
