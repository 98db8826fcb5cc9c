// Joins the main services file with the host's extra one.
import { digest } from '../common/digest.js';
import { nearest } from '../common/nearest.js';
import { isExcludedBy } from './address.js';
import type { ServiceEntry } from './entry.js';
import { joinMarkers } from './markers.js';
import { idOf, type Location, readServicesFile, type ServicesFile } from './services-file.js';

/** The services that a gateway runs on. */
export interface ServiceList {
  location: Location;
  extraPath?: string;
  entries: ServiceEntry[];
  /** The problems found in the files. The faulty parts have been left out of `entries`. */
  problems: string[];
  /** A digest of the entries, which does not depend on how the files are formatted. */
  id: string;
  /** A digest of the files' exact text, which shows whether they were edited. */
  textId: string;
}

export const pathsOf = ({ location, extraPath }: ServiceList): string[] =>
  extraPath ? [location.path, extraPath] : [location.path];

/**
 * Merges two entries. Lists are joined and single values replaced. If they disagree about an instance, `extra` wins.
 */
function laidOver(main: ServiceEntry, extra: ServiceEntry): ServiceEntry {
  const added = extra.addresses.map(({ url }) => url);
  const kept = main.addresses
    .filter(({ url }) => !added.includes(url))
    .map((address) => ({ ...address, tags: [...address.tags, ...(extra.tags.get(address.url) ?? [])] }));
  const stillExcluded = main.exclude.filter((one) => !extra.addresses.some((address) => isExcludedBy(one, address)));
  return {
    ...main,
    aliases: [...new Set([...main.aliases, ...extra.aliases])],
    testUrl: extra.testUrl ?? main.testUrl,
    searchString: extra.searchString ?? main.searchString,
    markers: joinMarkers(main.markers, extra.markers),
    fallback: extra.fallback ?? main.fallback,
    addresses: [...kept, ...extra.addresses],
    added: [...(main.added ?? []), ...added],
    exclude: [...stillExcluded, ...extra.exclude],
    sources: [...main.sources, ...extra.sources],
  };
}

function withExtra(main: ServiceEntry[], { entries, document }: ServicesFile): ServiceEntry[] {
  let all = main;
  for (const extra of entries) {
    const { type, addresses, sources, fallback, node } = extra;
    const first = all.find((entry) => entry.type === type) ?? all.find(({ aliases }) => aliases.includes(type));
    if (first) {
      // The main file may list a type twice, and an exclusion applies to both entries.
      const excluding = (entry: ServiceEntry) => ({ ...entry, exclude: [...entry.exclude, ...extra.exclude] });
      const others = all.map((entry) => (entry.type === first.type ? excluding(entry) : entry));
      all = others.with(all.indexOf(first), laidOver(first, extra));
    } else if (addresses.length > 0 || sources.length > 0 || fallback) {
      all = [...all, { ...extra, added: addresses.map(({ url }) => url) }];
    } else {
      const meant = nearest(
        type,
        main.map((entry) => entry.type),
      );
      document.report(
        node,
        `the main file has no ${type}, and this entry lists no instance${meant ? `; did you mean "${meant}"?` : '; skipped'}`,
      );
    }
  }
  return all;
}

export async function readServiceList(location: Location, extraPath?: string): Promise<ServiceList> {
  const main = await readServicesFile(location.path);
  const extra = extraPath === undefined ? undefined : await readServicesFile(extraPath, { mayBeEmpty: true });
  const entries = extra ? withExtra(main.entries, extra) : main.entries;
  const problems = [...main.document.problems, ...(extra?.document.problems ?? [])];
  return {
    location,
    extraPath,
    entries,
    problems,
    id: idOf(entries),
    textId: digest([main.document.text, extra?.document.text]),
  };
}
