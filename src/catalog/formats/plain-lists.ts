// Readers for feeds that list only addresses, and say nothing of their health.
import { type Format, field, list, named, pairs, type Row } from './format.js';

/** Only these keys are read, because others hold addresses that are not instances, such as an operator's home page. */
const KEYS = ['instances', 'url', 'link', 'instance', 'clearnet', 'tor', 'onion', 'i2p'];
const MAX_DEPTH = 5;

export function plainRows(value: unknown, tags: string[] = [], depth = 0): Row[] {
  if (typeof value === 'string') return [{ url: value, tags }];
  if (!value || depth > MAX_DEPTH) return [];
  if (Array.isArray(value)) return value.flatMap((item) => plainRows(item, tags, depth + 1));
  const ownTags = field(value, 'cloudflare') === true ? ['cloudflare'] : tags;
  return KEYS.flatMap((key) => plainRows(field(value, key), ownTags, depth + 1));
}

/** Reads the lists that frontends keep in their repositories: plain addresses, or objects that hold them. */
export const plainList: Format = { read: ({ json }) => ({ rows: plainRows(json) }) };

/** Reads Farside's services file, whose format Nearside's shares. */
export const farside: Format = {
  read: ({ json }, names) => ({ rows: plainRows(named(names, list(json), (service) => [field(service, 'type')])) }),
};

/** Reads data.json of github.com/libredirect/instances, which is keyed by frontend in camel case. */
export const libredirect: Format = {
  read: ({ json }, names) => ({
    rows: named(names, pairs(json), ([key]) => [key.toLowerCase()]).flatMap(([, lists]) => plainRows(lists)),
  }),
};
