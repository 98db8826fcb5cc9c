import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of the first of `names` that is installed. Without one the test is skipped, or under CI fails. */
export function need(context, ...names) {
  const folders = ['', ...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (path) return path;
  const why = `${names.join(' or ')} is not installed`;
  if (process.env.CI) throw new Error(why);
  console.warn(`Skipping "${context.task.name}": ${why}.`);
  return context.skip(why);
}
