import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parse } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { spawnCommand } from '../support/gateway.js';
import { needNamespaces } from '../support/programs.js';
import { reply, saved, serve } from '../support/servers.js';

const [A, B, C, D, OWN] = ['a', 'b', 'c', 'd', 'own'].map((name) => `https://${name}.example.org`);

async function listWith(feeds, service = {}, write = (services) => services) {
  const sources = await Promise.all(feeds.map((feed) => serve(reply(200, feed))));
  const path = saved(
    write([{ type: 'scribe', ...service, sources: sources.map(({ url }) => ({ format: 'list', url })) }]),
  );
  const text = () => readFileSync(path, 'utf8');
  return {
    sources,
    path,
    text,
    service: () => parse(text())[0],
    sync: (...flags) => run(['sync', '--services', path, ...flags]),
  };
}

test("lists follow their source both ways; the operator's entries stay and exclude wins", async () => {
  const instance = await serve(reply(200));
  const list = await listWith([[C, OWN, 'http://o.onion', A, D]], {
    instances: [OWN, instance.url],
    exclude: ['d.example.org'],
  });
  expect(await list.sync()).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`scribe: 3 added, 0 removed\n  + http://o.onion\n  + ${A}`),
  });
  expect(list.service()).toMatchObject({
    instances: [instance.url, A, C, OWN],
    tor: ['http://o.onion'],
    format_version: 1,
  });

  list.sources[0].handler = reply(200, [B, A]);
  expect((await list.sync()).stdout).toContain(`  + ${B}\n  - http://o.onion\n  - ${C}`);
  expect(list.service()).toMatchObject({ instances: [instance.url, A, B, OWN], tor: [] });

  const settled = list.text();
  list.sources[0].handler = reply(200, [A, B]);
  expect((await list.sync()).stdout).toContain('No change');
  expect([list.text(), instance.requests, readdirSync(dirname(list.path))]).toEqual([settled, [], ['services.json']]);
});

test('a failing source keeps its instances while the others are followed', async () => {
  const list = await listWith([
    [A, B],
    [B, C],
  ]);
  await list.sync();
  list.sources[0].handler = reply(503);
  list.sources[1].handler = reply(200, [D]);
  expect(await list.sync()).toMatchObject({ code: 1, stderr: expect.stringContaining('HTTP 503') });
  expect(list.service().instances).toEqual([A, B, D]);
});

test('a sharply smaller source is refused until the operator allows it', async () => {
  const list = await listWith([[A, B, C, D]]);
  await list.sync();
  const before = list.text();
  list.sources[0].handler = reply(200, [A]);
  expect((await list.sync()).stderr).toMatch(/shrank from 4 instances to 1.*--allow-shrink/);
  expect(list.text()).toBe(before);
  await list.sync('--allow-shrink');
  expect(list.service().instances).toEqual([A]);
});

test('unknown keys, comments, line endings and unreadable entries are kept', async () => {
  const annotate = (services) =>
    `// my list\n${JSON.stringify(services, null, '\t')}`
      .replace(`"${OWN}",`, `"${OWN}", // on the shelf`)
      .replaceAll('\n', '\r\n');
  const list = await listWith(
    [[A]],
    { note: { by: 'me' }, Instances: [OWN, 'not an address'], tags: { [OWN]: ['mine'] } },
    annotate,
  );
  await list.sync();
  expect(list.service()).toMatchObject({
    note: { by: 'me' },
    Instances: [A, OWN, 'not an address'],
    tags: { [OWN]: ['mine'] },
  });
  expect(list.text()).toMatch(/^\/\/ my list\r\n\[\r\n\t\{[\s\S]*\/\/ on the shelf\r\n/);
  expect(list.text()).not.toMatch(/[^\r]\n/);
});

test("a file in Fastside's shape stays in it", async () => {
  const own = { url: `${OWN}/`, tags: ['clearnet', 'ipv6'] };
  const list = await listWith([[A]], { instances: [own] }, (services) => ({ services }));
  await list.sync();
  expect(parse(list.text()).services[0].instances).toEqual([{ url: A, tags: ['clearnet'] }, own]);
});

test('--dry-run prints and writes nothing', async () => {
  const list = await listWith([[A]]);
  const before = list.text();
  expect((await list.sync('--dry-run')).stdout).toContain(`+ ${A}`);
  expect(list.text()).toBe(before);
});

test('--without-cloudflare derives a second file', async () => {
  const list = await listWith([[{ url: A, cloudflare: true }, B]]);
  await list.sync('--without-cloudflare', `${list.path}.plain`);
  expect(list.service()).toMatchObject({ instances: [A, B], tags: { [A]: ['cloudflare'] } });
  expect(JSON.parse(readFileSync(`${list.path}.plain`))[0]).toMatchObject({ instances: [B], exclude: [A] });
});

test('an edit made while the sources are read is not overwritten', async () => {
  const list = await listWith([[]]);
  const edited = `// edited\n${list.text()}`;
  list.sources[0].handler = (request, response) => {
    writeFileSync(list.path, edited);
    reply(200, [A])(request, response);
  };
  expect(await list.sync()).toMatchObject({ code: 1, stderr: expect.stringContaining('was edited') });
  expect(list.text()).toBe(edited);
});

test('neither the installed list nor, under TEST, any source is touched', async () => {
  expect(await run(['sync'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('services.json: no such file'),
  });
  const list = await listWith([[A]]);
  expect((await run(['sync', '--services', list.path], { TEST: 1 })).code).toBe(1);
  expect(list.sources[0].requests).toEqual([]);
});

test('a file that is itself a mount point, as in a container, is written in place', async (context) => {
  const list = await listWith([[A]]);
  const inside = saved('');
  const mountAndRun = 'mount --bind "$0" "$1" && shift && exec "$@"';
  const before = [...needNamespaces(context, '--mount'), 'sh', '-c', mountAndRun, list.path, inside];
  expect((await spawnCommand(['sync', '--services', inside], { before })).code).toBe(0);
  expect(list.service().instances).toEqual([A]);
});
