import { readFileSync } from 'node:fs';
import ejs from 'ejs';
import { expect, test } from 'vitest';
import { eventually, launch, request, startGateway } from '../support/gateway.js';
import { probeOnce } from '../support/local.js';
import { nginxArguments, nginxConfig } from '../support/nginx.js';
import { anubis, redlib } from '../support/pages.js';
import { need } from '../support/programs.js';
import { freePort, saved, serve } from '../support/servers.js';
import { invented } from '../support/services.js';

const blocks = Array.from(
  readFileSync('docs/probes.md', 'utf8').matchAll(/```(?:yaml|nginx)\n(.*?)\n```/gs),
  ([, lines]) => lines,
);

test("the gateway's page for operators has the manual's lines for each wall", async () => {
  const { text } = await (await startGateway([invented('redlib')], { TEST: 1 })).get('/probes');
  expect(blocks.map((lines) => text.includes(ejs.escapeXML(lines)))).toEqual([true, true, true]);
});

test.for([
  ['127.0.0.1', 'up'],
  ['192.0.2.10', 'guarded'],
])(
  'with the lines for nginx naming %s, a probe from loopback finds it %s, and people meet the wall',
  async ([address, status], context) => {
    const [wall, app, port] = [await serve(anubis()), await serve(redlib()), await freePort()];
    const lines = blocks[2]
      .replace('127.0.0.1:8923', wall.host)
      .replace('127.0.0.1:8080', app.host)
      .replace('192.0.2.10', address);
    const server = `access_log off; server { listen 127.0.0.1:${port}; location / { proxy_pass http://$nearside_target; } }`;
    launch(need(context, 'nginx'), nginxArguments(saved(nginxConfig(lines + server), 'nginx.conf')));
    const asPerson = await eventually(() =>
      request(port, '/r/a', { headers: { 'user-agent': 'Mozilla/5.0 1Nearside/' } }),
    );
    expect(asPerson.text).toContain('anubis_challenge');
    expect((await probeOnce({ type: 'redlib', instances: [`http://127.0.0.1:${port}`] })).status).toBe(status);
  },
);
