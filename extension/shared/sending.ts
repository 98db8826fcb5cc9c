// Sends a tab to an instance from the background script, after the gateway or another instance has failed.

import { beginAttempt } from './attempts.js';
import { IS_CHROMIUM, PICKING_PAGE, withoutFragment } from './browser.js';
import { describeLink } from './link-info.js';
import { pick } from './pick.js';
import { readSettings } from './settings.js';

/** The first instance is tried, and then at most two more. */
const MOST_TRIED = 3;

/** Waits until the tab shows the failed page. Replacing it any sooner would replace the page that the link was on. */
async function comesToShow(tabId: number, failed: string): Promise<boolean> {
  for (let tries = 0; tries < 10; tries++) {
    const { url, status } = await chrome.tabs.get(tabId);
    if (withoutFragment(url) === withoutFragment(failed) && status === 'complete') return true;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  return false;
}

/** Sends a tab to another instance for `link`. `failed` is the address that did not work. */
export async function sendOn(tabId: number, link: string, tried: string[], failed: string): Promise<void> {
  const settings = await readSettings();
  const info = describeLink(link, settings);
  const address = info && tried.length < MOST_TRIED ? pick(info, settings, tried)?.address : undefined;
  const query = new URLSearchParams(tried.map((host) => ['tried', host]));
  const url = address ?? `${PICKING_PAGE}?${query}#${link}`;
  // Back should skip the failed page. Chromium does that by itself for any page that was left without a click.
  const replaces = !IS_CHROMIUM && (await comesToShow(tabId, failed));
  await beginAttempt(tabId, { link, tried, address });
  await chrome.tabs.update(tabId, { url, ...(replaces && { loadReplace: true }) });
}
