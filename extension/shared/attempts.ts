// Remembers for each tab which instance a link was just sent to, so that another can be tried if it fails. This is kept
// only while the option `moveOn` is on, and never on disk.
import { withoutFragment } from './browser.js';
import { readSettings } from './settings.js';

/** Where a link was sent. */
export interface Sent {
  link: string;
  /** The hosts that have already failed for this link. */
  tried: string[];
  /** Undefined if no instance was left. */
  address?: string;
}

export interface Attempt extends Omit<Sent, 'address'> {
  host: string;
  /** The page that was asked for, and those that it redirected to. A bot wall leads back to one of them once passed. */
  pages: string[];
  until: number;
}

/** This is long enough to pass a challenge. */
const ATTEMPT_MS = 2 * 60 * 1000;

const keyOf = (tabId: number): string => `attempt:${tabId}`;
/** Pages are compared without their query, because a bot wall may add to it when it leads back. */
const withoutQuery = (address: string): string => address.replace(/[?#].*/, '');
const store = (tabId: number, attempt: Attempt) => chrome.storage.session.set({ [keyOf(tabId)]: attempt });

/** Calls take turns, so that a quick failure is not looked up before the link has been recorded. */
const inTurn = async <Result>(work: () => Promise<Result>): Promise<Result> =>
  await navigator.locks.request('attempts', work);

async function currentAttempt(tabId: number, address: string): Promise<Attempt | undefined> {
  const key = keyOf(tabId);
  const { [key]: attempt } = await chrome.storage.session.get<Record<string, Attempt>>(key);
  return attempt && Date.now() < attempt.until && attempt.pages.map(withoutQuery).includes(withoutQuery(address))
    ? attempt
    : undefined;
}

/** Records where a link was sent. `sent` may be a promise, so that the caller can take its turn before it knows. */
export const beginAttempt = (tabId: number, sent: Sent | Promise<Sent | undefined>): Promise<void> =>
  inTurn(async () => {
    const { link = '', tried = [], address } = (await sent) ?? {};
    if (!address || !(await readSettings()).moveOn) return;
    const { host } = new URL(address);
    await store(tabId, { link, tried, host, pages: [withoutFragment(address)], until: Date.now() + ATTEMPT_MS });
  });

export const extendAttempt = (tabId: number, from: string, to: string): Promise<void> =>
  inTurn(async () => {
    const attempt = await currentAttempt(tabId, from);
    if (attempt && new URL(to).host === attempt.host)
      await store(tabId, { ...attempt, pages: [...attempt.pages, withoutFragment(to)] });
  });

/** The tab's record, if `address` is one of the pages that the link led to. */
export const attemptAt = (tabId: number, address: string): Promise<Attempt | undefined> =>
  inTurn(() => currentAttempt(tabId, address));

export const forgetAttempt = (tabId: number): Promise<void> => chrome.storage.session.remove(keyOf(tabId));
