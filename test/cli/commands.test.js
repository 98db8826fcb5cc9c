import { describe, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { spawnCommand } from '../support/gateway.js';
import { redlib } from '../support/pages.js';
import { byPath, reply, saved, serve } from '../support/servers.js';
import { listed } from '../support/services.js';

describe('check', () => {
  async function fleet() {
    const odd = byPath({ '/info.json': reply(200, '{"crate_version":"1|\u001b[2J"}') }, redlib());
    return saved([
      listed('redlib', [await serve(reply(502)), await serve(odd)]),
      listed('nitter', [await serve(reply(502))]),
    ]);
  }

  test('shows progress and a table, and fails when a service has nothing usable', async () => {
    const { code, stdout, stderr } = await spawnCommand(['check'], { SERVICES_JSON: await fleet() });
    expect(stdout).toMatch(
      /^Service +Instance +Status +Latency +Version +Reason\nredlib .* up +\d+ ms +1\|.*\nredlib .* down .*HTTP 502/,
    );
    expect(stdout).not.toContain('\u001b');
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/Checked 3 of 3\nNo working instance of: nitter\nnitter: no instance works\. Add .*\n$/),
    ]);
  });

  test('takes names, old ones too, and prints JSON or Markdown', async () => {
    const settings = { SERVICES_JSON: await fleet() };
    const json = await run(['check', 'Libreddit', '--format', 'json'], settings);
    expect([json.code, JSON.parse(json.stdout).services]).toMatchObject([
      0,
      [{ type: 'redlib', instances: [{ status: 'down' }, { status: 'up' }] }],
    ]);
    const { stdout } = await run(['check', 'redlib', '--format', 'markdown'], settings);
    expect(
      stdout
        .trim()
        .split('\n')
        .map((row) => row.split(/(?<!\\)\|/).length),
    ).toEqual([8, 8, 8, 8]);
    expect(await run(['check', 'redlip'], settings)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Did you mean redlib?'),
    });
  });
});

test('validate points at line and entry', async () => {
  const services = [{ type: 'redlib', instances: ['https://a.test'] }];
  expect(await run(['validate', saved(services)])).toEqual({
    code: 0,
    stdout: 'Valid: 1 service, 1 instance.\n',
    stderr: '',
  });
  const { code, stderr } = await run(['validate', saved([...services, { type: 'nitter', instances: ['\u001b[2J'] }])]);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/services\.json:11:7: entry 2 \(nitter\): instance "\uFFFD/),
  ]);
});

test("resolve shows each frontend's path", async () => {
  expect((await run(['resolve', 'youtube.com/post/1?si=a'])).stdout).toBe(
    'YouTube\ninvidious  /post/1\npiped      (cannot show it)\n',
  );
  expect(JSON.parse((await run(['resolve', 't.co/a', '--format', 'json'])).stdout).paths).toEqual({
    nitter: '/t.co/a',
    shitter: '/t.co/a',
  });
  for (const link of ['netflix.com', 'imdb.com/chart/top', 'two words'])
    expect(await run(['resolve', link])).toMatchObject({ code: 1, stdout: '' });
});
