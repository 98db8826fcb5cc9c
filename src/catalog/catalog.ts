import { frontendNamed, type KnownFrontend, translateKnown } from '../links/translate.js';
import { type Address, isExcludedBy } from './address.js';
import { frontendOf, type ServiceEntry, type Source } from './entry.js';
import { isOutdated, type SourceListing, sourceAddresses } from './listing.js';
import { joinMarkers } from './markers.js';

export interface Instance extends Address {
  /** The gateway's host wrote this address in a services file, so it may be a private one. */
  trusted: boolean;
  /** Every source that lists the instance has been unreadable for a week. */
  outdated?: boolean;
}

/** A service with its current instances, after sources and exclusions have been applied. */
export interface Service
  extends Pick<ServiceEntry, 'type' | 'aliases' | 'testUrl' | 'searchString' | 'markers' | 'added' | 'exclude'> {
  /** Undefined for a service that is not one of the frontends in src/sites. */
  frontend?: KnownFrontend;
  instances: Instance[];
  fallback?: Instance;
}

export type ListingOf = (entry: ServiceEntry, source: Source) => SourceListing | undefined;

const isExcluded = ({ exclude }: ServiceEntry, address: Address): boolean =>
  exclude.some((excluded) => isExcludedBy(excluded, address));

/** Fields are copied one by one because V8 gives each spread copy its own hidden class, which slows every redirect. */
function instanceAt({ url, api, host, network, tags }: Address, trusted: boolean, outdated?: boolean): Instance {
  return { url, api, host, network, tags, trusted, outdated };
}

export function ownAddresses(entry: ServiceEntry): Address[] {
  const listed = new Set(entry.sources.flatMap((source) => source.listed));
  return entry.addresses.filter(({ url }) => !listed.has(url) || entry.added?.includes(url));
}

/** The addresses that the host wrote and those that sources list, without the excluded ones. */
export function currentInstances(entry: ServiceEntry, listingOf: ListingOf): Instance[] {
  const inFile = new Map(entry.addresses.map((address) => [address.url, address]));
  const byUrl = new Map(ownAddresses(entry).map((address) => [address.url, instanceAt(address, true)]));
  for (const source of entry.sources) {
    const listing = listingOf(entry, source);
    for (const address of sourceAddresses(entry, source, listing)) {
      const known = byUrl.get(address.url);
      const tags = new Set([...((known ?? inFile.get(address.url))?.tags ?? []), ...address.tags]);
      const outdated = listing !== undefined && isOutdated(listing) && (!known || known.outdated);
      byUrl.set(address.url, instanceAt({ ...(known ?? address), tags: [...tags] }, known?.trusted ?? false, outdated));
    }
  }
  return [...byUrl.values()].filter((instance) => !isExcluded(entry, instance));
}

function fallbackOf(
  entry: ServiceEntry,
  instances: Instance[],
  frontend: KnownFrontend | undefined,
): Instance | undefined {
  const { fallback } = entry;
  if (!fallback || isExcluded(entry, fallback)) return undefined;
  // Fastside's services file names original sites as fallbacks. We offer a link to those, but never redirect there.
  if (frontend && translateKnown(new URL(fallback.url)).site) return undefined;
  const wasListed = entry.sources.some(({ listed }) => listed.includes(fallback.url));
  return instances.find(({ url }) => url === fallback.url) ?? instanceAt(fallback, !wasListed);
}

export function buildCatalog(entries: ServiceEntry[], listingOf: ListingOf = () => undefined): Service[] {
  const services = new Map<string, Service>();
  for (const entry of entries) {
    const { type, aliases, testUrl, searchString, markers, added, exclude } = entry;
    const instances = currentInstances(entry, listingOf);
    const earlier = services.get(type);
    if (earlier) {
      const urls = new Set(earlier.instances.map(({ url }) => url));
      earlier.instances = earlier.instances.concat(instances.filter(({ url }) => !urls.has(url)));
      earlier.markers = joinMarkers(earlier.markers, markers);
      earlier.exclude = earlier.exclude.concat(exclude);
    } else {
      const frontend = frontendOf(entry);
      const fallback = fallbackOf(entry, instances, frontend);
      services.set(type, {
        type,
        aliases,
        testUrl,
        searchString,
        markers,
        added,
        exclude,
        frontend,
        instances,
        fallback,
      });
    }
  }
  return [...services.values()];
}

/** The service with a name that someone typed. The name of a discontinued frontend means its successor. */
export function serviceNamed(services: Service[], typed: string): Service | undefined {
  const name = typed.toLowerCase();
  const goingBy = (one = '') => services.find(({ type, aliases }) => [type, ...aliases].includes(one));
  return goingBy(name) ?? goingBy(frontendNamed(name)?.successor);
}
