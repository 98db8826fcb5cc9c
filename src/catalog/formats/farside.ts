import { type Format, field, list, named } from './format.js';
import { plainRows } from './plain-list.js';

/** Reads Farside's services file, whose format Nearside's shares. */
export const farside: Format = {
  read: ({ json }, names) => ({ rows: plainRows(named(names, list(json), (service) => [field(service, 'type')])) }),
};
