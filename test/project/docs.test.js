import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { FORMATS } from '../../src/catalog/formats/index.js';
import { settingsHelp } from '../../src/cli/settings.js';
import { startGateway } from '../support/gateway.js';
import { invented } from '../support/services.js';

const text = (path) => readFileSync(path, 'utf8');
const captures = (source, pattern) => [...source.matchAll(pattern)].map((match) => match[1]);
const firstColumn = (page) => captures(text(`docs/${page}.md`), /^\| `([\w/-]+)` \|/gm);
const PAGES = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test('every setting, source format and metric is listed', async () => {
  expect(firstColumn('settings').sort()).toEqual(captures(settingsHelp(), /^ {2}(\w+)/gm).sort());
  const listed = firstColumn('services-file');
  expect(listed.slice(listed.indexOf('format') + 1)).toEqual(Object.keys(FORMATS));
  const metrics = await (await startGateway([invented('redlib')], { TEST: 1 })).get('/metrics');
  expect(firstColumn('deployment').sort()).toEqual(captures(metrics.text, /^# TYPE (\w+)/gm).sort());
});

test('each folder is on the architecture page, and imports only from those below it', () => {
  const order = firstColumn('architecture').map((folder) => folder.split('/')[1]);
  expect(order.toSorted()).toEqual(readdirSync('src').sort());
  for (const file of readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
    const rankOf = (path) => order.indexOf(path.split(/[\\/]/)[0]);
    const imported = captures(text(`src/${file}`), /(?:from |import\()'(\.[^']+)'/g);
    expect(
      imported.filter((path) => rankOf(join(dirname(file), path)) < rankOf(file)),
      file,
    ).toEqual([]);
  }
});

test('the README names every page, and every link leads somewhere', () => {
  expect(PAGES.filter((page) => !text('README.md').includes(`](${page})`))).toEqual([]);
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  for (const page of ['README.md', 'CONTRIBUTING.md', ...PAGES]) {
    for (const link of captures(text(page), /\]\((?!https?:)([^)]+)\)/g)) {
      const [file, anchor] = link.split('#');
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(target), `${page}: ${link}`).toBe(true);
      if (anchor) expect(captures(text(target), /^#+ (.*)/gm).map(anchorOf), `${page}: ${link}`).toContain(anchor);
    }
  }
});
