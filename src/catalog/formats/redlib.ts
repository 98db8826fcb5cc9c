import { parse } from 'csv-parse/sync';
import type { Format, Row } from './format.js';
import { plainRows } from './plain-list.js';

function csvRows(text: string): Row[] {
  const records = parse(text, {
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    skip_records_with_error: true,
    trim: true,
  });
  // Some rows have the country and the Cloudflare flag swapped.
  return records.map(([url, ...columns]) => ({
    url,
    tags: columns.slice(0, 2).some((column) => column.toLowerCase() === 'true') ? ['cloudflare'] : [],
  }));
}

/** Redlib's instances.json, or its instances.txt: CSV of URL, country, Cloudflare and description. */
export const redlib: Format = {
  read: ({ json, text }) => ({ rows: json === undefined ? csvRows(text) : plainRows(json) }),
};
