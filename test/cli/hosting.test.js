// Imitates what systemd and Docker do to the process, as far as that is possible without them.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { eventually, nearside, spawnCommand, spawnGateway } from '../support/gateway.js';
import { needNamespaces } from '../support/programs.js';
import { hang, reply, saved, scratchFolder, serve } from '../support/servers.js';
import { invented, listed } from '../support/services.js';

/** The start of a command that runs under this user id, and so cannot write everywhere as root can. */
const asUser = (context, id) => [
  ...needNamespaces(context, '--user').slice(0, 1),
  `--map-user=${id}`,
  `--map-group=${id}`,
];

describe('a user with no home folder', () => {
  /** Runs as a user id that has no account and no HOME, as under systemd's DynamicUser. */
  const homeless = (context) => ({ before: [...asUser(context, 61_234), 'env', '-u', 'HOME'], TEST: 1 });

  test.for([
    ['DATA_DIR', (folder) => ({ DATA_DIR: folder })],
    ['XDG_STATE_HOME', (folder) => ({ DATA_DIR: undefined, env: { XDG_STATE_HOME: folder } })],
  ])('runs a gateway with %s', async ([, settingsFor], context) => {
    const gateway = await spawnGateway(undefined, { ...homeless(context), ...settingsFor(scratchFolder()) });
    expect((await gateway.get('/redlib')).status).toBe(302);
  });

  test('needs no folder for check, and is told to name one for a gateway', async (context) => {
    const settings = { ...homeless(context), DATA_DIR: undefined, env: { XDG_STATE_HOME: '' } };
    expect((await spawnCommand(['check', 'redlib'], settings)).code).toBe(0);
    expect(await spawnCommand([], settings)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^This user has no home.*DATA_DIR.*\n$/),
    });
  });
});

test('a reload while the gateway is still starting does not end it', async () => {
  // The services file is a pipe, so the gateway cannot finish starting until the test writes to it.
  const pipe = join(scratchFolder(), 'services.json');
  execFileSync('mkfifo', [pipe]);
  const running = nearside([], { SERVICES_JSON: pipe, PORT: 0, TEST: 1 });
  const writing = await open(pipe, 'w');
  running.child.kill('SIGHUP');
  await writing.writeFile(JSON.stringify([invented('redlib')]));
  await writing.close();
  await eventually(() => expect(running.output).toContain('listening'), 10_000);
});

test('a file that is mounted alone and then replaced gets a warning, and no word of a reload', async (context) => {
  const [outside, inside] = [saved([invented('redlib')]), saved('')];
  const mounting = ['sh', '-c', 'mount --bind "$1" "$2" && shift 2 && exec "$@"', 'sh', outside, inside];
  const gateway = await spawnGateway(inside, { TEST: 1, before: [...needNamespaces(context, '--mount'), ...mounting] });
  writeFileSync(`${outside}.new`, JSON.stringify([invented('redlib', 2)]));
  renameSync(`${outside}.new`, outside);
  gateway.child.kill('SIGHUP');
  await eventually(() => expect(gateway.output).toContain('Mount its folder'));
  expect(gateway.output).not.toContain('Reloaded');
});

test.each([
  [
    'its own output',
    '$(stat -L -c %d:%i /proc/$$/fd/1)',
    /^<4>NEARSIDE_PORTS is not a setting.*\n<6>Nearside .* is listening/,
  ],
  ["a parent's output", '1:2', /^\{"level":"warn"/],
])('where the journal is %s, the log fits', async (_, stream, expected) => {
  const before = ['sh', '-c', `JOURNAL_STREAM=${stream} exec "$@"`, 'sh'];
  expect((await spawnGateway(undefined, { TEST: 1, PORTS: 1, before })).stdout).toMatch(expected);
});

test.for([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('as the first process of a container, check ends on %s', async ([signal, code], context) => {
  const site = await serve(hang, hang);
  const before = needNamespaces(context, '--pid', '--fork', '--kill-child');
  const running = nearside(['check'], {
    SERVICES_JSON: saved([listed('redlib', [site])]),
    PROBE_TIMEOUT: '5m',
    before,
  });
  await eventually(() => expect(site.requests).toHaveLength(1));
  const { pid } = running.child;
  process.kill(Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')), signal);
  expect(await running.ended).toBe(code);
});

test('a state folder that the user may not write gets the command that mends it', async (context) => {
  const DATA_DIR = scratchFolder();
  chmodSync(DATA_DIR, 0o555);
  const before = asUser(context, 1000);
  const gateway = await spawnGateway([listed('redlib', [await serve(reply(502))])], { DATA_DIR, before });
  await eventually(() => expect(gateway.output).toMatch(/Cannot save.*chown 1000:1000/));
});
