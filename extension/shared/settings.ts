import { sites } from '../../src/links/sites.js';
import type { Listing } from '../../src/routing/extension-listing.js';
import { DEFAULTS, decodePreferences, encodePreferences, type Preferences } from '../../src/routing/preferences.js';
import { slugOf } from '../../src/site-kit/rules.js';
import type { Site } from '../../src/site-kit/site.js';

/** What the visitor chooses, and can export. This is a stored format. */
export interface Options {
  /** Without a final slash. */
  gateway: string;
  /** By slug, the sites that were turned on or off. One that a later release adds starts at its default. */
  sites: Record<string, boolean>;
  hop: boolean;
  embeds: boolean;
  /** Always pick in the browser. */
  local: boolean;
  /** Try another instance when the first fails. */
  moveOn: boolean;
  /** By frontend, the address of the visitor's own instance. */
  own: Record<string, string>;
  /** Beginnings of addresses, without a scheme, that are left alone. */
  exceptions: string[];
  /** The gateway's preferences, in its own words. */
  preferences: string;
}

export interface Settings extends Options {
  paused: boolean;
  /** The gateway's last answer. Until there is one, nothing is redirected. */
  listing?: Listing;
  /** When to ask for it again. */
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

/** The file never changes while the extension runs, and a download's holds a whole list of instances. */
let downloaded: Partial<Settings> | undefined;

/** What was saved, over what the gateway put in its download, over the defaults. */
async function withDefaults(saved: Partial<Settings>): Promise<Settings> {
  downloaded ??= await (await fetch(chrome.runtime.getURL('defaults.json'))).json();
  return { ...DEFAULT_OPTIONS, paused: false, ...downloaded, ...saved };
}

export const readSettings = async (): Promise<Settings> => withDefaults(await chrome.storage.local.get(null));

/** For what runs on every request, and has no use for the list of instances. */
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
  site.frontends.some(({ name }) => hasFrontend(name, settings));

export const takenSites = (settings: Settings): Site[] =>
  sites.filter((site) => isChosen(site, settings) && isListed(site, settings));

/** The sites whose links are being redirected. */
export const activeSites = (settings: Settings): Site[] => (settings.paused ? [] : takenSites(settings));
