import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { isFitToList } from '../../src/catalog/address.js';
import { buildCatalog, ownAddresses } from '../../src/catalog/catalog.js';
import { FORMATS } from '../../src/catalog/formats/index.js';
import { withoutCloudflare } from '../../src/catalog/rewrite.js';
import { parseServices } from '../../src/catalog/services-file.js';
import { usualPages } from '../../src/health/probe/target.js';
import { frontends } from '../../src/links/sites.js';

const text = (name) => readFileSync(name, 'utf8');
const schema = JSON.parse(text('services.schema.json'));
const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(schema);

const FULL = text('services-full.json');
const SHIPPED = { 'services.json': withoutCloudflare(parseServices('full', FULL)), 'services-full.json': FULL };

// `npm run test:sites -- --update` rewrites services.json.
test('services.json is services-full.json without Cloudflare', async () => {
  await expect(SHIPPED['services.json']).toMatchFileSnapshot('../../services.json');
  expect(SHIPPED['services.json']).not.toContain('"cloudflare"');
});

test('the schema knows every format, and refuses what the loader would', () => {
  expect(schema.items.properties.sources.items.properties.format.enum).toEqual(Object.keys(FORMATS));
  expect(fitsSchema([{ instances: [] }])).toBe(false);
  expect(fitsSchema([{ type: 'a', instances: ['javascript:alert(1)'] }])).toBe(false);
});

describe.each(Object.entries(SHIPPED))('%s', (name, json) => {
  const { document, entries } = parseServices(name, json);
  const catalog = buildCatalog(entries);

  test('is clean, and readable by Farside', () => {
    expect(document.problems).toEqual([]);
    expect(fitsSchema(JSON.parse(json))).toBe(true);
    expect(JSON.parse(json).flatMap(({ instances }) => instances.filter((url) => !url.startsWith('https://')))).toEqual(
      [],
    );
  });

  test('lists every current frontend, in the order of src/links/sites.ts, and no discontinued one', () => {
    const current = frontends.filter(({ successor }) => !successor);
    expect(catalog.flatMap(({ type, aliases }) => [type, ...aliases])).toEqual(
      current.map((frontend) => frontend.name),
    );
  });

  test.each(catalog)("$type has public instances, any fallback among them, and its site file's probe", (service) => {
    expect(service.instances.filter((instance) => !isFitToList(instance))).toEqual([]);
    expect([undefined, ...service.instances]).toContain(service.fallback);
    const page = service.testUrl.split('|')[0].replace('<%=query%>', 'current+weather');
    expect(page).toBe(usualPages(service.frontend.check)[0]);
  });

  test('where there are sources, each address is under `listed` so that they can retire it', () => {
    const withSources = entries.filter(({ sources }) => sources.length > 0);
    // No source lists these two, whose operators publish them.
    const fromOperators = ['piped.private.coffee', 'nitter.cf'];
    expect(withSources.flatMap(ownAddresses).filter(({ host }) => !fromOperators.includes(host))).toEqual([]);
  });
});

test.each(['services.json', 'services-full.json'])('no source brings back a host that asked to leave %s', (name) => {
  const listing = {
    triedAt: 0,
    addresses: [
      ['https://rl.blitzw.in', []],
      ['https://stays.example.org', []],
    ],
  };
  const redlib = buildCatalog(parseServices(name, text(name)).entries, () => listing).find(
    ({ type }) => type === 'redlib',
  );
  expect(redlib.instances.map(({ host }) => host)).toEqual(['stays.example.org']);
});
