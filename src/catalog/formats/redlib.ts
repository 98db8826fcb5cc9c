import { parse } from 'csv-parse/sync';
import type { Format, Row } from './format.js';
import { plainRows } from './plain-list.js';

function csvRows(text: string): Row[] {
  const records = parse(text, {
    // Spreadsheets save with any of these. Splitting a description too often does no harm.
    delimiter: [',', ';', '\t'],
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    skip_records_with_error: true,
    trim: true,
  });
  // Columns are told by their content, since some rows have them swapped.
  return records.map((columns) => ({
    url: columns.find((column) => /^https?:\/\//i.test(column)) ?? columns[0],
    tags: columns.some((column) => column.toLowerCase() === 'true') ? ['cloudflare'] : [],
  }));
}

/** Redlib's instances.json, or its instances.txt: CSV of URL, country, Cloudflare and description. */
export const redlib: Format = {
  read: ({ json, text }) => ({ rows: json === undefined ? csvRows(text) : plainRows(json) }),
};
