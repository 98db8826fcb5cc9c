import { expect } from 'vitest';
import { eventually } from './gateway.js';

export async function leaderOf(replicas) {
  const leading = await Promise.all(
    replicas.map(async (replica) => /^nearside_leader 1/m.test((await replica.get('/metrics')).text)),
  );
  expect(leading.filter(Boolean)).toHaveLength(1);
  return replicas[leading.indexOf(true)];
}

/** Asks the replicas in turn. Every answer must be a redirect. */
export async function picksFrom(replicas, count = 100) {
  const picks = [];
  while (picks.length < count) {
    const { status, location } = await replicas[picks.length % replicas.length].get('/redlib');
    expect(status).toBe(302);
    picks.push(location);
  }
  return picks;
}

/** Waits until replicas share their picks. With three instances, those that did not would soon repeat one. */
export const sharePicks = (replicas) =>
  eventually(async () => {
    for (const replica of replicas) expect((await replica.get('/ping')).text).toBe('PONG');
    const picks = await picksFrom(replicas);
    expect(picks.filter((pick, position) => pick === picks[position - 1])).toEqual([]);
  }, 45_000);
