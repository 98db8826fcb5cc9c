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

test('services.json is services-full.json without Cloudflare', () => {
  expect(text('services.json')).toBe(withoutCloudflare(parseServices('full', text('services-full.json'))));
  expect(text('services.json')).not.toContain('"cloudflare"');
});

test('the schema knows every format, and refuses what the loader would', () => {
  expect(schema.items.properties.sources.items.properties.format.enum).toEqual(Object.keys(FORMATS));
  expect(fitsSchema([{ instances: [] }])).toBe(false);
  expect(fitsSchema([{ type: 'a', instances: ['javascript:alert(1)'] }])).toBe(false);
});

describe.each(['services.json', 'services-full.json'])('%s', (name) => {
  const { document, entries } = parseServices(name, text(name));
  const catalog = buildCatalog(entries);

  test('is clean, and readable by Farside', () => {
    expect(document.problems).toEqual([]);
    expect(fitsSchema(JSON.parse(text(name)))).toBe(true);
    expect(
      JSON.parse(text(name)).flatMap(({ instances }) => instances.filter((url) => !url.startsWith('https://'))),
    ).toEqual([]);
  });

  test('lists every current frontend and no ended one', () => {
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

  test('every address belongs to a source, which can retire it, or is one that its operator publishes', () => {
    const fromOperators = ['piped.private.coffee', 'nitter.cf'];
    expect(entries.flatMap(ownAddresses).filter(({ host }) => !fromOperators.includes(host))).toEqual([]);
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
