import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { originsOf } from '../../../extension/shared/origins.js';
import { twitter } from '../../../src/sites/twitter.js';
import { eventually } from '../../support/gateway.js';
import { hang, reply } from '../../support/servers.js';
import { invented } from '../../support/services.js';
import { BLOG, ON_INVIDIOUS, setUp, VIDEO } from '../../support/user.js';

const EMBED = '<iframe src="https://www.youtube.com/embed/jNQXAC9IVRw"></iframe>';
const linksSeenBy = (proxy) => proxy.paths().filter((path) => path.includes('/https:'));

export function pickingTests(browserName) {
  test('a link lands when the gateway fails, which gets no Referer, and Back leads to the linking page', async (context) => {
    const { proxy, web, pressBack, land, arrives, onBlog, store, changing } = await setUp(context, browserName);
    expect(await land(VIDEO)).toMatch(ON_INVIDIOUS);
    expect(proxy.requests.filter(({ url }) => url.includes('watch')).map(({ headers }) => headers.referer)).toEqual([
      undefined,
    ]);

    await store({ embeds: true });
    const troubles = [
      (request) => request.socket.destroy(),
      reply(502, 'No'),
      reply(503, 'No'),
      reply(429, 'No'),
      hang,
    ];
    for (const trouble of troubles) {
      proxy.trouble = trouble;
      expect(await land(`${VIDEO}#top`)).toMatch(/^https:\/\/invidious\d\.test\/watch\?v=jNQXAC9IVRw#top$/);
      await pressBack();
      await arrives(BLOG);
    }
    await onBlog(EMBED);
    await eventually(() =>
      expect(web.requests).toContainEqual(expect.stringMatching(/^https:\/\/invidious\d\.test\/embed/)),
    );

    // Links skip a gateway that is known to hang, but each one makes the extension check it again.
    proxy.trouble = undefined;
    proxy.requests.length = 0;
    await changing(() => land(VIDEO));
    expect(proxy.paths()).toEqual(['/rules/extension.json']);
    await land(VIDEO);
    expect(linksSeenBy(proxy)).toHaveLength(1);
  });

  test('picking in the browser shows the gateway no link, and with no instance left offers the original', async (context) => {
    const user = await setUp(context, browserName, 'local');
    const { proxy, web, page, land, onBlog, arrives, store, stored, browser } = user;
    expect(await land(`${VIDEO}&t=5#top`)).toMatch(/^https:\/\/invidious\d\.test\/watch\?v=jNQXAC9IVRw&t=5#top$/);
    expect(await land('https://farside.link/libreddit/r/otters?t=week')).toBe('https://redlib0.test/r/otters?t=week');
    await store({ embeds: true });
    await onBlog(EMBED);
    await eventually(() =>
      expect(web.requests).toContainEqual(expect.stringMatching(/^https:\/\/invidious\d\.test\/embed/)),
    );
    await onBlog(
      `<iframe sandbox="allow-popups" srcdoc="<a href='${VIDEO}' target=_blank style='display:block;height:99px'>Link</a>"></iframe>`,
    );
    web.requests.length = 0;
    const tabs = (await browser.pages()).length;
    // A click before the frame is first painted goes nowhere.
    await eventually(async () => {
      await page.mouse.click(50, 50);
      await sleep(500);
      expect((await browser.pages()).length).toBeGreaterThan(tabs);
    });
    await eventually(() => expect(web.requests).toContainEqual(expect.stringMatching(ON_INVIDIOUS)));
    await page.bringToFront();

    const { listing } = await stored();
    const [redlib] = listing.instances.redlib;
    await store({ listing: { ...listing, instances: { redlib: [{ ...redlib, tags: ['no-posts'] }] } } });
    expect(await land('https://www.reddit.com/r/otters')).toBe('https://redlib0.test/r/otters');
    await onBlog('<a href="https://redd.it/a1">Link</a>');
    await page.$eval('a', (link) => link.click());
    await arrives('go.html#https://redd.it/a1');
    await eventually(() => page.evaluate(() => document.querySelector('#original.primary').click()));
    await arrives('https://redd.it/a1#nearside-original');
    expect(linksSeenBy(proxy)).toEqual([]);
  });

  test('by choice it moves on from an instance that fails, twice at most, and never from a challenge', async (context) => {
    const services = [invented('invidious', 4), invented('redlib', 2), invented('nitter', 2)];
    const user = await setUp(context, browserName, '', services);
    const { web, page, options, land, arrives, pressBack, permit, store } = user;
    const page500 = reply(500, 'Blocked', { 'content-type': 'text/html' });
    const answering = (address, answer) => Object.assign(web.pages, { [address]: { answer } });
    const showing = (status, html) => reply(status, html, { 'content-type': 'text/html' });
    const video = (number) => `https://invidious${number}.test/watch?v=jNQXAC9IVRw`;
    async function rests(link, address) {
      await land(link, address);
      await sleep(1000);
      await arrives(address);
    }
    await store({ preferences: 'v1~prefer=invidious0.test~prefer=redlib0.test~prefer=nitter0.test' });
    answering(video(0), page500);
    await rests(VIDEO, video(0));

    await permit(['*://*/*'], ['scripting']);
    await options.evaluate(() => chrome.storage.local.set({ moveOn: true }));
    await land(VIDEO, /invidious[123]/);
    await pressBack();
    await arrives(BLOG);
    answering('https://redlib0.test/r/a', (request) => request.socket.destroy());
    await land('https://reddit.com/r/a', 'https://redlib1.test/r/a');

    answering(
      'https://nitter0.test/ann',
      showing(429, '<div class="turnstile-panel"><div class="cf-turnstile"></div></div>'),
    );
    await rests('https://x.com/ann', 'https://nitter0.test/ann');
    // Once the bot wall has been passed, the error behind it shows.
    answering('https://nitter0.test/ann', showing(429, '<form></form><div class="error-panel">Rate limited</div>'));
    await page.evaluate(() => void setTimeout(() => location.reload()));
    await arrives('https://nitter1.test/ann');

    for (const number of [1, 2, 3]) answering(video(number), page500);
    await store({ local: true });
    web.requests.length = 0;
    await land(VIDEO, 'go.html?tried=invidious0.test&tried=');
    expect(new Set(web.requests.filter((url) => url.includes('watch'))).size).toBe(3);
  });

  test('it moves on with the video that failed, not with the one that it landed on', async (context) => {
    const { web, page, options, land, arrives, permit, store } = await setUp(context, browserName);
    await store({ preferences: 'v1~prefer=invidious0.test' });
    await permit(['*://*/*'], ['scripting']);
    await options.evaluate(() => chrome.storage.local.set({ moveOn: true }));
    web.pages['https://invidious0.test/watch?v=jNQXAC9IVRw'] = { html: '<a href="/watch?v=second">Next</a>' };
    web.pages['https://invidious0.test/watch?v=second'] = { answer: reply(500, 'No') };
    await land(VIDEO, /invidious0/);
    await page.click('a');
    await arrives('https://invidious1.test/watch?v=second');
  });

  test('the picking page names only listed hosts, and starts afresh on reload', async (context) => {
    const { page, origin, arrives } = await setUp(context, browserName);
    const tried = 'tried=invidious0.test&tried=Call+us+now&tried=invidious1.test';
    // Firefox never reports that an extension's page has loaded.
    page.goto(`${origin}/go.html?${tried}#${VIDEO}`).catch(() => {});
    await eventually(async () =>
      expect(await page.evaluate(() => document.querySelector('#message').textContent)).toMatch(
        /^These failed: invidious0.test, invidious1.test\. .*offline/,
      ),
    );
    await page.evaluate(() => void setTimeout(() => location.reload()));
    await arrives(ON_INVIDIOUS);
  });

  test("one's own instance, exceptions, and preferences that both ways of picking obey alike", async (context) => {
    const services = [invented('invidious', 6), invented('redlib')];
    const { proxy, web, land, follow, onBlog, store, open, click, permit } = await setUp(
      context,
      browserName,
      '',
      services,
    );
    await permit(originsOf(twitter));
    await store({
      own: { redlib: 'http://mine.test/red', nitter: 'https://bird.test' },
      exceptions: ['reddit.com/r/otters'],
    });
    expect(await land('https://www.reddit.com/r/ottersfans')).toBe('http://mine.test/red/r/ottersfans');
    expect(await land('https://x.com/ann')).toBe('https://bird.test/ann');
    expect(await land('https://farside.link/shitter/ann')).toBe('https://bird.test/ann');
    expect(await follow('https://old.reddit.com/r/Otters/comments/a1')).toBe(
      'https://old.reddit.com/r/Otters/comments/a1',
    );
    web.pages['https://bird.test/ann'] = { html: '<a href="https://x.com/ann">Original</a>' };
    await open('https://bird.test/ann');
    expect(await click()).toBe('https://x.com/ann');
    expect(linksSeenBy(proxy)).toEqual([]);

    await store({ preferences: 'v1~stay=7', embeds: true });
    const home = await land(VIDEO);
    await onBlog(EMBED);
    expect([await land(VIDEO), web.requests.find((url) => url.includes('.test/embed'))]).toEqual([
      home,
      home.replace('watch?v=', 'embed/'),
    ]);
    await store({ local: true });
    expect(await land(VIDEO)).toBe(home);
    await store({ preferences: `v1~stay=7~avoid=${new URL(home).host}`, local: false });
    const second = await land(VIDEO);
    await store({ local: true });
    expect([await land(VIDEO), second === home]).toEqual([second, false]);
    // No other page may choose a path on one's own instance.
    expect(await land('https://farside.link/redlib/settings/update?theme=dark')).toContain('https://redlib0.test/');
  });
}
