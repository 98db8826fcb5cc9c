// What the settings need from the browser. A download comes with the hosts of its own sites, and no others.
import { slugOf } from '../../src/site-kit/rules.js';
import { IS_CHROMIUM } from './browser.js';
import { ALWAYS_NEEDED, EVERY_HOST, originFor, originsOf } from './origins.js';
import { type Settings, takenSites } from './settings.js';

type Permissions = chrome.permissions.Permissions;

export interface Need {
  /** What it is for, as it would follow "permission for". */
  name: string;
  permissions: Permissions;
  /** Gives the settings with that turned off, if it can be. */
  turnOff?: (settings: Settings) => Settings;
}

const forGateway = ({ gateway }: Settings): Need => ({
  name: `the gateway ${new URL(gateway).host}`,
  permissions: { origins: [originFor(new URL(gateway).hostname)] },
});

const FOR_FARSIDE: Need = { name: 'links to Farside and the test link', permissions: { origins: ALWAYS_NEEDED } };

/** Instances come and go, so moving on needs to see any host's answer, and to read a page that may be a challenge. */
const FOR_MOVING_ON: Need = {
  name: 'trying another instance by itself',
  // In Chromium, these two can be given back without losing each single host with them.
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

/** Must be called in a click's own handler, before anything is awaited, or Firefox refuses to ask. */
export async function askFor(settings: Settings): Promise<void> {
  await chrome.permissions.request(neededFor(settings)).catch(() => {});
}

/** A browser may report a pattern with another scheme or path than the one that was asked for. */
const hostIn = (origin: string): string => origin.split('/')[2] ?? origin;

export async function giveBackSpare(settings: Settings): Promise<void> {
  if (settings.moveOn || !settings.listing) return;
  // Chromium does not take back the hosts that a manifest names, and would take them all with EVERY_HOST.
  const fixed: string[] = IS_CHROMIUM ? (chrome.runtime.getManifest().host_permissions ?? []) : [];
  const kept = [...neededFor(settings).origins, ...fixed].map(hostIn);
  const isSpare = (origin: string) => !kept.includes(hostIn(origin)) && !(IS_CHROMIUM && origin === EVERY_HOST);
  const { origins = [], permissions = [] } = await chrome.permissions.getAll();
  await chrome.permissions.remove({
    origins: origins.filter(isSpare),
    permissions: permissions.filter((name) => name === 'scripting'),
  });
}
