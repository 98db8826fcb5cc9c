import { parse } from 'csv-parse/sync';
import type { Format, Row } from './format.js';
import { plainRows } from './plain-lists.js';

const CSV = {
  // Spreadsheets save with any of these. A description may be split too often, which is harmless as it is not used.
  delimiter: [',', ';', '\t'],
  relax_quotes: true,
  trim: true,
};

/** Parses one line by itself, so that a stray quote cannot swallow the rows after it. */
function columnsOf(line: string): string[] {
  try {
    return parse(line, CSV)[0] ?? [];
  } catch {
    return parse(line.replaceAll('"', ''), CSV)[0] ?? [];
  }
}

function csvRows(text: string): Row[] {
  const lines = text.split(/\r\n?|\n/).filter((line) => /https?:\/\/|\.(?:onion|i2p)\b/i.test(line));
  // Columns are recognised by their content, because some rows have them in the wrong order.
  return lines.map(columnsOf).map((columns) => ({
    url: columns.find((column) => /^https?:\/\//i.test(column)) ?? columns[0],
    tags: columns.some((column) => column.toLowerCase() === 'true') ? ['cloudflare'] : [],
  }));
}

/**
 * Reads either list in github.com/redlib-org/redlib-instances: instances.json, or instances.txt, which is CSV with the
 * columns URL, country, Cloudflare and description.
 */
export const redlib: Format = {
  read: ({ json, text }) => ({ rows: json === undefined ? csvRows(text) : plainRows(json) }),
};
