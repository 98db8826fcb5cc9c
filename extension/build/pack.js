// Writes what extension stores ask for: a zip for each browser, and the sources. They go in the given folder, or
// packed/.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { zipSync } from 'fflate';

const SOURCES = [
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'LICENSE',
  'docs/extension-builds.md',
  'extension',
  'src',
];

const filesAt = (path) =>
  statSync(path).isFile() ? [path] : readdirSync(path).flatMap((name) => filesAt(join(path, name)));

/** Zips the files at `paths`, with their names relative to `root`. */
function zipOf(paths, root) {
  const entries = paths.flatMap(filesAt).map((path) => [relative(root, path).replaceAll(sep, '/'), readFileSync(path)]);
  return zipSync(Object.fromEntries(entries));
}

const [folder = 'packed'] = process.argv.slice(2);
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const zips = {
  chromium: zipOf(['dist/extension'], 'dist/extension'),
  firefox: zipOf(['dist/extension-firefox'], 'dist/extension-firefox'),
  source: zipOf(SOURCES, '.'),
};
mkdirSync(folder, { recursive: true });
for (const [name, zip] of Object.entries(zips)) {
  const path = join(folder, `nearside-${version}-${name}.zip`);
  writeFileSync(path, zip);
  process.stdout.write(`${path}\n`);
}
