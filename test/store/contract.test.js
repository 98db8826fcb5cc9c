import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FileStore } from '../../src/store/file-store.js';
import { RedisStore } from '../../src/store/redis/redis-store.js';
import { recordingLog } from '../support/local.js';
import { startRedis } from '../support/redis.js';
import { scratchFolder } from '../support/servers.js';

// For each backend, a function that opens a store on it and can be called again to reopen that store.
const BACKENDS = {
  async file() {
    const folder = scratchFolder();
    return (log) => FileStore.open(folder, log);
  },
  async redis(context) {
    const target = { url: new URL((await startRedis(context)).url), prefix: 'nearside' };
    return (log) => RedisStore.open(target, { listId: 'list', mayLead: true }, log);
  },
};

describe.each(Object.keys(BACKENDS))('the %s store', (name) => {
  const contract = (title, check) =>
    test(title, async (context) => {
      const openBackend = await BACKENDS[name](context);
      const log = recordingLog();
      async function open() {
        const store = await openBackend(log);
        onTestFinished(() => store.close());
        return store;
      }
      await check(await open(), open);
      expect(log.lines).toEqual([]);
    });

  contract('starts empty, answering and in the lead', async (store) => {
    expect([store.entries.size, await store.ping(), store.leads(), store.failures]).toEqual([0, true, true, 0]);
  });

  contract('keeps entries across a restart, and forgets dropped ones', async (store, open) => {
    const entries = Array.from({ length: 600 }, (_, n) => [`key ${n} "é"`, { at: Date.now(), value: { n, list: [] } }]);
    for (const [key, entry] of [...entries, ['gone', { at: 1, value: 1 }]]) store.put(key, entry);
    await store.flush();
    store.drop('gone');
    await store.close();
    const reopened = await open();
    expect(reopened.entries).toEqual(new Map(entries));
    expect(reopened.leads()).toBe(true);
  });

  contract('lets the later observation stand, and tells of changes', async (store) => {
    const heard = [];
    store.onChange((key) => heard.push(store.entries.get(key).value));
    for (const at of [2, 1, 3]) store.put('key', { at, value: at });
    await store.flush();
    expect(heard).toEqual([2, 3]);
  });

  contract("never repeats a service's previous pick, even for calls made together", async (store) => {
    expect(await store.pickWithoutRepeat('a', 'x', 'y')).toBe(true);
    expect(await store.pickWithoutRepeat('b', 'x', 'y')).toBe(true);
    expect(await Promise.all([1, 2, 3].map(() => store.pickWithoutRepeat('a', 'x', 'y')))).toEqual([
      false,
      true,
      false,
    ]);
  });

  contract('counts each client in its own window', async (store) => {
    const hits = await Promise.all(['a', 'a', 'b'].map((client) => store.count(client, 60_000)));
    expect(hits.map(({ totalHits }) => totalHits)).toEqual([1, 2, 1]);
    expect(hits[0].leftMs).toBeGreaterThan(50_000);
    await store.count('brief', 20);
    await sleep(50);
    expect((await store.count('brief', 20)).totalHits).toBe(1);
  });
});
