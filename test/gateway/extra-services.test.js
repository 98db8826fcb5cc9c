import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildCatalog } from '../../src/catalog/catalog.js';
import { readServiceList } from '../../src/catalog/service-list.js';
import { run } from '../support/command.js';
import { eventually, startGateway } from '../support/gateway.js';
import { restyled } from '../support/pages.js';
import { reply, saved, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

const [A, B, C, MINE] = ['a', 'b', 'c', 'mine'].map((name) => `https://${name}.test`);
const MAIN = {
  type: 'nitter',
  aliases: ['shitter'],
  instances: [A, B],
  exclude: [C],
  fallback: A,
  markers: { identity: 'one' },
  sources: [{ format: 'list', url: 'https://list.test/', listed: [B] }],
};

async function laidOver(extra, listingOf) {
  const { entries, problems } = await readServiceList({ path: saved([MAIN]) }, saved(extra, 'mine.json'));
  const services = buildCatalog(entries, listingOf);
  return { services, problems, urls: services[0].instances.map(({ url }) => url).sort() };
}

test.each([
  ['nothing', [], [A, B]],
  ['an instance', [{ type: 'nitter', instances: [MINE] }], [A, B, MINE]],
  ['an instance, under an alias', [{ type: 'shitter', instances: [MINE] }], [A, B, MINE]],
  ['an instance that the main file excludes', [{ type: 'nitter', instances: [C] }], [A, B, C]],
  ["an exclusion of a source's instance", [{ type: 'nitter', exclude: ['b.test'] }], [A]],
  [
    'an instance, saved carelessly',
    Buffer.from('\uFEFF// Mine\r\n[{"Type": "Nitter", "instances": "mine.test/",},]', 'utf16le'),
    [A, B, MINE],
  ],
])('the extra file adds %s', async (_, extra, urls) =>
  expect(await laidOver(extra)).toMatchObject({ urls, problems: [] }),
);

test('an instance that the host adds stays when its source drops it', async () => {
  const dropped = () => ({ triedAt: 0, addresses: [] });
  expect((await laidOver([], dropped)).urls).toEqual([A]);
  expect((await laidOver([{ type: 'nitter', instances: [B] }], dropped)).urls).toEqual([A, B]);
});

test('markers and tags are joined, single values replaced, and a new type is a new service', async () => {
  const { services } = await laidOver([
    { type: 'nitter', markers: { identity: 'two' }, tags: { [A]: ['walled'] }, fallback: MINE, test_url: '/ann' },
    { type: 'redlib', instances: [MINE] },
  ]);
  expect(services).toMatchObject([
    {
      markers: { identity: ['one', 'two'] },
      instances: [{ tags: ['walled'] }, {}],
      fallback: { url: MINE },
      testUrl: '/ann',
    },
    { type: 'redlib', instances: [{ url: MINE }] },
  ]);
});

test('an entry that could change nothing is reported by its place', async () =>
  expect((await laidOver([{ type: 'niter', exclude: [A] }])).problems).toEqual([
    expect.stringMatching(/mine\.json:2:3: the main file has no niter.*did you mean "nitter"/),
  ]));

test('over the shipped list, an instance of your own is shown although it is behind Cloudflare', async () => {
  const EXTRA_SERVICES = saved([{ type: 'redlib', instances: [MINE], tags: { [MINE]: ['cloudflare'] } }]);
  const urls = (await (await startGateway(undefined, { TEST: 1, EXTRA_SERVICES })).instances()).map(({ url }) => url);
  expect([urls.includes(MINE), urls.length > 100]).toEqual([true, true]);
});

test('it is reloaded, a broken edit changes nothing, and check reads it too', async () => {
  const EXTRA_SERVICES = saved([], 'mine.json');
  const gateway = await startGateway([listed('redlib', [await serve(restyled)])], { EXTRA_SERVICES, CRON: 0 });
  await gateway.checked();
  await eventually(async () => {
    writeFileSync(EXTRA_SERVICES, JSON.stringify([{ type: 'redlib', markers: { identity: 'id="brand"' } }]));
    expect(await gateway.statuses()).toEqual(['up']);
  });
  expect((await run(['check'], { SERVICES_JSON: gateway.file, EXTRA_SERVICES })).code).toBe(0);
  writeFileSync(EXTRA_SERVICES, '[{');
  await eventually(() =>
    expect(gateway.output).toMatch(/mine\.json:1:3: not valid JSON.*The previous list stays in use/),
  );
  expect(await gateway.statuses()).toEqual(['up']);
});

test('a missing one stops the start, by its name', async () =>
  expect(await run([], { TEST: 1, EXTRA_SERVICES: 'absent.json' })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/absent\.json: no such file/),
  }));

test('sync neither rewrites it nor copies it into the main file', async () => {
  const registry = await serve(reply(200, ['https://a.example.org']));
  const sources = [{ format: 'list', url: registry.url }];
  const [main, EXTRA_SERVICES] = [
    saved([{ type: 'redlib', sources }]),
    saved([{ type: 'redlib', instances: [MINE], sources }]),
  ];
  const written = readFileSync(EXTRA_SERVICES, 'utf8');
  expect((await run(['sync', '--services', main], { EXTRA_SERVICES })).code).toBe(0);
  expect((await run(['sync', '--services', EXTRA_SERVICES], { EXTRA_SERVICES })).stderr).toContain('never rewrites');
  expect([readFileSync(EXTRA_SERVICES, 'utf8'), readFileSync(main, 'utf8').includes(MINE)]).toEqual([written, false]);
});
