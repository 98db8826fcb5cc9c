import { sites } from '../../src/links/sites.js';
import type { GatewayListing } from '../../src/routing/extension-listing.js';
import { DEFAULTS, decodePreferences, encodePreferences, type Preferences } from '../../src/routing/preferences.js';
import { hasListedFrontend, slugOf } from '../../src/site-kit/rules.js';
import type { Site } from '../../src/site-kit/site.js';

/** The options that the visitor chooses, and can export. This is a stored format. */
export interface Options {
  /** The gateway's address, without a final slash. */
  gateway: string;
  /**
   * Whether each site is on, by slug. A site that is missing, such as one that a later release adds, has its default.
   */
  sites: Record<string, boolean>;
  hop: boolean;
  embeds: boolean;
  /** Always pick the instance in the browser, so that the gateway sees no link. */
  local: boolean;
  /** Try another instance when the first one fails. */
  moveOn: boolean;
  /** The address of the visitor's own instance of each frontend. */
  own: Record<string, string>;
  /** Addresses that start with one of these, not counting the scheme, are not redirected. */
  exceptions: string[];
  /** The preferences to send to the gateway, encoded as in its `/~…/` prefix. */
  preferences: string;
}

export interface Settings extends Options {
  paused: boolean;
  /** The gateway's last list. Until there is one, nothing is redirected. */
  listing?: GatewayListing;
  /** When to fetch the list again. */
  refreshAt?: number;
}

export const VERSION = 1;
export const SWITCHES = ['hop', 'embeds', 'local', 'moveOn'] as const;
export const DEFAULT_OPTIONS: Options = {
  gateway: 'http://localhost:4001',
  sites: {},
  hop: false,
  embeds: false,
  local: false,
  moveOn: false,
  own: {},
  exceptions: [],
  preferences: encodePreferences(DEFAULTS),
};

/**
 * defaults.json is read only once. It cannot change while the extension runs, and may hold a long list of instances.
 */
let downloaded: Partial<Settings> | undefined;

/** Saved settings win over those that the gateway put in the download, which win over the defaults. */
async function withDefaults(saved: Partial<Settings>): Promise<Settings> {
  downloaded ??= await (await fetch(chrome.runtime.getURL('defaults.json'))).json();
  return { ...DEFAULT_OPTIONS, paused: false, ...downloaded, ...saved };
}

export const readSettings = async (): Promise<Settings> => withDefaults(await chrome.storage.local.get(null));

/** Reads only the gateway's address, for code that runs on every request and should not load the list of instances. */
export const readGateway = async (): Promise<string> =>
  (await withDefaults(await chrome.storage.local.get('gateway'))).gateway;

export const saveSettings = (changes: Partial<Settings>): Promise<void> =>
  chrome.storage.local.set({ ...changes, version: VERSION });

export const isChosen = (site: Site, settings: Settings): boolean => settings.sites[slugOf(site)] ?? !site.optIn;

export function preferencesOf({ preferences }: Options): Preferences {
  const decoded = decodePreferences(preferences, 'skip');
  return typeof decoded === 'string' ? DEFAULTS : decoded;
}

export const hasFrontend = (name: string, { listing, own }: Settings): boolean =>
  name in own || (listing?.frontends.includes(name) ?? false);

export const isListed = (site: Site, settings: Settings): boolean =>
  hasListedFrontend(site, (name) => hasFrontend(name, settings));

export const takenSites = (settings: Settings): Site[] =>
  sites.filter((site) => isChosen(site, settings) && isListed(site, settings));

/** The sites whose links are being redirected. */
export const activeSites = (settings: Settings): Site[] => (settings.paused ? [] : takenSites(settings));
