// What the toolbar button, its shortcut and the context menu can do with a page or a link.
import { prefixFor } from '../rules/destination.js';
import { browserStateFor } from './browser-state.js';
import { describeLink } from './link-info.js';
import { keepOnOriginal, releaseFromOriginal } from './original-tabs.js';
import { readSettings } from './settings.js';

export type Action = 'another' | 'original' | 'frontend';

/** Sends a tab where the action leads. Throws an error for the visitor to read if the action does not apply. */
export async function perform(action: Action, address: string, tabIdFor: () => Promise<number>): Promise<void> {
  const settings = await readSettings();
  // Unknown pages, and sign-in pages further below, are refused here so that they never reach the gateway.
  const info = describeLink(address, settings);
  if (!info) throw new Error('This is neither a site that Nearside knows nor one of its instances.');
  const { link, site, original, paths } = info;
  if (action === 'original') {
    const tabId = await tabIdFor();
    await keepOnOriginal(tabId, original);
    await chrome.tabs.update(tabId, { url: original.href });
  } else {
    if (paths.size === 0) throw new Error(`No frontend for ${site.name} can show this kind of page.`);
    const tabId = await tabIdFor();
    await releaseFromOriginal(tabId);
    // The gateway and the picking page both take a link to an instance as a request for a different one.
    const hop = settings.hop && action === 'frontend';
    const prefix = prefixFor(site, 'main_frame', { ...settings, hop }, await browserStateFor(settings));
    await chrome.tabs.update(tabId, { url: prefix + link });
  }
}
