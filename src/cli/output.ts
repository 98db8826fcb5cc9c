// Formats what commands print. All text is cleaned first, since it may come from a file or an instance.
import { printable } from '../common/text.js';

const cells = (rows: string[][]): string[][] => rows.map((row) => row.map((cell) => printable(cell, 20_000)));

/** A table whose columns are padded with spaces. */
export function plainTable(rows: string[][]): string {
  const clean = cells(rows);
  const [header = []] = clean;
  const widthOf = (column: number) => clean.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0);
  const widths = header.map((_, column) => widthOf(column));
  const lineOf = (row: string[]) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return clean.map((row) => lineOf(row).trimEnd()).join('\n');
}

/** A Markdown table, whose first row is the header. */
export function markdownTable(rows: string[][]): string {
  const [header = [], ...body] = cells(rows).map((row) => row.map((cell) => cell.replace(/[\\`*_[\]|<>&]/g, '\\$&')));
  return [header, header.map(() => '---'), ...body].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

/** Prints each problem on a line of its own. */
export function printProblems(problems: string[]): void {
  for (const problem of problems) console.error(printable(problem, 1000));
}
