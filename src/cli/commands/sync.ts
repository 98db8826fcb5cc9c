import { existsSync, realpathSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { Source } from '../../catalog/entry.js';
import { fetchSources } from '../../catalog/fetch-sources.js';
import type { SourceListing } from '../../catalog/listing.js';
import { type Change, withListings, withoutCloudflare } from '../../catalog/rewrite.js';
import { parseServices, readServicesFile } from '../../catalog/services-file.js';
import { UserError } from '../../common/reporting.js';
import { counted, messageOf, printable } from '../../common/text.js';
import { printProblems } from '../output.js';
import type { Settings } from '../settings.js';
import { downloadClient } from '../wiring.js';

interface Options {
  services?: string;
  dryRun?: boolean;
  allowShrink?: boolean;
  withoutCloudflare?: string;
}

function print({ type, added, removed }: Change): void {
  if (added.length + removed.length === 0) return;
  console.log(`${type}: ${added.length} added, ${removed.length} removed`);
  for (const url of added) console.log(`  + ${url}`);
  for (const url of removed) console.log(`  - ${url}`);
}

async function write(path: string, text: string): Promise<void> {
  await writeFileAtomic(path, text)
    // A file that is mounted into a container cannot be replaced atomically, so there it is overwritten in place.
    .catch((error) =>
      ['EBUSY', 'EACCES', 'EROFS', 'EPERM'].includes(error.code) ? writeFile(path, text) : Promise.reject(error),
    )
    .catch((error) => {
      throw new UserError(`Cannot write ${path}: ${messageOf(error)}`);
    });
  console.log(`Wrote ${printable(path)}.`);
}

function refuseExtraFile(path: string | undefined, { extraServices }: Settings): void {
  const realPathOf = (one: string) => (existsSync(one) ? realpathSync(one) : resolve(one));
  if (path && extraServices && realPathOf(path) === realPathOf(extraServices))
    throw new UserError(`${path} is your own file (NEARSIDE_EXTRA_SERVICES), which sync never rewrites.`);
}

export async function sync(settings: Settings, options: Options): Promise<void> {
  if (settings.test) throw new UserError('NEARSIDE_TEST is set, so no source may be contacted. Unset it to sync.');
  // The default is the working folder's file and not the shipped one, so that an installed package is never rewritten.
  const path = options.services ?? settings.servicesJson ?? 'services.json';
  for (const written of [path, options.withoutCloudflare]) refuseExtraFile(written, settings);
  const file = await readServicesFile(path);
  printProblems(file.document.problems);

  const common = { now: Date.now(), allowShrink: options.allowShrink };
  const readings = file.entries.flatMap((entry) => entry.sources.map((source) => ({ entry, source, ...common })));
  const listings = new Map<Source, SourceListing>();
  const client = downloadClient(settings);
  await fetchSources(client, readings, ({ source }, listing) => listings.set(source, listing));
  await client.close();
  for (const { entry, source } of readings) {
    const { error, shrunkSince } = listings.get(source) ?? {};
    if (!error) continue;
    const remedy = shrunkSince ? ' Its additions are taken. If the rest is right, run again with --allow-shrink.' : '';
    printProblems([`${entry.type}: ${source.url} was not used: ${error}. Its instances stay.${remedy}`]);
    process.exitCode = 1;
  }

  const { text, changes } = withListings(file, (_, source) => listings.get(source));
  changes.forEach(print);
  const changed = text !== file.document.text;
  if (!changed) console.log(`No change from ${counted(readings.length, 'source')}.`);
  if (options.dryRun) return console.log('Dry run: nothing was written.');
  if ((await readServicesFile(path)).document.text !== file.document.text) {
    throw new UserError(`${path} was edited while its sources were being read, so it is left alone. Run again.`);
  }
  if (changed) await write(path, text);
  if (options.withoutCloudflare) await write(options.withoutCloudflare, withoutCloudflare(parseServices(path, text)));
}
