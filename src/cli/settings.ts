import { nearest } from '../common/nearest.js';
import { UserError } from '../common/reporting.js';
import { quoted, withoutSecrets } from '../common/text.js';
import type { RedisTarget } from '../store/redis/connect.js';
import type { Gateway } from '../web/gateway.js';
import * as value from './setting-values.js';

const CHECK_CRON = '*/5 * * * *';
const SYNC_CRON = '17 4 * * *';

const SETTINGS = {
  PORT: [value.port(0), 'port to listen on (4001)'],
  HOST: [
    value.matching(/^[\w.:-]+$/, 'an address such as 127.0.0.1, or :: for all of them'),
    'address to listen on (127.0.0.1)',
  ],
  SERVICES_JSON: [value.anyText, 'file that lists the instances (the shipped services.json)'],
  EXTRA_SERVICES: [value.anyText, 'file with your own instances, exclusions and markers'],
  CF_ENABLED: [value.flag, '1 adds instances behind Cloudflare to the shipped list (0)'],
  DATA_DIR: [value.anyText, "folder of the state file (the user's state folder)"],
  DB_DIR: [value.anyText, "Farside's name for DATA_DIR"],
  TEST: [value.flag, '1 counts every instance as up and contacts nothing (0)'],
  CRON: [value.schedule(CHECK_CRON), `when to check instances; 0 for only at start (${CHECK_CRON})`],
  PROBE_TIMEOUT: [value.timeout, 'how long an instance may take to answer (5s)'],
  SYNC_CRON: [value.schedule(SYNC_CRON), `when to update the lists of instances; 0 for never (${SYNC_CRON})`],
  FOLLOW: [
    value.url(/^https?:/, 'the address of another gateway, such as https://near.example.org'),
    'another gateway whose checks to use in place of our own',
  ],
  RATE_LIMIT: [value.rateLimit, 'requests that each visitor may make, or off (60/60s)'],
  TRUST_PROXY: [value.trustProxy, 'how many reverse proxies are in front, or their addresses'],
  PROXY: [
    value.url(/^https?:\/$/, 'an HTTP proxy address such as http://127.0.0.1:3128'),
    'HTTP proxy for outgoing requests',
  ],
  TOR_PROXY: [
    value.url(/^socks5h?:\/?$/, 'a SOCKS5 address such as socks5://127.0.0.1:9050'),
    'SOCKS5 proxy for .onion instances',
  ],
  I2P_PROXY: [
    value.url(/^http:\/$/, 'an HTTP proxy address such as http://127.0.0.1:4444'),
    'HTTP proxy for .i2p instances',
  ],
  PUBLIC_URL: [value.publicUrl, "this gateway's public address"],
  LOG_LEVEL: [
    value.matching(/^(?:trace|debug|info|warn|error|fatal|silent)$/i, 'debug, info, warn, error or silent'),
    'debug, info, warn, error or silent (info)',
  ],
  REDIS_URL: [
    value.url(/^rediss?:(?:\/\d*)?$/, 'an address such as redis://127.0.0.1:6379, or rediss:// for TLS'),
    'Redis through which several gateways share their state',
  ],
  REDIS_PORT: [value.port(1), 'port of a Redis on this machine, in place of REDIS_URL'],
  REDIS_SENTINELS: [value.nodes(26_379), 'Sentinels through which to find Redis, as host:port,host:port'],
  REDIS_SENTINEL_NAME: [value.anyText, "the Sentinels' name for that Redis (mymaster)"],
  REDIS_SENTINEL_USERNAME: [value.anyText, 'ACL user of the Sentinels themselves'],
  REDIS_SENTINEL_PASSWORD: [value.anyText, 'password of the Sentinels themselves'],
  REDIS_CLUSTER: [value.nodes(6379), 'nodes of a Redis Cluster, as host:port,host:port'],
  REDIS_PREFIX: [
    value.matching(/^[\w.:-]{1,64}$/, 'letters, digits and . : _ -'),
    'text that every Redis key starts with (nearside)',
  ],
  RATE_LIMIT_SECRET: [value.anyText, "secret for hashing visitors' addresses in Redis"],
} as const;

type Name = keyof typeof SETTINGS;
type Values = { [Key in Name]?: NonNullable<ReturnType<(typeof SETTINGS)[Key][0]['read']>> };

export type Settings = Gateway['settings'] & {
  port: number;
  host: string;
  servicesJson?: string;
  extraServices?: string;
  withCloudflare: boolean;
  dataDir?: string;
  checkCron?: string;
  syncCron?: string;
  probeTimeoutMs: number;
  follow?: URL;
  proxy?: URL;
  torProxy?: URL;
  i2pProxy?: URL;
  logLevel: string;
  redis?: RedisTarget;
  /** Warnings about variables that are set but not used, such as misspelt ones. */
  warnings: string[];
};

export function settingsHelp(): string {
  const lines = Object.entries(SETTINGS).map(([name, [, meaning]]) => `  ${name.padEnd(24)} ${meaning}`);
  return [
    'Settings are environment variables, such as NEARSIDE_PORT. The prefix FARSIDE_ works too.\nDefaults are in brackets.',
    ...lines,
  ].join('\n');
}

/**
 * Kubernetes sets `<SERVICE>_PORT=tcp://…` in each pod for every Service, and a Service may well be called nearside.
 */
const isServiceLink = (env: NodeJS.ProcessEnv, variable: string): boolean =>
  variable.endsWith('_PORT') && /^(?:tcp|udp|sctp):\/\//.test(env[variable] ?? '');

const isSet = (env: NodeJS.ProcessEnv, variable: string): boolean =>
  Boolean(env[variable]?.trim()) && !isServiceLink(env, variable);

function readValues(env: NodeJS.ProcessEnv): Values {
  const pairs = Object.entries(SETTINGS).flatMap(([name, [reader]]) => {
    const variable = [`NEARSIDE_${name}`, `FARSIDE_${name}`].find((candidate) => isSet(env, candidate));
    if (!variable) return [];
    const text = env[variable]?.trim() ?? '';
    const read = reader.read(text);
    if (read === undefined)
      throw new UserError(`${variable}=${quoted(withoutSecrets(text))} is not valid. Use ${reader.fix}.`);
    return [[name, read]];
  });
  return Object.fromEntries(pairs);
}

function redisOf(values: Values): RedisTarget | undefined {
  const { REDIS_URL, REDIS_PORT, REDIS_SENTINELS, REDIS_CLUSTER } = values;
  if (!REDIS_URL && !REDIS_PORT && !REDIS_SENTINELS && !REDIS_CLUSTER) return undefined;
  if (REDIS_SENTINELS && REDIS_CLUSTER)
    throw new UserError('NEARSIDE_REDIS_SENTINELS and NEARSIDE_REDIS_CLUSTER are both set. Use one of them.');
  return {
    url: REDIS_URL ?? new URL(`redis://127.0.0.1:${REDIS_PORT ?? 6379}`),
    prefix: values.REDIS_PREFIX ?? 'nearside',
    sentinel: REDIS_SENTINELS && {
      nodes: REDIS_SENTINELS,
      name: values.REDIS_SENTINEL_NAME ?? 'mymaster',
      username: values.REDIS_SENTINEL_USERNAME,
      password: values.REDIS_SENTINEL_PASSWORD,
    },
    clusterNodes: REDIS_CLUSTER,
    secret: values.RATE_LIMIT_SECRET,
  };
}

function misspellings(env: NodeJS.ProcessEnv): string[] {
  return Object.keys(env).flatMap((variable) => {
    const [, prefix, name = ''] = /^((?:NEAR|FAR)SIDE_)(.*)/.exec(variable) ?? [];
    const fromKubernetes = isServiceLink(env, variable) || /(?:^|_)(?:SERVICE_(?:HOST|PORT)|PORT_\d)/.test(name);
    const meant = prefix && !(name in SETTINGS) && !fromKubernetes && nearest(name, Object.keys(SETTINGS));
    return meant ? `${variable} is not a setting. Did you mean ${prefix}${meant}?` : [];
  });
}

/** Hints about common variables that we do not use. Adopting them could change a gateway that already has them set. */
function hints(env: NodeJS.ProcessEnv, { PORT, PROXY, TEST }: Values): string[] {
  const proxyVariable = ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy'].find((name) => env[name]);
  const found = [];
  if (env.PORT && PORT === undefined) found.push('PORT is set, but not used. To listen there, set NEARSIDE_PORT.');
  if (proxyVariable && !PROXY && !TEST)
    found.push(`${proxyVariable} is set, but not used. To probe through a proxy, set NEARSIDE_PROXY.`);
  return found;
}

/** Reads all settings. Throws a UserError that names the first bad one, its value and how to fix it. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const values = readValues(env);
  return {
    port: values.PORT ?? 4001,
    host: values.HOST ?? '127.0.0.1',
    servicesJson: values.SERVICES_JSON,
    extraServices: values.EXTRA_SERVICES,
    withCloudflare: values.CF_ENABLED ?? false,
    dataDir: values.DATA_DIR ?? values.DB_DIR,
    test: values.TEST ?? false,
    checkCron: (values.CRON ?? CHECK_CRON) || undefined,
    syncCron: (values.SYNC_CRON ?? SYNC_CRON) || undefined,
    probeTimeoutMs: values.PROBE_TIMEOUT ?? 5000,
    follow: values.FOLLOW,
    rateLimit: (values.RATE_LIMIT ?? { limit: 60, windowMs: 60_000 }) || undefined,
    trustProxy: values.TRUST_PROXY || undefined,
    proxy: values.PROXY,
    torProxy: values.TOR_PROXY,
    i2pProxy: values.I2P_PROXY,
    publicUrl: values.PUBLIC_URL,
    logLevel: values.LOG_LEVEL?.toLowerCase() ?? 'info',
    redis: redisOf(values),
    warnings: [...misspellings(env), ...hints(env, values)],
  };
}
