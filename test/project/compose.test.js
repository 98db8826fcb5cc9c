import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { settingsHelp } from '../../src/cli/settings.js';

const captures = (source, pattern) => Array.from(source.matchAll(pattern), ([, found]) => found);

test('compose.yaml passes on every setting that it does not choose itself', () => {
  const chosen = /^(?:PORT|HOST|DATA_DIR|DB_DIR|REDIS_(?!PREFIX).*)$/;
  const settings = captures(settingsHelp(), /^ {2}(\w+)/gm).filter((name) => !chosen.test(name));
  expect(captures(readFileSync('compose.yaml', 'utf8'), /^ +NEARSIDE_(\w+):$/gm)).toEqual(settings);
});
