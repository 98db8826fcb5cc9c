import { readdir, readFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { zipSync } from 'fflate';
import { packagePath } from '../../common/package.js';
import { sites } from '../../links/sites.js';
import type { GatewayListing } from '../../routing/extension-listing.js';
import { hasListedFrontend, slugOf } from '../../site-kit/rules.js';

/** The extension's options that a download starts with. */
export interface Defaults {
  gateway: string;
  hop: boolean;
  local: boolean;
  /** Whether each site is on, by slug. Only the sites that the visitor was asked about are included. */
  sites: Record<string, boolean>;
  listing: GatewayListing;
}

export type Browser = 'chromium' | 'firefox';
type Files = Record<string, Buffer>;

const FOLDERS: Record<Browser, string> = { chromium: 'dist/extension', firefox: 'dist/extension-firefox' };

async function readFolder(folder: string): Promise<Files> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  const files = paths.map(async (path) => [relative(folder, path).replaceAll(sep, '/'), await readFile(path)] as const);
  return Object.fromEntries(await Promise.all(files));
}

/** Permissions for the gateway and the sites that start on. The extension asks for others when it needs them. */
async function hostPermissions(defaults: Defaults): Promise<string[]> {
  const { always, bySite } = JSON.parse(await readFile(packagePath('dist/extension-origins.json'), 'utf8'));
  const served = sites.filter((site) => hasListedFrontend(site, (name) => defaults.listing.frontends.includes(name)));
  const on = served.filter((site) => defaults.sites[slugOf(site)] ?? !site.optIn);
  return [`*://${new URL(defaults.gateway).hostname}/*`, ...always, ...on.flatMap((site) => bySite[slugOf(site)])];
}

const asFile = (value: object): Buffer => Buffer.from(JSON.stringify(value));

/** Returns a function that zips the built extension with a visitor's defaults. */
export function extensionZips(): (browser: Browser, defaults: Defaults) => Promise<Uint8Array> {
  const built: Partial<Record<Browser, Files>> = {};
  return async (browser, defaults) => {
    built[browser] ??= await readFolder(packagePath(FOLDERS[browser]));
    const files = built[browser];
    const manifest = {
      ...JSON.parse(String(files['manifest.json'])),
      host_permissions: await hostPermissions(defaults),
    };
    // The files are not compressed, since they are small and compressing here would hold up redirects.
    return zipSync({ ...files, 'manifest.json': asFile(manifest), 'defaults.json': asFile(defaults) }, { level: 0 });
  };
}
