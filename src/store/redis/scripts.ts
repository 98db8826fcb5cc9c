import type { Connection } from './connect.js';
import type { Lease } from './role.js';

const SOURCES = {
  /** The heartbeat. It takes or renews the lease, agrees on the day's secret, and counts the stored entries. */
  beat: `
    local lease, secret, entries, changes = unpack(KEYS)
    local replica, leaseMs, candidate, secretMs = unpack(ARGV)
    local holder = redis.call('GET', lease)
    local state = holder and 'other' or 'vacant'
    if leaseMs ~= '0' and (not holder or holder == replica) then
      redis.call('SET', lease, replica, 'PX', leaseMs)
      state = holder and 'kept' or 'won'
    end
    redis.call('SET', secret, candidate, 'NX', 'PX', secretMs)
    return {state, redis.call('GET', secret), math.min(redis.call('HLEN', entries), redis.call('ZCARD', changes))}`,

  resign: `if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end`,

  /** Returns the entries that changed after a cursor, each as [key, cursor, json]. */
  pull: `
    local entries, changes = KEYS[1], KEYS[2]
    local changed, found = redis.call('ZRANGEBYSCORE', changes, '(' .. ARGV[1], '+inf', 'WITHSCORES', 'LIMIT', 0, ARGV[2]), {}
    for i = 1, #changed, 2 do
      found[#found + 1] = {changed[i], changed[i + 1], redis.call('HGET', entries, changed[i]) or 'null'}
    end
    return found`,

  /**
   * Saves (key, at, json) triples, where empty json deletes. Only the lease holder may write, and a later entry stays.
   */
  push: `
    local lease, entries, changes = unpack(KEYS)
    if redis.call('GET', lease) ~= ARGV[1] then return 0 end
    local time = redis.call('TIME')
    local last = redis.call('ZRANGE', changes, -1, -1, 'WITHSCORES')[2]
    local cursor = math.max(time[1] * 1000000 + time[2], tonumber(last or 0))
    for i = 2, #ARGV, 3 do
      local key, at, json = ARGV[i], tonumber(ARGV[i + 1]), ARGV[i + 2]
      if json == '' then
        redis.call('HDEL', entries, key)
        redis.call('ZREM', changes, key)
      elseif at > tonumber(string.match(redis.call('HGET', entries, key) or '', '^{"at":(%d+)') or -1) then
        cursor = cursor + 1
        redis.call('HSET', entries, key, json)
        redis.call('ZADD', changes, cursor, key)
      else
        cursor = cursor + redis.call('ZADD', changes, 'NX', cursor + 1, key)
      end
    end
    return 1`,

  /**
   * For each (service, first, second), records a pick that is not the previous one. Returns 1 where that is `first`.
   */
  pick: `
    local picks, took = {}, {}
    for i = 1, #ARGV, 3 do
      local service = ARGV[i]
      local free = (picks[service] or redis.call('HGET', KEYS[1], service)) ~= ARGV[i + 1]
      picks[service] = ARGV[free and i + 1 or i + 2]
      took[#took + 1] = free and 1 or 0
    end
    for service, pick in pairs(picks) do redis.call('HSET', KEYS[1], service, pick) end
    redis.call('EXPIRE', KEYS[1], 86400)
    return took`,

  /** Counts a request on each key, whose window is the matching argument. Returns [hits, ms left] for each. */
  count: `
    local counts = {}
    for i, key in ipairs(KEYS) do
      local hits = redis.call('INCR', key)
      if hits == 1 then redis.call('PEXPIRE', key, ARGV[i]) end
      counts[i] = {hits, redis.call('PTTL', key)}
    end
    return counts`,
};

interface Results {
  beat: [lease: Lease, secret: string, stored: number];
  resign: null;
  pull: [key: string, cursor: string, json: string][];
  push: 0 | 1;
  pick: (0 | 1)[];
  count: [hits: number, leftMs: number][];
}

export type Script = keyof Results;
export type Result<Name extends Script> = Results[Name];
export type RunScript = <Name extends Script>(
  name: Name,
  keys: string[],
  args: (string | number)[],
) => Promise<Result<Name>>;

export function defineScripts(connection: Connection): RunScript {
  for (const [name, lua] of Object.entries(SOURCES)) connection.defineCommand(`nearside_${name}`, { lua });
  return (name, keys, args) => Reflect.get(connection, `nearside_${name}`).call(connection, keys.length, keys, args);
}
