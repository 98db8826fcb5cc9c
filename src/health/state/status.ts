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
