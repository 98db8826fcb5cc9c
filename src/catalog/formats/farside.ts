import { type Format, field, list, named } from './format.js';
import { plainRows } from './plain-list.js';

/** Farside's services file, and so Nearside's too. */
export const farside: Format = {
  read: ({ json }, names) => ({ rows: plainRows(named(names, list(json), (service) => [field(service, 'type')])) }),
};
