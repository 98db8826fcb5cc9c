// Sends a tab to an instance from the background script, when the gateway or an instance has failed it.
import { IS_CHROMIUM, PICKING_PAGE, withoutFragment } from './browser.js';
import { pick } from './pick.js';
import { readSettings } from './settings.js';
import { subjectOf } from './subject.js';
import { beginTrip } from './trips.js';

/** The first instance, and two more. */
const MOST_TRIED = 3;

/** A failure is reported just before the tab shows it. Replacing sooner would take the linking page's place. */
async function comesToShow(tabId: number, failed: string): Promise<boolean> {
  for (let tries = 0; tries < 10; tries++) {
    const { url, status } = await chrome.tabs.get(tabId);
    if (withoutFragment(url) === withoutFragment(failed) && status === 'complete') return true;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return false;
}

/** `failed` is the address that let the link down. */
export async function sendOn(tabId: number, link: string, tried: string[], failed: string): Promise<void> {
  const settings = await readSettings();
  const subject = subjectOf(link, settings);
  const address = subject && tried.length < MOST_TRIED ? pick(subject, settings, tried)?.address : undefined;
  const query = new URLSearchParams(tried.map((host) => ['tried', host]));
  const url = address ?? `${PICKING_PAGE}?${query}#${link}`;
  // Back should skip the failure. Chromium's does so unasked, for any page that was left without a click.
  const replaces = !IS_CHROMIUM && (await comesToShow(tabId, failed));
  await beginTrip(tabId, { link, tried, address });
  await chrome.tabs.update(tabId, { url, ...(replaces && { loadReplace: true }) });
}
