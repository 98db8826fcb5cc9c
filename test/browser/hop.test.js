// These tests go back by script, for which browsers never skip a page. docs/pages.md says what the real button does.
import { expect, test } from 'vitest';
import { openPage, PHONE, threeInstances, workingRedlibs } from '../support/browser.js';
import { eventually, startGateway, urlsOf } from '../support/gateway.js';
import { invented, listed } from '../support/services.js';

// The page itself is asked where it is, since Playwright loses track of one that the back/forward cache restores.
async function drive(page) {
  const session = await page.context().newCDPSession(page);
  const evaluate = async (expression) =>
    (await session.send('Runtime.evaluate', { expression, userGesture: true })).result.value;
  return {
    evaluate,
    until: (expression, expected) => eventually(async () => expect(await evaluate(expression)).toMatch(expected)),
  };
}

test.for([false, true])(
  'Back gives each instance once, within the rate limit (page cache: %s)',
  async (backForwardCache, context) => {
    const page = await openPage(context, { backForwardCache });
    const { gateway, sites } = await threeInstances({ TEST: 1, RATE_LIMIT: '1/1h', TRUST_PROXY: 1 });
    await page.setExtraHTTPHeaders({ 'x-forwarded-for': '192.0.2.1' });
    await page.addInitScript(() =>
      addEventListener('pageshow', ({ persisted }) => Object.assign(window, { shown: `restored: ${persisted}` })),
    );
    await page.goto(`${gateway.url}/~v1~manual/_/redlib/r/otters?t=week#top`);
    const { evaluate, until } = await drive(page);

    const visited = [];
    while (visited.length < 3) {
      await until('document.activeElement.id', 'continue');
      await evaluate('document.activeElement.click()');
      await until('document.readyState + location.pathname', 'complete/r/otters');
      visited.push(await evaluate('location.href'));
      await evaluate('history.back()');
      await until('document.title + window.shown', new RegExp(`^Continue.*restored: ${backForwardCache}`));
    }
    expect(visited.sort()).toEqual(urlsOf(...sites).map((url) => `${url}/r/otters?t=week#top`));
    await until('document.querySelector("#progress").textContent', 'tried every instance');
  },
);

test('it forwards by itself, and Enter goes at once', async (context) => {
  const page = await openPage(context);
  const { gateway } = await threeInstances();
  await page.goto(`${gateway.url}/_/https://www.reddit.com/r/otters#top`, { waitUntil: 'commit' });
  await page.waitForURL(/\d\/r\/otters#top$/);

  await page.clock.install();
  await page.goto(`${gateway.url}/~v1~manual/_/redlib/r/otters`);
  expect(await page.getByRole('link', { name: 'open the original' }).getAttribute('href')).toBe(
    'https://www.reddit.com/r/otters#nearside-original',
  );
  expect(await page.locator('#choices a').count()).toBe(2);
  await page.clock.runFor(10_000);
  expect(page.url()).toContain('/_/');
  await page.keyboard.press('Enter');
  await page.waitForURL(/\d\/r\/otters$/);
});

test('Back repeats no instance of a pool that is larger than the page', async (context) => {
  const page = await openPage(context);
  const gateway = await startGateway([listed('redlib', await workingRedlibs(30))], { TEST: 1 });
  await page.goto(`${gateway.url}/~v1~manual/_/redlib/r/otters`);
  const { evaluate, until } = await drive(page);
  const visited = [];
  while (visited.length < 11) {
    await until(
      `location.pathname + ${JSON.stringify(visited)}.includes(document.activeElement.href)`,
      /_\/redlib.*false$/,
    );
    await until('document.activeElement.id', 'continue');
    await evaluate('document.activeElement.click()');
    await until('document.readyState + location.pathname', 'complete/r/otters');
    visited.push(await evaluate('location.href'));
    await evaluate('history.back()');
  }
  expect(new Set(visited).size).toBe(11);
});

test('on a phone it says what opens, and shows three others and the original without scrolling', async (context) => {
  const page = await openPage(context, PHONE);
  const gateway = await startGateway([invented('invidious', 200)], { TEST: 1 });
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await page.goto(`${gateway.url}/_/https://youtu.be/jNQXAC9IVRw`);
  expect(await page.innerText('main')).toMatch(/^Opening YouTube.*\n+youtu.be\/jNQXAC9IVRw\n.*in 4 s/s);
  expect(await page.locator('#choices a:visible').count()).toBe(3);
  const { y, height } = await page.getByRole('link', { name: 'Open the original on youtu.be' }).boundingBox();
  expect(y + height).toBeLessThan(PHONE.viewport.height);
  await page.clock.runFor(2000);
  expect(await page.textContent('#seconds')).toBe('2');
  await page.getByText('More instances').click();
  expect(await page.locator('#choices a:visible').count()).toBe(7);
});

test('the countdown stops for the button, Escape, the wheel, a scroll or a touch', async (context) => {
  const page = await openPage(context, { ...PHONE, viewport: { width: 390, height: 400 } });
  const { gateway } = await threeInstances();
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  for (const stop of [
    () => page.getByRole('button', { name: 'Stop' }).click(),
    () => page.keyboard.press('Escape'),
    () => page.mouse.wheel(0, -10),
    () => page.evaluate(() => scrollBy(0, 20)),
    () => page.touchscreen.tap(200, 100),
  ]) {
    await page.goto(`${gateway.url}/_/redlib/r/otters?${Math.random()}`);
    expect(await page.getByRole('status').textContent()).toContain('Going there');
    await stop();
    await eventually(async () => expect(await page.getByRole('status').textContent()).toBe('Countdown stopped.'));
    await page.clock.runFor(10_000);
    expect(page.url()).toContain('/_/');
  }
});

test('it forwards without JavaScript', async (context) => {
  const page = await openPage(context, { javaScriptEnabled: false });
  const { gateway } = await threeInstances();
  await page.goto(`${gateway.url}/_/redlib/r/otters?a=1&b=2`, { waitUntil: 'commit' });
  await page.waitForURL(/\d\/r\/otters\?a=1&b=2$/);
  expect(await page.textContent('h2')).toBe('Otters hold hands');
});

test('the cached page picks in the browser, and stays on an instance whatever the fragment', async (context) => {
  const page = await openPage(context);
  const { gateway, sites } = await threeInstances();
  for (const [fragment, path] of [
    ['r/otters?t=week', '/r/otters?t=week'],
    ['//evil.test/a', '/evil.test/a'],
    ['@evil.test', '/@evil.test'],
  ]) {
    await page.goto(`${gateway.url}/@cached/redlib/#${fragment}`, { waitUntil: 'commit' });
    await page.waitForURL((url) => url.origin !== gateway.url);
    expect(sites.map(({ url }) => url + path)).toContain(page.url());
  }
});
