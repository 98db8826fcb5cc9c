// Builds dist/extension and dist/extension-firefox from the scripts that tsc has compiled.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import typescript from 'typescript';
import { chromiumManifest, firefoxManifest, ORIGINS } from '../../dist/extension-compiled/extension/build/manifest.js';

const COMPILED = 'dist/extension-compiled';
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const write = (path, value) => writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);

/** The scripts that the background and the pages really load. Extension stores object to unused files. */
function loadedScripts() {
  const pages = readdirSync('extension/static').filter((name) => name.endsWith('.html'));
  const scripts = new Set([
    join('extension/background/background.js'),
    ...pages.map((page) => join('extension/pages', page.replace('.html', '.js'))),
  ]);
  // Iterating over a Set also visits the items that are added meanwhile, so this follows imports to any depth.
  for (const script of scripts) {
    const { importedFiles } = typescript.preProcessFile(readFileSync(join(COMPILED, script), 'utf8'));
    for (const { fileName } of importedFiles) scripts.add(join(dirname(script), fileName));
  }
  return scripts;
}

const scripts = loadedScripts();
const manifests = { 'dist/extension': chromiumManifest(version), 'dist/extension-firefox': firefoxManifest(version) };
for (const [folder, manifest] of Object.entries(manifests)) {
  rmSync(folder, { recursive: true, force: true });
  cpSync('extension/static', folder, { recursive: true });
  cpSync('LICENSE', join(folder, 'LICENSE'));
  for (const script of scripts) cpSync(join(COMPILED, script), join(folder, 'scripts', script));
  write(join(folder, 'manifest.json'), manifest);
}
write('dist/extension-origins.json', ORIGINS);
rmSync(COMPILED, { recursive: true });
