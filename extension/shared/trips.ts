// For each tab, the instance that a link was just sent to. Kept only while moving on is turned on, and never on disk.
import { withoutFragment } from './browser.js';
import { readSettings } from './settings.js';

/** Where a link went. */
export interface Sent {
  link: string;
  /** The hosts that had failed it before. */
  tried: string[];
  /** Undefined when no instance was left. */
  address?: string;
}

export interface Trip extends Omit<Sent, 'address'> {
  host: string;
  /** The page that was asked for, and those that it redirected to. A wall leads back to one of them. */
  pages: string[];
  until: number;
}

/** Long enough to pass a challenge. */
const TRIP_MS = 2 * 60 * 1000;

const keyOf = (tabId: number): string => `trip:${tabId}`;
/** A wall may add to the query when it leads back. */
const withoutQuery = (address: string): string => address.replace(/[?#].*/, '');
const store = (tabId: number, trip: Trip) => chrome.storage.session.set({ [keyOf(tabId)]: trip });

/** One at a time, so that a fast failure is not looked up before its trip is stored. */
const inTurn = async <Result>(work: () => Promise<Result>): Promise<Result> =>
  await navigator.locks.request('trips', work);

async function currentTrip(tabId: number, address: string): Promise<Trip | undefined> {
  const key = keyOf(tabId);
  const { [key]: trip } = await chrome.storage.session.get<Record<string, Trip>>(key);
  return trip && Date.now() < trip.until && trip.pages.map(withoutQuery).includes(withoutQuery(address))
    ? trip
    : undefined;
}

/** `sent` may still be being worked out, so that the trip takes its turn at once. */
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

/** The tab's trip, if `address` is where it led. */
export const tripTo = (tabId: number, address: string): Promise<Trip | undefined> =>
  inTurn(() => currentTrip(tabId, address));

export const forgetTrip = (tabId: number): Promise<void> => chrome.storage.session.remove(keyOf(tabId));
