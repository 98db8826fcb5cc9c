// Works out which permissions the settings need, asks for them, and gives back those that are no longer needed.
import { slugOf } from '../../src/site-kit/rules.js';
import { IS_CHROMIUM } from './browser.js';
import { ALWAYS_NEEDED, EVERY_HOST, originFor, originsOf } from './origins.js';
import { type Settings, takenSites } from './settings.js';

type Permissions = chrome.permissions.Permissions;

export interface Need {
  /** What the permission is needed for. It completes the phrase "a permission for …". */
  name: string;
  permissions: Permissions;
  /** Returns the settings with that feature turned off. Undefined if it cannot be. */
  turnOff?: (settings: Settings) => Settings;
}

const forGateway = ({ gateway }: Settings): Need => ({
  name: `the gateway ${new URL(gateway).host}`,
  permissions: { origins: [originFor(new URL(gateway).hostname)] },
});

const FOR_FARSIDE: Need = { name: 'links to Farside and the test link', permissions: { origins: ALWAYS_NEEDED } };

/** Instances come and go, so this needs to see every host's answers, and to read a page that may be a challenge. */
const FOR_MOVING_ON: Need = {
  name: 'trying another instance automatically',
  // Chromium can give these two back by themselves. Giving back the pattern for every scheme removes all hosts.
  permissions: { origins: IS_CHROMIUM ? ['http://*/*', 'https://*/*'] : [EVERY_HOST], permissions: ['scripting'] },
  turnOff: (settings) => ({ ...settings, moveOn: false }),
};

function needsOf(settings: Settings): Need[] {
  const forSites = takenSites(settings).map(
    (site): Need => ({
      name: site.name,
      permissions: { origins: originsOf(site) },
      turnOff: (before) => ({ ...before, sites: { ...before.sites, [slugOf(site)]: false } }),
    }),
  );
  return [forGateway(settings), FOR_FARSIDE, ...forSites, ...(settings.moveOn ? [FOR_MOVING_ON] : [])];
}

function neededFor(settings: Settings): Required<Permissions> {
  const all = needsOf(settings).map(({ permissions }) => permissions);
  return {
    origins: all.flatMap(({ origins = [] }) => origins),
    permissions: all.flatMap(({ permissions = [] }) => permissions),
  };
}

export const mayWatchGateway = (settings: Settings): Promise<boolean> =>
  chrome.permissions.contains(forGateway(settings).permissions);

export const isPermitted = (settings: Settings): Promise<boolean> => chrome.permissions.contains(neededFor(settings));

export async function unmetNeeds(settings: Settings): Promise<Need[]> {
  const needs = needsOf(settings);
  const areMet = await Promise.all(needs.map(({ permissions }) => chrome.permissions.contains(permissions)));
  return needs.filter((_, position) => !areMet[position]);
}

/**
 * Asks for permissions. Call it directly in a click's handler, before any await, or Firefox refuses to ask (see
 * permissions.request on MDN).
 */
export async function askFor(settings: Settings): Promise<void> {
  await chrome.permissions.request(neededFor(settings)).catch(() => {});
}

/** Origins are compared by host, since a browser may report another scheme or path than the one that we asked for. */
const hostIn = (origin: string): string => origin.split('/')[2] ?? origin;

export async function giveBackSpare(settings: Settings): Promise<void> {
  if (settings.moveOn || !settings.listing) return;
  // Chromium does not give back the hosts that the manifest names, and giving back EVERY_HOST would remove them all.
  const fixed: string[] = IS_CHROMIUM ? (chrome.runtime.getManifest().host_permissions ?? []) : [];
  const kept = [...neededFor(settings).origins, ...fixed].map(hostIn);
  const isSpare = (origin: string) => !kept.includes(hostIn(origin)) && !(IS_CHROMIUM && origin === EVERY_HOST);
  const { origins = [], permissions = [] } = await chrome.permissions.getAll();
  await chrome.permissions.remove({
    origins: origins.filter(isSpare),
    permissions: permissions.filter((name) => name === 'scripting'),
  });
}
