import type { Node } from 'jsonc-parser';
import { nearest } from '../common/nearest.js';
import { NETWORKS, type Network } from '../common/networks.js';
import { quoted, withoutSecrets } from '../common/text.js';
import { frontendNamed, type KnownFrontend } from '../links/translate.js';
import { type HostMarkers, markerNames } from '../site-kit/host-markers.js';
import { type Address, parseAddress, parseWebUrl } from './address.js';
import { fastsideTraits } from './formats/fastside.js';
import { FORMATS, type FormatName } from './formats/index.js';
import { isBlank, items, type JsonDocument, member, members } from './json-document.js';
import { readMarkers } from './markers.js';

/** One service, as a services file describes it. */
export interface ServiceEntry {
  type: string;
  aliases: string[];
  testUrl?: string;
  searchString?: string;
  markers?: HostMarkers;
  fallback?: Address;
  addresses: Address[];
  /** The addresses that came from the host's extra services file. They stay even when a source stops listing them. */
  added?: string[];
  /** The tags of each address. */
  tags: Map<string, string[]>;
  exclude: Address[];
  sources: Source[];
  node: Node;
}

export interface Source {
  format: FormatName;
  url: string;
  /** The addresses in the file that came from this source. An address that came from no source is the host's own. */
  listed: string[];
  node: Node;
}

export const FORMAT_VERSION = 1;

/** The key of a services file under which a network's addresses are listed. */
export const addressKey = (network: Network): string => (network === 'clearnet' ? 'instances' : network);

const KEYS = [
  'type',
  'test_url',
  'fallback',
  'search_string',
  'markers',
  'aliases',
  'exclude',
  'tags',
  'sources',
  ...NETWORKS.map(addressKey),
];
const NAME = /^[a-z\d][a-z\d_.-]{0,63}$/;
/** The first path segments of the gateway's own routes, which no service may use as its name. */
export const RESERVED_NAMES: readonly string[] = [
  ...['api', 'assets', 'configure', 'go', 'healthz', 'metrics', 'ping', 'probes', 'rules', 'setup', 'state'],
  ...['extension.zip', 'favicon.ico', 'manifest.webmanifest', 'opensearch.xml', 'robots.txt'],
];

/**
 * The frontend that an entry is for. A current frontend wins over a discontinued one, because Fastside's services file
 * lists Redlib's instances under the type `libreddit`, with `redlib` as an alias.
 */
export function frontendOf({ type, aliases }: Pick<ServiceEntry, 'type' | 'aliases'>): KnownFrontend | undefined {
  const known = [type, ...aliases].flatMap((name) => frontendNamed(name) ?? []);
  return known.find(({ successor }) => !successor) ?? known[0];
}

/** Reads one service. Each faulty part is reported to `document` and left out, and the rest is used. */
export function readEntry(document: JsonDocument, node: Node, position: number): ServiceEntry | undefined {
  let label = `entry ${position + 1}`;
  const report = (at: Node, problem: string) => document.report(at, `${label}: ${problem}`);

  function text(at: Node | undefined, key: string): string | undefined {
    if (!at || isBlank(at)) return undefined;
    return at.type === 'string' ? at.value.trim() : report(at, `${key} must be text, not ${at.type}; skipped`);
  }

  function name(at: Node | undefined, key: string): string | undefined {
    const value = text(at, key)?.toLowerCase();
    if (!at || value === undefined) return undefined;
    if (RESERVED_NAMES.includes(value))
      return report(at, `${key} ${quoted(value)} is one of the gateway's own routes; skipped`);
    return NAME.test(value)
      ? value
      : report(at, `${key} ${quoted(value)} may hold only letters, digits and - _ .; skipped`);
  }

  function address(at: Node | undefined, key: string): Address | undefined {
    if (at?.type === 'object' && !member(at, 'url')) return report(at, `${key} has no "url"; skipped`);
    const written = text(member(at, 'url') ?? at, key);
    if (!at || written === undefined) return undefined;
    const parsed = parseAddress(written);
    if (typeof parsed === 'string') return report(at, `${key} ${quoted(withoutSecrets(written))} ${parsed}; skipped`);
    return { ...parsed, ...fastsideTraits(items(member(at, 'tags')).map(({ value }) => value)) };
  }

  const addresses = (at: Node | undefined, key: string) => items(at).flatMap((item) => address(item, key) ?? []);

  function source(at: Node): Source | undefined {
    const format = text(member(at, 'format'), 'format')?.toLowerCase() ?? '';
    const written = text(member(at, 'url'), 'url') ?? '';
    const url = parseWebUrl(written);
    if (!Object.hasOwn(FORMATS, format)) {
      return report(at, `source format ${quoted(format)} is not one of ${Object.keys(FORMATS).join(', ')}; skipped`);
    }
    if (typeof url === 'string') return report(at, `source url ${quoted(withoutSecrets(written))} ${url}; skipped`);
    const listed = addresses(member(at, 'listed'), 'listed address').map((one) => one.url);
    return { format: format as FormatName, url: url.href, listed, node: at };
  }

  function tagsByUrl(): Map<string, string[]> {
    const at = member(node, 'tags');
    if (at && at.type !== 'object' && !isBlank(at)) report(at, 'tags must map addresses to lists of tags; skipped');
    const tagged = members(at).flatMap(([, list]) => {
      const url = address(list.parent?.children?.[0], 'tagged address')?.url;
      return url ? [[url, items(list).flatMap((tag) => text(tag, 'tag')?.toLowerCase() ?? [])] as const] : [];
    });
    return new Map(tagged);
  }

  function instances(tags: Map<string, string[]>): Address[] {
    const byUrl = new Map<string, Address>();
    for (const listedAs of NETWORKS) {
      for (const one of addresses(member(node, addressKey(listedAs)), 'instance')) {
        // A Yggdrasil host can have any name, so only the key that it is listed under shows its network.
        const network = listedAs === 'yggdrasil' ? listedAs : one.network;
        if (!byUrl.has(one.url))
          byUrl.set(one.url, { ...one, network, tags: [...one.tags, ...(tags.get(one.url) ?? [])] });
      }
    }
    return [...byUrl.values()];
  }

  function reportOddKeys(): void {
    const seen = new Set<string>();
    for (const [key, value] of members(node)) {
      const meant = KEYS.includes(key) ? undefined : nearest(key, KEYS);
      if (meant && !member(node, meant)) report(value, `unknown key ${quoted(key)}; did you mean "${meant}"?`);
      if (seen.has(key)) report(value, `key ${quoted(key)} appears twice; the first is used`);
      seen.add(key);
    }
  }

  const typeNode = member(node, 'type');
  if (!typeNode || isBlank(typeNode)) return report(node, 'must be an object with a "type"; skipped');
  const type = name(typeNode, 'type');
  if (!type) return undefined;
  label += ` (${type})`;
  const version = member(node, 'format_version');
  if (version && Number(version.value) > FORMAT_VERSION)
    return report(version, 'was written for a later release; skipped');
  reportOddKeys();
  const tags = tagsByUrl();
  const aliases = items(member(node, 'aliases')).flatMap((alias) => name(alias, 'alias') ?? []);
  const check = frontendOf({ type, aliases })?.check;
  return {
    type,
    aliases,
    testUrl: text(member(node, 'test_url'), 'test_url'),
    searchString: text(member(node, 'search_string'), 'search_string'),
    markers: readMarkers(member(node, 'markers'), markerNames(check), report),
    fallback: address(member(node, 'fallback'), 'fallback'),
    addresses: instances(tags),
    tags,
    exclude: addresses(member(node, 'exclude'), 'exclude'),
    sources: items(member(node, 'sources')).flatMap((at) => source(at) ?? []),
    node,
  };
}
