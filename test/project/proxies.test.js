// Runs the examples in deploy/, with only their ports and certificates changed.
import { readFileSync } from 'node:fs';
import https from 'node:https';
import { describe, expect, test } from 'vitest';
import { selfSigned } from '../support/certificate.js';
import { eventually, launch, request, startGateway } from '../support/gateway.js';
import { nginxArguments, nginxConfig } from '../support/nginx.js';
import { need } from '../support/programs.js';
import { freePort, saved, scratchFolder } from '../support/servers.js';
import { invented } from '../support/services.js';

const PROXIES = {
  nginx(context, port, [first, second], { certFile, keyFile }) {
    const example = readFileSync('deploy/nginx.conf', 'utf8')
      .replace('listen 443', `listen 127.0.0.1:${port}`)
      .replace(':4001', `:${first.port}`)
      .replace(':4002', `:${second.port}`)
      .replace(/\S+cert\.pem/, certFile)
      .replace(/\S+key\.pem/, keyFile);
    return launch(need(context, 'nginx'), nginxArguments(saved(nginxConfig(example), 'nginx.conf')));
  },
  Caddy(context, port, gateways, { certFile, keyFile }) {
    const example = readFileSync('deploy/Caddyfile', 'utf8')
      .replace('\tlog {', '\tadmin off\n\tauto_https off\n$&')
      .replace('\t@metrics', `\tbind 127.0.0.1\n\ttls ${certFile} ${keyFile}\n$&`);
    const GATEWAYS = gateways.map((gateway) => `127.0.0.1:${gateway.port}`).join(' ');
    const env = { HOME: scratchFolder(), DOMAIN: `https://:${port}`, GATEWAYS };
    return launch(need(context, 'caddy'), ['run', '--config', saved(example, 'Caddyfile')], { env });
  },
};

async function behind(name, context, settings) {
  const certificate = selfSigned(context);
  const all = { TEST: 1, TRUST_PROXY: 1, PUBLIC_URL: 'https://near.example.org', ...settings };
  const gateways = [await startGateway([invented('redlib')], all), await startGateway([invented('redlib')], all)];
  const port = await freePort();
  const proxy = PROXIES[name](context, port, gateways, certificate);
  const agent = new https.Agent({ ca: certificate.cert, checkServerIdentity() {} });
  const get = (path, headers, localAddress) =>
    request(port, path, {
      agent,
      localAddress,
      protocol: 'https:',
      maxHeaderSize: 65_536,
      headers: { host: 'near.example.org', ...headers },
    });
  await eventually(() => get('/healthz'));
  return { get, gateways, proxy };
}

describe.each(Object.keys(PROXIES))('behind %s', (name) => {
  test('slashes, escapes and long links survive', async (context) => {
    const { get } = await behind(name, context);
    for (const path of ['/r/a//b', '/r/a%2Fb%3Fc%23d%2541?q=%2F//&r=a+b', '/r/a/../b', `/${'a'.repeat(16_000)}`])
      expect((await get(`/redlib${path}`)).location).toBe(`https://redlib0.test${path}`);
    for (const link of ['https://redd.it/abc', encodeURIComponent('https://redd.it/abc')])
      expect((await get(`/${link}`)).location).toBe('https://redlib0.test/comments/abc');
    expect((await get('/r/a', { host: 'redlib.near.example.org' })).location).toBe('https://redlib0.test/r/a');
    for (const path of ['/metrics', '/metrics/', '/METRICS']) expect((await get(path)).status, path).toBe(404);
  });

  test('each client has its own limit, which a forged address does not get round', async (context) => {
    const { get } = await behind(name, context, { RATE_LIMIT: '1/1h' });
    expect((await get('/redlib', { 'x-forwarded-for': '192.0.2.1' })).status).toBe(302);
    expect((await get('/redlib', { 'x-forwarded-for': '192.0.2.2' })).status).toBe(429);
    expect((await get('/redlib', {}, '127.0.0.2')).status).toBe(302);
  });

  test('the second replica answers when the first has stopped, and no link is logged', async (context) => {
    const { get, gateways, proxy } = await behind(name, context);
    await gateways[0].stop();
    expect((await get('/redlib/r/private-interest')).status).toBe(302);
    await gateways[1].stop();
    expect([502, 503]).toContain((await get('/redlib/r/private-interest')).status);
    expect(proxy.output).not.toContain('private-interest');
  });
});
