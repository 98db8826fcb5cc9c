// The background script is usually asleep, and events reach a waking script in a different order.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { hang, reply } from '../../support/servers.js';
import { ON_INVIDIOUS, setUp, VIDEO } from '../../support/user.js';

export function asleepTests(browserName) {
  test.for([
    ['hangs', hang],
    ['answers 502', reply(502, 'No')],
  ])('a link lands when the gateway %s', async ([, trouble], context) => {
    const { proxy, page, onBlog, arrives, putToSleep } = await setUp(context, browserName);
    await onBlog(`<a href="${VIDEO}">Link</a>`);
    // The page's own last events would wake the script again, so they are given time to pass.
    await sleep(1000);
    await putToSleep();
    proxy.trouble = trouble;
    await page.click('a');
    await arrives(ON_INVIDIOUS);
    expect(proxy.paths()).toContain(`/${VIDEO}`);
  });
}
