import { readdir, readFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { type Zippable, zipSync } from 'fflate';
import { packagePath } from '../../common/package.js';
import type { Listing } from '../../routing/listing.js';
import { sites } from '../../sites/index.js';
import { slugOf } from '../../sites/kit/rules.js';
import type { Choice } from './choice.js';

async function readFolder(folder: string): Promise<Zippable> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  const files = paths.map(async (path) => [relative(folder, path).replaceAll(sep, '/'), await readFile(path)] as const);
  return Object.fromEntries(await Promise.all(files));
}

/** Gives the function that packs the built extension, with a gateway and a visitor's choice as its defaults. */
export function extensionZips(): (choice: Choice, listing: Listing, withSites: boolean) => Promise<Uint8Array> {
  let built: Zippable | undefined;
  return async (choice, listing, withSites) => {
    built ??= await readFolder(packagePath('dist/extension'));
    const { gateway, hop } = choice;
    const chosen = withSites
      ? Object.fromEntries(sites.map((site) => [slugOf(site), choice.sites.includes(site)]))
      : {};
    const defaults = JSON.stringify({ gateway, hop, sites: chosen, listing });
    // Stored, not compressed: it is small, and compressing would hold up redirects.
    return zipSync({ ...built, 'defaults.json': Buffer.from(defaults) }, { level: 0 });
  };
}
