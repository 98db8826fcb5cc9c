import { z } from 'zod';

// Both lists are closed: earlier releases drop a whole verdict for one word that they lack. New words need new fields.
export const STATUSES = ['up', 'guarded', 'unverified', 'down'] as const;
export type Status = (typeof STATUSES)[number];

/** What lies behind a status, for code to act on. The `reason` beside it is only for people. */
export const CAUSES = [
  /** No complete HTTP answer. */
  'silent',
  /** It turns our probes away. */
  'refused',
  /** It runs, but the original site gives it nothing. */
  'blocked',
  /** The domain is parked, or forwards elsewhere. */
  'foreign',
  /** The page has neither the frontend's identity nor its content. */
  'stranger',
  'opted-out',
  /** The last check is too old to be believed. */
  'overdue',
] as const;
export type Cause = (typeof CAUSES)[number];

// A word from a later release reads as absent.
export const statusSchema: z.ZodType<Status> = z.enum(STATUSES).catch('unverified');
export const causeSchema: z.ZodType<Cause | undefined> = z.enum(CAUSES).optional().catch(undefined);
