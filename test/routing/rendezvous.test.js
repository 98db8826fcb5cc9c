import { expect, test } from 'vitest';
import { rendezvousPick } from '../../src/routing/rendezvous.js';

test('a key has the home that earlier releases give it, so that a mixed fleet moves no feed', () => {
  const members = [...'abcdefg'].map((name) => ({ name, instance: { url: `https://${name}.test` } }));
  const keys = ['/r/a.rss', '/r/b.rss', '/ann/rss', '/feed/channel/UC1', '/r/%C3%A9.rss', '7'];
  expect(keys.map((key) => rendezvousPick(key, members).member.name).join('')).toBe('efefde');
});
