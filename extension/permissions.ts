// What the settings need from the browser. A download comes with the hosts of its own sites, and no others.
import { originFor, originsOf } from './origins.js';
import { type Settings, takenSites } from './settings.js';

type Permissions = chrome.permissions.Permissions;

const gatewayOrigin = ({ gateway }: Settings): string => originFor(new URL(gateway).hostname);

export const neededFor = (settings: Settings): Permissions => ({
  origins: [gatewayOrigin(settings), ...takenSites(settings).flatMap(originsOf)],
});

export const mayWatchGateway = (settings: Settings): Promise<boolean> =>
  chrome.permissions.contains({ origins: [gatewayOrigin(settings)] });

export const isPermitted = (settings: Settings): Promise<boolean> => chrome.permissions.contains(neededFor(settings));

/** Must be called in a click's own handler, before anything is awaited, or Firefox refuses to ask. */
export async function askFor(settings: Settings): Promise<boolean> {
  await chrome.permissions.request(neededFor(settings)).catch(() => {});
  return isPermitted(settings);
}
