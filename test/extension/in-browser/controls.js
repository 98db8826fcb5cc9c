// it.
import { expect, test } from 'vitest';
import { eventually } from '../../support/gateway.js';
import { reply } from '../../support/servers.js';
import { ON_INVIDIOUS, setUp, VIDEO } from '../../support/user.js';

export function controlsTests(browserName) {
  test('the popup says where it is, and offers only what applies there', async (context) => {
    const user = await setUp(context, browserName);
    const { page, options, proxy, open, land, arrives, readPopup, pressInPopup, changing, stored } = user;
    const linesAt = async (address, pressing) => {
      await open(address);
      return (await readPopup(page, pressing)).split(/\n+/);
    };
    const buttons = (lines) => lines.filter((line) => /^(?:Try|Open|Copy|Avoid|Redirect) /.test(line));
    proxy.requests.length = 0;
    const onBlog = await linesAt('https://blog.test/letter');
    expect([onBlog[0], ...onBlog.slice(2, 4), ...buttons(onBlog)]).toEqual(['Nearside is on', 'Reddit', 'YouTube']);
    await user.store({ paused: true });
    expect(await readPopup(page)).toMatch(/^Nearside is paused(?!.*YouTube)/s);
    await user.store({ paused: false });
    const onSignIn = await linesAt('https://www.reddit.com/login');
    expect([onSignIn[0], ...buttons(onSignIn)]).toEqual(['Reddit', 'Redirect links to Reddit']);
    const onInstance = await linesAt('https://invidious0.test/watch?v=jNQXAC9IVRw', 'copy');
    expect(onInstance.slice(0, 3)).toEqual(['Invidious', 'YouTube on invidious0.test', 'Copied.']);
    expect(buttons(onInstance)).toHaveLength(5);
    expect(proxy.paths()).toEqual([]);

    await pressInPopup(page, 'avoid');
    await arrives('https://invidious1.test/watch?v=jNQXAC9IVRw');
    proxy.trouble = reply(502, 'No');
    expect(await land(VIDEO)).toContain('invidious1');
    const { listing } = await stored();
    await options.evaluate((listing) => chrome.storage.local.set({ listing }), { ...listing, version: '10.0.0' });
    expect(await readPopup(page)).toMatch(/is failing, so instances are picked here.*newer version of this extension/s);
    await eventually(async () => expect(await options.evaluate(() => chrome.action.getBadgeText({}))).toBe('!'));
    await changing(() => pressInPopup(page, 'site'));
    expect(await open(VIDEO)).toBe(VIDEO);
  });

  test('the button, its shortcut and the context menu', async (context) => {
    const user = await setUp(context, browserName);
    const { page, open, arrives, pressInPopup, pressShortcut, chooseInMenu, onBlog, newTab, changing } = user;
    await open('https://invidious0.test/watch?v=jNQXAC9IVRw#top');
    await pressInPopup(page, 'another');
    await arrives('https://invidious1.test/watch?v=jNQXAC9IVRw#top');
    await pressShortcut(page);
    await arrives('https://invidious0.test/watch?v=jNQXAC9IVRw#top');
    await pressInPopup(page, 'original');
    await arrives(`${VIDEO}#top`);
    await pressInPopup(page, 'frontend');
    await arrives(ON_INVIDIOUS);
    expect(await open(VIDEO)).toMatch(ON_INVIDIOUS);

    await changing(() => pressInPopup(page, 'paused'));
    expect(await open(VIDEO)).toBe(VIDEO);
    await onBlog(`<a href="${VIDEO}">Link</a>`);
    await changing(() => chooseInMenu(page, 'pause'));
    expect(await open(VIDEO)).toMatch(ON_INVIDIOUS);

    for (const [item, link, expected] of [
      ['original', VIDEO, VIDEO],
      ['frontend', 'https://en.wikipedia.org/wiki/Otter', 'https://wikiless0.test/wiki/Otter'],
      ['another', 'https://invidious1.test/watch?v=a', 'https://invidious0.test/watch?v=a'],
      ['original', 'https://invidious1.test/search?q=a#top', 'https://www.youtube.com/results?search_query=a#top'],
      ['original', 'https://blog.test/letter?secret', 'popup.html?message=This+is+neither'],
      ['another', 'https://invidious1.test/feed/private?secret', 'popup.html?message=No+frontend+for+YouTube'],
      ['frontend', 'https://github.com/login?state=secret', 'popup.html?message=No+frontend+for+GitHub'],
    ]) {
      await page.bringToFront();
      await onBlog(`<a href="${link}">Link</a>`);
      await arrives(expected, await newTab(() => chooseInMenu(page, item)));
    }
    expect(user.proxy.paths().filter((path) => /secret|resolve/.test(path))).toEqual([]);
  });
}
