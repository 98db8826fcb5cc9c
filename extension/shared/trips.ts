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

export interface Trip extends Omit<Sent, 'address'> {
  host: string;
  /** The page that was asked for, and those that it redirected to. A bot wall leads back to one of them once passed. */
  pages: string[];
  until: number;
}

/** This is long enough to pass a challenge. */
const TRIP_MS = 2 * 60 * 1000;

const keyOf = (tabId: number): string => `trip:${tabId}`;
/** Pages are compared without their query, because a bot wall may add to it when it leads back. */
const withoutQuery = (address: string): string => address.replace(/[?#].*/, '');
const store = (tabId: number, trip: Trip) => chrome.storage.session.set({ [keyOf(tabId)]: trip });

/** Calls take turns, so that a quick failure is not looked up before the link has been recorded. */
const inTurn = async <Result>(work: () => Promise<Result>): Promise<Result> =>
  await navigator.locks.request('trips', work);

async function currentTrip(tabId: number, address: string): Promise<Trip | undefined> {
  const key = keyOf(tabId);
  const { [key]: trip } = await chrome.storage.session.get<Record<string, Trip>>(key);
  return trip && Date.now() < trip.until && trip.pages.map(withoutQuery).includes(withoutQuery(address))
    ? trip
    : undefined;
}

/** Records where a link was sent. `sent` may be a promise, so that the caller can take its turn before it knows. */
export const beginTrip = (tabId: number, sent: Sent | Promise<Sent | undefined>): Promise<void> =>
  inTurn(async () => {
    const { link = '', tried = [], address } = (await sent) ?? {};
    if (!address || !(await readSettings()).moveOn) return;
    const { host } = new URL(address);
    await store(tabId, { link, tried, host, pages: [withoutFragment(address)], until: Date.now() + TRIP_MS });
  });

export const extendTrip = (tabId: number, from: string, to: string): Promise<void> =>
  inTurn(async () => {
    const trip = await currentTrip(tabId, from);
    if (trip && new URL(to).host === trip.host)
      await store(tabId, { ...trip, pages: [...trip.pages, withoutFragment(to)] });
  });

/** The tab's record, if `address` is one of the pages that the link led to. */
export const tripTo = (tabId: number, address: string): Promise<Trip | undefined> =>
  inTurn(() => currentTrip(tabId, address));

export const forgetTrip = (tabId: number): Promise<void> => chrome.storage.session.remove(keyOf(tabId));
