// What the settings need from the browser. A download comes with the hosts of its own sites, and no others.
import { EVERY_HOST, originFor, originsOf } from './origins.js';
import { type Settings, takenSites } from './settings.js';

type Permissions = chrome.permissions.Permissions;

const gatewayOrigin = ({ gateway }: Settings): string => originFor(new URL(gateway).hostname);

/** Instances come and go, so moving on needs to see any host's answer, and to read a page that may be a challenge. */
const FOR_MOVING_ON: Permissions = { origins: [EVERY_HOST], permissions: ['scripting'] };

const neededFor = (settings: Settings): Permissions =>
  settings.moveOn ? FOR_MOVING_ON : { origins: [gatewayOrigin(settings), ...takenSites(settings).flatMap(originsOf)] };

export const mayWatchGateway = (settings: Settings): Promise<boolean> =>
  chrome.permissions.contains({ origins: [gatewayOrigin(settings)] });

export const isPermitted = (settings: Settings): Promise<boolean> => chrome.permissions.contains(neededFor(settings));

/** Must be called in a click's own handler, before anything is awaited, or Firefox refuses to ask. */
export async function askFor(settings: Settings): Promise<boolean> {
  await chrome.permissions.request(neededFor(settings)).catch(() => {});
  return isPermitted(settings);
}
