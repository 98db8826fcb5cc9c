import { Cluster, Redis, type RedisOptions } from 'ioredis';
import { bareHost } from '../../net/host.js';

export interface RedisTarget {
  /** The credentials, database and choice of TLS. Without Sentinel or Cluster, it also gives the server's address. */
  url: URL;
  /** The text that every key starts with. */
  prefix: string;
  sentinel?: { nodes: Node[]; name: string; username?: string; password?: string };
  clusterNodes?: Node[];
  /** A secret that is mixed into the hashes of client addresses, and is never sent to Redis. */
  secret?: string;
}

interface Node {
  host: string;
  port: number;
}

export type Connection = Redis | Cluster;

const retryDelayMs = (attempt: number): number => Math.min(attempt * 100, 1000);

/** Opens a connection that fails at once while Redis is away, and keeps trying to reconnect. */
export function connect({ url, sentinel, clusterNodes }: RedisTarget): Connection {
  const tlsFor = (host?: string) =>
    url.protocol === 'rediss:' ? { servername: /[a-z]$/i.test(host ?? '') ? host : undefined } : undefined;
  const common: RedisOptions = {
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || undefined,
    tls: tlsFor(),
    connectTimeout: 2000,
    // A frozen server keeps its socket open. Dropping the socket makes ioredis look for the new primary.
    socketTimeout: 3000,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
  };
  if (clusterNodes) {
    return new Cluster(clusterNodes, {
      redisOptions: common,
      enableOfflineQueue: false,
      clusterRetryStrategy: retryDelayMs,
      slotsRefreshInterval: 5000,
      // By default ioredis connects by IP address, which fails with a certificate that holds only host names.
      dnsLookup: common.tls && ((name, done) => done(null, name)),
    });
  }
  const single: RedisOptions = {
    ...common,
    db: Number(url.pathname.slice(1)),
    enableOfflineQueue: false,
    retryStrategy: retryDelayMs,
    reconnectOnError: ({ message }) => message.includes('READONLY'),
  };
  if (!sentinel) {
    const host = bareHost(url.hostname);
    return new Redis({ ...single, host, port: Number(url.port) || 6379, tls: tlsFor(host) });
  }
  return new Redis({
    ...single,
    sentinels: sentinel.nodes,
    name: sentinel.name,
    sentinelUsername: sentinel.username,
    sentinelPassword: sentinel.password,
    sentinelTLS: tlsFor(),
    enableTLSForSentinelMode: common.tls !== undefined,
    sentinelCommandTimeout: 1000,
    sentinelRetryStrategy: retryDelayMs,
    failoverDetector: true,
  });
}
