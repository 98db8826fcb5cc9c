import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ON_INVIDIOUS, setUp, VIDEO } from '../../support/user.js';

export function updatingTests(browserName) {
  test('an update keeps the choices that were made on the set-up page', async (context) => {
    const { gateway, proxy, updateTo, land, follow } = await setUp(context, browserName, 'site=youtube&local');
    await updateTo((await gateway.get(`/extension.zip?browser=${browserName}`)).bytes);
    // Nothing shows when the new copy has started, since its rules should be the same.
    await sleep(3000);
    expect(await follow('https://redd.it/a1')).toBe('https://redd.it/a1');
    expect(await land(VIDEO)).toMatch(ON_INVIDIOUS);
    expect(proxy.paths().filter((path) => path.includes('watch'))).toEqual([]);
  });
}
