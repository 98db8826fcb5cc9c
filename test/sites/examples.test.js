import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { frontends, sites } from '../../src/links/sites.js';
import { translate, translatePath } from '../../src/links/translate.js';

test('every site file is in the index', () => {
  expect(sites).toHaveLength(readdirSync('src/sites').length);
});

test('no two frontends share a name', () => {
  const names = frontends.map(({ name }) => name);
  expect(new Set(names).size).toBe(names.length);
});

describe.each(sites)('$name', (site) => {
  const current = site.frontends.filter(({ successor }) => !successor).map(({ name }) => name);
  const onCurrent = ({ paths }) => Object.fromEntries([...paths].filter(([name]) => current.includes(name)));
  const expected = (paths) =>
    typeof paths === 'string' ? Object.fromEntries(current.map((name) => [name, paths])) : paths;
  const examples = Object.entries(site.examples);

  test('has an example for each frontend, and one that is refused', () => {
    const shown = examples.flatMap(([, paths]) => Object.keys(expected(paths) ?? {}));
    expect([...new Set(shown)].sort()).toEqual([...current].sort());
    expect(Object.values(site.examples)).toContain(null);
  });

  test('no part has a group that captures, since groups are read by number', () => {
    const captures = (part) => new RegExp(`${part.source}|`).exec('').length > 1;
    expect(Object.values(site.parts ?? {}).filter(captures)).toEqual([]);
  });

  test.each(examples)('%s', (link, paths) => {
    expect(onCurrent(translate(new URL(link)))).toEqual(expected(paths) ?? {});
  });

  test('a path on one frontend reads back into the same paths on all', () => {
    for (const [, paths] of examples.filter(([, paths]) => paths)) {
      for (const [name, path] of Object.entries(expected(paths))) {
        const back = translatePath(name, path);
        expect(back?.paths.get(name), `${name} ${path}`).toBe(path);
      }
    }
  });
});
