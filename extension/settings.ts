import type { Listing } from '../src/routing/listing.js';
import { sites } from '../src/sites/index.js';
import { slugOf } from '../src/sites/kit/rules.js';
import type { Site } from '../src/sites/kit/site.js';

export interface Settings {
  /** Without a final slash. */
  gateway: string;
  /** By slug, the sites that were turned on or off. One that a later release adds starts at its default. */
  sites: Record<string, boolean>;
  hop: boolean;
  embeds: boolean;
  paused: boolean;
  /** The gateway's last answer. Until there is one, nothing is redirected. */
  listing?: Listing;
  /** When to ask for it again. */
  refreshAt?: number;
}

const VERSION = 1;
const DEFAULTS: Settings = { gateway: 'http://localhost:4001', sites: {}, hop: false, embeds: false, paused: false };

/** What was saved, over what the gateway put in its download, over the defaults. */
export async function readSettings(): Promise<Settings> {
  const downloaded = await (await fetch(chrome.runtime.getURL('defaults.json'))).json();
  return { ...DEFAULTS, ...downloaded, ...(await chrome.storage.local.get(null)) };
}

export const saveSettings = (changes: Partial<Settings>): Promise<void> =>
  chrome.storage.local.set({ ...changes, version: VERSION });

export const isChosen = (site: Site, settings: Settings): boolean => settings.sites[slugOf(site)] ?? !site.optIn;

export const isListed = (site: Site, { listing }: Settings): boolean =>
  site.frontends.some(({ name }) => listing?.frontends.includes(name));

export const takenSites = (settings: Settings): Site[] =>
  sites.filter((site) => isChosen(site, settings) && isListed(site, settings));

/** The sites whose links are being redirected. */
export const activeSites = (settings: Settings): Site[] => (settings.paused ? [] : takenSites(settings));
