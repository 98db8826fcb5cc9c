import { isDeepStrictEqual } from 'node:util';
import { getNodeValue, type Node } from 'jsonc-parser';
import { NETWORKS } from '../common/networks.js';
import { type Address, formatAddress, parseAddress } from './address.js';
import { currentInstances, type Instance, type ListingOf } from './catalog.js';
import { addressKey, FORMAT_VERSION, type ServiceEntry } from './entry.js';
import { items, member, members } from './json-document.js';
import { JsonEditor } from './json-editor.js';
import { sourceAddresses } from './listing.js';
import type { ServicesFile } from './services-file.js';

export interface Change {
  type: string;
  added: string[];
  removed: string[];
}

const plain = (node: Node | undefined): unknown => node && JSON.parse(JSON.stringify(getNodeValue(node)));
const byUrl = (a: Address, b: Address): number => (a.url < b.url ? -1 : 1);

function urlAt(node: Node | undefined): string | undefined {
  const { value } = member(node, 'url') ?? node ?? {};
  const address = typeof value === 'string' ? parseAddress(value) : '';
  return typeof address === 'string' ? undefined : address.url;
}

/** Writes one service's instances into its entry, in a stable order. */
function writeEntry(
  editor: JsonEditor,
  entry: ServiceEntry,
  instances: Instance[],
  listingOf: ListingOf,
  asObjects: boolean,
): void {
  function set(object: Node, key: string, value: object): void {
    if (!isDeepStrictEqual(plain(member(object, key)), value)) editor.set(object, key, value);
  }
  const sorted = instances.toSorted(byUrl);
  const written = NETWORKS.flatMap((network) => items(member(entry.node, addressKey(network))));
  const asWritten = new Map(written.map((node) => [urlAt(node), node]));

  for (const network of NETWORKS) {
    const key = addressKey(network);
    // Fastside's format has a single list of objects for all networks.
    const here = sorted.filter((instance) => (asObjects ? network === 'clearnet' : instance.network === network));
    const values = here.map((instance) => {
      const old = asWritten.get(instance.url);
      if (old?.type === 'object') return plain(old);
      return asObjects
        ? { url: formatAddress(instance), tags: [instance.network, ...instance.tags] }
        : formatAddress(instance);
    });
    // An address that cannot be parsed is kept, so that the host can correct it.
    const unreadable = items(member(entry.node, key)).filter((node) => !urlAt(node));
    set(entry.node, key, [...values, ...unreadable.map(plain)]);
  }

  const unreadableTags = members(member(entry.node, 'tags')).flatMap(([, list]) => {
    const key = list.parent?.children?.[0];
    return urlAt(key) ? [] : [[key?.value, plain(list)]];
  });
  const tags = sorted.filter((instance) => instance.tags.length > 0).map(({ url, tags }) => [url, tags.toSorted()]);
  const tagsAreOurs = (member(entry.node, 'tags')?.type ?? 'object') === 'object';
  if (!asObjects && tagsAreOurs) set(entry.node, 'tags', Object.fromEntries([...tags, ...unreadableTags]));

  const fromSources = new Set(instances.filter(({ trusted }) => !trusted).map(({ url }) => url));
  for (const source of entry.sources) {
    const urls = sourceAddresses(entry, source, listingOf(entry, source)).map(({ url }) => url);
    set(source.node, 'listed', urls.filter((url) => fromSources.has(url)).sort());
  }
  if (!member(entry.node, 'format_version')) editor.set(entry.node, 'format_version', FORMAT_VERSION);
}

const isFastside = ({ document }: ServicesFile): boolean => document.root.type === 'object';

/** The file's text with its sources' current addresses. A service is left as it is if none of its sources answered. */
export function withListings(file: ServicesFile, listingOf: ListingOf): { text: string; changes: Change[] } {
  const editor = new JsonEditor(file.document);
  const answered = file.entries.filter((entry) => entry.sources.some((source) => listingOf(entry, source)?.addresses));
  const changes = answered.map((entry) => {
    const instances = currentInstances(entry, listingOf);
    writeEntry(editor, entry, instances, listingOf, isFastside(file));
    const before = new Set(entry.addresses.map(({ url }) => url));
    const after = new Set(instances.map(({ url }) => url));
    const onlyIn = (one: Set<string>, other: Set<string>) => [...one].filter((url) => !other.has(url)).sort();
    return { type: entry.type, added: onlyIn(after, before), removed: onlyIn(before, after) };
  });
  return { text: editor.text(), changes };
}

/** The file's text with its Cloudflare instances moved to `exclude`, so that no source brings them back. */
export function withoutCloudflare(file: ServicesFile): string {
  const editor = new JsonEditor(file.document);
  const noListing = () => undefined;
  for (const entry of file.entries) {
    const instances = currentInstances(entry, noListing);
    const behind = new Set(instances.filter(({ tags }) => tags.includes('cloudflare')));
    if (behind.size === 0) continue;
    const others = instances.filter((instance) => !behind.has(instance));
    writeEntry(editor, entry, others, noListing, isFastside(file));
    const excluded = items(member(entry.node, 'exclude')).map(plain);
    editor.set(entry.node, 'exclude', [...excluded, ...[...behind].map(({ url }) => url).sort()]);
  }
  return editor.text();
}
