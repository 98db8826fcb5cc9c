import { type Format, named, pairs } from './format.js';
import { plainRows } from './plain-list.js';

/** Reads data.json of github.com/libredirect/instances, which is keyed by frontend in camel case. */
export const libredirect: Format = {
  read: ({ json }, names) => ({
    rows: named(names, pairs(json), ([key]) => [key.toLowerCase()]).flatMap(([, lists]) => plainRows(lists)),
  }),
};
