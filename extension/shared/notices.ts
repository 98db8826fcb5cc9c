import { gatewayState } from './browser-state.js';
import { type Need, unmetNeeds } from './permissions.js';
import type { Settings } from './settings.js';

export interface Notice {
  kind: 'unset' | 'permission' | 'failing' | 'outdated' | 'old gateway';
  text: string;
}

const isLater = (version: string, than: string): boolean => version.localeCompare(than, 'en', { numeric: true }) > 0;

export const namesOf = (needs: Need[]): string => new Intl.ListFormat('en-GB').format(needs.map(({ name }) => name));

/** The notices to show the visitor, with the most pressing first. */
export async function noticesFor(settings: Settings): Promise<Notice[]> {
  const { listing, gateway } = settings;
  if (!listing)
    return [{ kind: 'unset', text: 'Nothing is redirected until you give the address of a Nearside gateway.' }];
  const { host } = new URL(gateway);
  const notices: Notice[] = [];
  const unmet = await unmetNeeds(settings);
  if (unmet.length > 0)
    notices.push({ kind: 'permission', text: `Nearside lacks a permission for ${namesOf(unmet)}.` });
  if ((await gatewayState()) !== 'working') {
    const outcome = listing.instances ? ', so instances are picked here, from its last list' : '';
    notices.push({ kind: 'failing', text: `The gateway ${host} is failing${outcome}.` });
  }
  if (!listing.version)
    notices.push({
      kind: 'old gateway',
      text: `${host} is too old to list its instances, so none can be picked here.`,
    });
  else if (isLater(listing.version, chrome.runtime.getManifest().version))
    notices.push({ kind: 'outdated', text: `${host} has a newer version of this extension, ${listing.version}.` });
  return notices;
}
