// Completes dist/extension once tsc has put the scripts there, and makes Firefox's copy of it.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { chromiumManifest, firefoxManifest, ORIGINS } from '../../dist/extension/scripts/extension/build/manifest.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const write = (path, value) => writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);

// Where an earlier release's build put its scripts.
for (const folder of ['extension', 'src']) rmSync(`dist/extension/${folder}`, { recursive: true, force: true });
cpSync('extension/static', 'dist/extension', { recursive: true });
cpSync('LICENSE', 'dist/extension/LICENSE');
cpSync('dist/extension', 'dist/extension-firefox', { recursive: true });
write('dist/extension/manifest.json', chromiumManifest(version));
write('dist/extension-firefox/manifest.json', firefoxManifest(version));
write('dist/extension-origins.json', ORIGINS);
