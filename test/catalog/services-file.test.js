import { truncateSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildCatalog } from '../../src/catalog/catalog.js';
import { idOf, parseServices, readServicesFile } from '../../src/catalog/services-file.js';
import { UserError } from '../../src/common/reporting.js';
import { entriesOf } from '../support/local.js';
import { saved, scratchFolder } from '../support/servers.js';

const CLEAN = JSON.stringify(
  [{ type: 'redlib', search_string: 'café’s', instances: ['https://a.test', 'https://b.test/base'] }],
  null,
  2,
);
const urls = (service) => service.instances.map(({ url }) => url);
const problemsOf = (services) => parseServices('f.json', JSON.stringify(services, null, 2)).document.problems;

describe('a file as people save it reads like a clean one', () => {
  test.each(
    Object.entries({
      'a byte-order mark': `\uFEFF${CLEAN}`,
      'UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
      'UTF-16, big-endian': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16(),
      'UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      comments: `// mine\n${CLEAN.replace('"type"', '/* first */ "type"')}`,
      'trailing commas': CLEAN.replace('base"', 'base",').replace('}', '},'),
      capitals: CLEAN.replace('"type": "redlib"', '"Type": "RedLib"').replace('https://a', 'HTTPS://A'),
      'stray spaces': CLEAN.replace('"redlib"', '" redlib\u00A0"').replace('"https://a.test"', '" https://a.test "'),
      'slashes, a dot and a default port': CLEAN.replace('a.test', 'a.test.:443/').replace('base', 'base//'),
      blanks: CLEAN.replace('"https://a.test"', '"", null, "https://a.test", " "').replace('[', '[null,'),
      duplicates: CLEAN.replace('"https://a.test"', '"https://a.test", "https://A.test/"'),
      'a host without its scheme': CLEAN.replaceAll('https://', ''),
    }),
  )('%s', async (_, content) => {
    const file = await readServicesFile(saved(content));
    expect(urls(buildCatalog(file.entries)[0])).toEqual(['https://a.test', 'https://b.test/base']);
    expect(idOf(file.entries)).toBe(idOf(parseServices('clean', CLEAN).entries));
    expect(file.document.problems).toEqual([]);
  });

  test('a legacy code page is read, with a warning', async () => {
    const file = await readServicesFile(saved(Buffer.from(CLEAN.replace('’', '\x92'), 'latin1')));
    expect(file.entries[0].searchString).toBe('café’s');
    expect(file.document.problems.join()).toContain('Windows-1252');
  });
});

test("Farside's pairs are read, and its hidden services kept apart", () => {
  const [piped] = buildCatalog(
    entriesOf([{ type: 'piped', test_url: '', instances: ['https://a.test|https://api.a.test/', 'b.onion'] }]),
  );
  expect(piped.instances).toMatchObject([
    { url: 'https://a.test', api: 'https://api.a.test', network: 'clearnet' },
    { url: 'http://b.onion', network: 'tor' },
  ]);
});

test("Fastside's file is read", () => {
  const instances = [
    { url: 'https://a.test/', tags: ['clearnet', 'https', 'cloudflare', 'antibot'] },
    { url: 'https://mesh.test/', tags: ['ygg', 'walled'] },
  ];
  const service = {
    type: 'libreddit',
    aliases: ['redlib'],
    fallback: 'https://www.reddit.com/',
    search_string: null,
    regexes: [],
    instances,
  };
  const file = parseServices('f.json', JSON.stringify({ services: [service] }));
  const [redlib] = buildCatalog(file.entries);
  expect(file.document.problems).toEqual([]);
  expect(redlib.frontend.name).toBe('redlib');
  expect(redlib.fallback).toBeUndefined();
  expect(redlib.instances).toMatchObject([
    { url: 'https://a.test', tags: ['cloudflare', 'walled'] },
    { network: 'yggdrasil', tags: ['walled'] },
  ]);
});

test.each([
  ['javascript:alert(1)', 'is not an http or https address'],
  ['https://two words.test', 'is not a web address'],
  ['https//a.test', 'is not a web address'],
  ['https://https://a.test', 'is not a web address'],
  ['https://a.test,https://b.test', 'is not a web address'],
  ['https://a"b.test', 'has no valid host name'],
  ['TODO', 'has no valid host name'],
  ['https://me:secret@a.test', 'holds a user name or password'],
  ['https://a.test/?x=1', 'has a query or fragment'],
  ['https://a.test|', 'has an API part that'],
  [7, 'must be text'],
  [{ host: 'a.test' }, 'has no "url"'],
])('the bad instance %j is skipped and pointed at', (bad, problem) => {
  const services = [{ type: 'redlib', instances: ['https://good.test', bad] }];
  expect(problemsOf(services)).toEqual([expect.stringMatching(/^f\.json:6:7: entry 1 \(redlib\): instance /)]);
  expect(problemsOf(services)[0]).toContain(problem);
  expect(problemsOf(services)[0]).not.toContain('secret');
  expect(urls(buildCatalog(entriesOf(services))[0])).toEqual(['https://good.test']);
});

test.each([
  [{ instances: [] }, 'must be an object with a "type"'],
  [{ type: 'state' }, "the gateway's own routes"],
  [{ type: 'a/b' }, 'may hold only'],
  [{ type: 'b', format_version: 2 }, 'later release'],
  [{ type: 'b', instance: [] }, 'did you mean "instances"?'],
  [{ type: 'b', sources: [{ format: 'rss', url: 'https://a.test' }] }, 'source format "rss" is not one of'],
  [{ type: 'b', sources: [{ format: 'list', url: 'file:///list' }] }, 'source url'],
  [{ type: 'a' }, 'listed again'],
])('the entry %j is reported, and the rest of the file is used', (entry, problem) => {
  expect(problemsOf([{ type: 'a' }, entry])).toEqual([expect.stringContaining(problem)]);
});

test('a service listed twice keeps the instances of both', () => {
  const catalog = buildCatalog(
    entriesOf([
      { type: 'a', instances: ['a.test'] },
      { type: 'A', instances: ['b.test', 'a.test'] },
    ]),
  );
  expect(catalog.map(urls)).toEqual([['https://a.test', 'https://b.test']]);
});

test.each([
  [CLEAN.replace('"instances":', '"instances"'), /:5:17: not valid JSON: colon expected/],
  [CLEAN.slice(0, -4), /not valid JSON.*at the end/],
  ['', /the file is empty/],
  ['{"a": 1}', /expected a list of services/],
  ['[]', /lists no usable service/],
  ['['.repeat(200_000), /nested too deeply/],
])('a file that cannot be used says why (%#)', async (content, message) => {
  await expect(readServicesFile(saved(content))).rejects.toThrow(message);
});

test('a missing file, a folder and a huge file are refused by name', async () => {
  await expect(readServicesFile('nowhere.json')).rejects.toThrow('nowhere.json: no such file');
  await expect(readServicesFile(scratchFolder())).rejects.toThrow('it is a folder');
  const huge = saved('[');
  truncateSync(huge, 2 ** 30);
  await expect(readServicesFile(huge)).rejects.toThrow('larger than the limit of 10 MiB');
});

test('no JSON in any key causes anything but a report', () => {
  const keys = 'type test_url fallback instances tor aliases exclude tags sources search_string format_version'.split(
    ' ',
  );
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom(...keys), fc.jsonValue()), (entry) => {
      try {
        expect(buildCatalog(entriesOf([{ type: 'redlib', ...entry }]))).toHaveLength(1);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
    }),
  );
});
