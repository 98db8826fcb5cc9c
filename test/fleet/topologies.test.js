import { expect, test } from 'vitest';
import { selfSigned } from '../support/certificate.js';
import { picksFrom, sharePicks } from '../support/fleet.js';
import { eventually, spawnGateway, startGateway } from '../support/gateway.js';
import { redlib } from '../support/pages.js';
import { startRedis } from '../support/redis.js';
import { freePort, serveMany } from '../support/servers.js';
import { listed } from '../support/services.js';

const PASSWORD = 'p@ss/w0rd';
const withPassword = (scheme, port, password = PASSWORD) =>
  `${scheme}://:${encodeURIComponent(password)}@127.0.0.1:${port}`;
const hostList = (servers) => servers.map(({ port }) => `127.0.0.1:${port}`).join();

/** Starts two replicas, and waits until they share verdicts and picks. */
async function sharingPair(settings, start = startGateway) {
  const services = [listed('redlib', await serveMany(3, redlib()))];
  // A replica that is slow to reach Redis probes for itself, and keeps those verdicts until the leader's next round.
  const common = { RATE_LIMIT: '100000/1h', CRON: '*/3 * * * * *' };
  const pair = await Promise.all([1, 2].map(() => start(services, { ...common, ...settings })));
  await sharePicks(pair);
  await eventually(async () => expect(await pair[0].statuses()).toEqual(['up', 'up', 'up']));
  await eventually(async () => expect(await pair[1].instances()).toEqual(await pair[0].instances()));
  for (const { output } of pair) expect(output).not.toContain('w0rd');
  return pair;
}

test('a password and a database number', async (context) => {
  const redis = await startRedis(context, { config: [`requirepass ${PASSWORD}`] });
  await sharingPair({ REDIS_URL: `${withPassword('redis', redis.port)}/3` });
  expect(redis.cli('--no-auth-warning', '-a', PASSWORD, 'info', 'keyspace').match(/db\d+/g)).toEqual(['db3']);

  const refused = await startGateway([listed('redlib', await serveMany(1, redlib()))], {
    REDIS_URL: withPassword('redis', redis.port, 'wr0ng'),
  });
  expect([(await refused.get('/ping')).status, (await refused.get('/redlib')).status]).toEqual([503, 302]);
  expect(refused.output).toContain('WRONGPASS');
  expect(refused.output).not.toContain('wr0ng');
});

test('TLS, with the certificate verified', async (context) => {
  const { certFile, keyFile } = selfSigned(context);
  const port = await freePort();
  const config = [
    `tls-port ${port}`,
    `tls-cert-file ${certFile}`,
    `tls-key-file ${keyFile}`,
    'tls-auth-clients no',
    `requirepass ${PASSWORD}`,
  ];
  await startRedis(context, { port: 0, config });
  const REDIS_URL = withPassword('rediss', port);
  await sharingPair({ REDIS_URL, env: { NODE_EXTRA_CA_CERTS: certFile } }, spawnGateway);
  const untrusting = await startGateway([listed('redlib', [])], { REDIS_URL });
  expect([(await untrusting.get('/ping')).status, untrusting.output]).toEqual([
    503,
    expect.stringContaining('certificate'),
  ]);
});

test('Sentinel failover', { timeout: 120_000 }, async (context) => {
  const secured = [`requirepass ${PASSWORD}`, `masterauth ${PASSWORD}`, 'repl-diskless-sync-delay 0'];
  const primary = await startRedis(context, { config: secured });
  const standby = await startRedis(context, { config: [...secured, `replicaof 127.0.0.1 ${primary.port}`] });
  await eventually(() => expect(standby.output).toContain('Finished with success'));
  const watching = [
    `monitor main 127.0.0.1 ${primary.port} 1`,
    `auth-pass main ${PASSWORD}`,
    'down-after-milliseconds main 2000',
    // Sentinel gives up if its news of the standby is stale, and by default tries again only after six minutes.
    'failover-timeout main 5000',
  ];
  const sentinel = await startRedis(context, {
    sentinel: true,
    config: [
      'user default off',
      'user watcher on >s3ntinel ~* &* +@all',
      ...watching.map((line) => `sentinel ${line}`),
    ],
  });
  await eventually(() => expect(sentinel.output).toContain('+slave'));
  const pair = await sharingPair({
    REDIS_SENTINELS: hostList([sentinel]),
    REDIS_SENTINEL_USERNAME: 'watcher',
    REDIS_SENTINEL_NAME: 'main',
    REDIS_SENTINEL_PASSWORD: 's3ntinel',
    REDIS_URL: withPassword('redis', 1),
  });

  await primary.stop('SIGKILL');
  await picksFrom(pair);
  await eventually(() => expect(sentinel.output).toContain('+switch-master'), 60_000);
  await sharePicks(pair);
});

test('Cluster, through the loss of the node that holds our keys', { timeout: 120_000 }, async (context) => {
  const config = async () => [
    'cluster-enabled yes',
    `cluster-port ${await freePort()}`,
    'cluster-node-timeout 1500',
    'repl-diskless-sync-delay 0',
  ];
  const nodes = [];
  while (nodes.length < 6) nodes.push(await startRedis(context, { config: await config() }));
  nodes[0].cli('--cluster', 'create', ...hostList(nodes).split(','), '--cluster-replicas', 1, '--cluster-yes');
  await eventually(() =>
    expect(nodes.filter((node) => node.cli('info', 'replication').includes('master_link_status:up'))).toHaveLength(3),
  );
  const pair = await sharingPair({ REDIS_CLUSTER: hostList(nodes.slice(0, 3)) });

  await nodes.find((node) => node.cli('dbsize') !== '0' && node.cli('role').startsWith('master')).stop('SIGKILL');
  await picksFrom(pair);
  await sharePicks(pair);
});

test('a TLS Cluster whose certificate holds only its name', async (context) => {
  const { certFile, keyFile } = selfSigned(context, 'DNS:localhost');
  const port = await freePort();
  const config = `tls-port ${port}, tls-cert-file ${certFile}, tls-key-file ${keyFile}, tls-ca-cert-file ${certFile},
    tls-auth-clients no, tls-cluster yes, cluster-enabled yes, cluster-port ${await freePort()},
    cluster-announce-hostname localhost, cluster-preferred-endpoint-type hostname`.split(/,\s+/);
  const redis = await startRedis(context, { config });
  redis.cli('cluster', 'addslotsrange', 0, 16_383);
  await eventually(() => expect(redis.cli('cluster', 'info')).toContain('cluster_state:ok'));
  const gateway = await spawnGateway([listed('redlib', [])], {
    REDIS_URL: 'rediss://localhost',
    REDIS_CLUSTER: `localhost:${port}`,
    env: { NODE_EXTRA_CA_CERTS: certFile },
  });
  await eventually(async () => expect((await gateway.get('/ping')).text).toBe('PONG'));
});
