import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { originsOf } from '../../../extension/shared/origins.js';
import { reddit } from '../../../src/sites/reddit.js';
import { twitter } from '../../../src/sites/twitter.js';
import { wikipedia } from '../../../src/sites/wikipedia.js';
import { eventually, startGateway } from '../../support/gateway.js';
import { reply } from '../../support/servers.js';
import { invented } from '../../support/services.js';
import { BLOG, ON_INVIDIOUS, setUp, VIDEO } from '../../support/user.js';

export function redirectingTests(browserName) {
  test('links are taken over at once, and nothing else is', async (context) => {
    const { gateway, web, page, open, follow, click, onBlog, gatewaySaw } = await setUp(context, browserName);
    for (const link of [
      'https://www.reddit.com/login?dest=%2Fr%2Fa',
      'https://www.reddit.com/api/v1/authorize?client_id=a&state=secret',
      'https://www.reddit.com/',
      'https://studio.youtube.com/channel/UC1',
      'https://en.wikipedia.org/wiki/Otter',
      'https://github.com/nodejs/node',
      'https://x.com/jack/status/20',
    ])
      expect(await follow(link)).toBe(link);
    await onBlog(
      '<form method="post" action="https://www.reddit.com/r/otters"><button name="password">Go</button></form>',
    );
    expect(await click('button')).toBe('https://www.reddit.com/r/otters');
    await onBlog('<iframe src="https://www.youtube.com/embed/jNQXAC9IVRw"></iframe>');
    expect(web.requests).toContain('https://www.youtube.com/embed/jNQXAC9IVRw');
    expect(await gatewaySaw()).toBeNull();

    web.requests.length = 0;
    expect(await follow(`${VIDEO}&t=5#top`)).toMatch(/^https:\/\/invidious\d\.test\/watch\?v=jNQXAC9IVRw&t=5#top$/);
    expect(await open('https://youtu.be/jNQXAC9IVRw')).toMatch(ON_INVIDIOUS);
    expect(await follow('https://farside.link/libreddit/r/otters?t=week')).toBe('https://redlib0.test/r/otters?t=week');
    expect(web.requests.filter((url) => /youtu|farside/.test(new URL(url).host))).toEqual([]);

    await page.goto(`${gateway.url}/setup`);
    await page.click('section .test');
    await eventually(async () =>
      expect(await page.$eval('section .result', (result) => result.textContent)).toBe('It works.'),
    );
  });

  test('the download and the options choose the sites, the hop page, embeds and the gateway', async (context) => {
    const user = await setUp(context, browserName, 'chosen=1&site=wikipedia&site=youtube');
    const { gateway, web, options, follow, onBlog, changing, submit, says, consentTo, permit } = user;
    expect(await follow('https://en.wikipedia.org/wiki/Otter#Diet')).toBe(
      'https://wikiless0.test/wiki/Otter?lang=en#Diet',
    );
    expect(await follow('https://redd.it/abc')).toBe('https://redd.it/abc');
    expect(await options.$eval('label:has([value=imdb])', (label) => label.textContent)).toContain(
      'not on this gateway',
    );

    await consentTo(originsOf(reddit));
    await changing(() => submit({ '[value=reddit]': true, '[value=wikipedia]': false, '#hop': true, '#embeds': true }));
    // The rules may change twice, first for the permission and then for the options.
    await eventually(async () =>
      expect(await follow('https://redd.it/abc')).toBe(`${gateway.url}/_/https://redd.it/abc`),
    );
    expect(await follow('https://en.wikipedia.org/wiki/Otter')).toBe('https://en.wikipedia.org/wiki/Otter');
    await onBlog('<iframe src="https://www.youtube-nocookie.com/embed/jNQXAC9IVRw"></iframe>');
    expect(web.requests.filter((url) => url.includes('/embed/'))).toEqual([
      expect.stringMatching(/^https:\/\/invidious\d/),
    ]);

    await submit({ '#gateway': 'ftp://near.test' });
    await says('as a web address');
    await submit({ '#gateway': 'blog.test' });
    await says('https://blog.test');
    await says('Nothing was saved');
    const other = await startGateway([invented('nitter')], { TEST: 1 });
    await changing(() => submit({ '#gateway': ` ${other.url}/ `, '[value=x-twitter]': true, '#hop': false }));
    await changing(() => permit(originsOf(twitter)));
    expect(await follow('https://x.com/jack/status/20')).toBe('https://nitter0.test/jack/status/20');
    expect(await follow(VIDEO)).toBe(VIDEO);
  });

  test('options are kept through export and import, a bad file changes nothing, and old ones open whole', async (context) => {
    const { options, gateway, stored, submit, changing, says, land } = await setUp(context, browserName);
    const released = {
      version: 1,
      gateway: gateway.url,
      sites: { reddit: false },
      hop: true,
      embeds: true,
      paused: false,
    };
    await changing(() => options.evaluate((values) => chrome.storage.local.set(values), released));
    await eventually(async () => expect(await options.$eval('[value=reddit]', (box) => box.checked)).toBe(false));
    const typed = {
      '#own-invidious': 'localhost:3000/',
      '#avoid': 'https://A.test/x',
      '#exceptions': 'https://www.youtube.com/@kiln/',
    };
    await changing(() =>
      submit({ ...typed, '#stay': true, '[value=sfw]': true, '#gateway': `${gateway.url.slice(7)}/setup` }),
    );
    const saved = await stored();
    expect(saved).toMatchObject({
      ...released,
      own: { invidious: 'http://localhost:3000' },
      exceptions: ['youtube.com/@kiln'],
    });
    expect(saved.preferences).toMatch(/^v1~stay=\d+~avoid=a\.test~no=sfw$/);

    const exported = await options.evaluate(
      () =>
        new Promise((resolve) => {
          HTMLAnchorElement.prototype.click = function () {
            resolve(fetch(this.href).then((response) => response.text()));
          };
          document.querySelector('#export').click();
        }),
    );
    const importing = (text) =>
      options.evaluate((text) => {
        const chosen = new DataTransfer();
        chosen.items.add(new File([text], 'options.json'));
        Object.assign(document.querySelector('#file'), { files: chosen.files }).dispatchEvent(new Event('change'));
      }, text);
    await importing(exported.replace('"hop": true', '"hop": "yes"'));
    await says('"hop" must be true or false. Nothing was saved.');
    expect(await stored()).toEqual(saved);
    await changing(() => submit({ '#own-invidious': '', '#hop': false, '#stay': false }));
    expect(await land(VIDEO)).toMatch(ON_INVIDIOUS);
    await importing(exported);
    await says('Imported.');
    expect(await stored()).toEqual(saved);
  });

  test('whoever opens the original stays there', async (context) => {
    const { gateway, web, page, browser, open, click, follow } = await setUp(context, browserName);
    const [post, signIn, back] = [
      'https://www.reddit.com/r/otters',
      'https://id.test/',
      'https://www.reddit.com/signed-in',
    ];
    web.pages[post] = { html: `<a id="next" href="/r/seals">Next</a> <a id="in" href="${signIn}">Sign in</a>` };
    web.pages[signIn] = { html: `<a href="${back}">Allow</a>` };
    web.pages[back] = { forward: post };

    web.pages['https://www.reddit.com/'] = { html: `<a href="${post}" rel="noreferrer">Otters</a>` };
    await open('https://www.reddit.com/');
    expect(await click()).toBe(post);

    await open(`${gateway.url}/~v1~manual/_/${post}`);
    expect(await click('a[href^="https://www.reddit.com"]')).toBe(`${post}#nearside-original`);
    expect(await click('#next')).toBe('https://www.reddit.com/r/seals');
    await page.reload();
    expect(await page.evaluate(() => location.host)).toBe('www.reddit.com');
    expect(await open(post)).toBe(post);
    await click('#in');
    expect(await click()).toBe(post);

    // The original is kept only for this site, and only in this tab.
    expect(await follow(VIDEO)).toMatch(ON_INVIDIOUS);
    const other = await browser.newPage();
    await other.goto(post);
    expect(await other.evaluate(() => location.host)).toBe('redlib0.test');
  });

  test('a reload on the original stays, and so does Back after a stay has ended', async (context) => {
    const { web, page, options, open, click, arrives, pressInPopup } = await setUp(context, browserName);
    const expectTabRules = (count) =>
      eventually(async () => {
        const rules = await options.evaluate(() => chrome.declarativeNetRequest.getSessionRules());
        expect(rules.filter(({ action }) => action.type === 'allow')).toHaveLength(count);
      });
    await open('https://www.youtube.com/');
    await page.evaluate((link) => history.pushState(null, '', link), VIDEO);
    await sleep(500);
    await options.evaluate(async () => chrome.tabs.reload((await chrome.tabs.query({ active: true }))[0].id));
    await eventually(async () =>
      expect(await page.evaluate(() => performance.getEntriesByType('navigation')[0].type)).toBe('reload'),
    );
    await arrives(VIDEO);
    expect(web.requests).toContain(VIDEO);

    web.pages[VIDEO] = { html: `<a href="${BLOG}">Away</a><script>onunload = () => {}</script>` };
    await open('https://invidious0.test/watch?v=jNQXAC9IVRw');
    await expectTabRules(0);
    await pressInPopup(page, 'original');
    await arrives(VIDEO);
    await expectTabRules(2);
    await click();
    await eventually(() =>
      options.evaluate(async () => {
        const { name } = (await chrome.alarms.getAll()).find((alarm) => alarm.name.startsWith('stay'));
        await chrome.alarms.create(name, { when: Date.now() });
      }),
    );
    await expectTabRules(1);
    await page.evaluate(() => history.back());
    await arrives(VIDEO);
    expect(await open('https://youtu.be/jNQXAC9IVRw')).toMatch(ON_INVIDIOUS);
  });

  test("an instance's link to its own original goes there and stays, and its other links do not", async (context) => {
    const { web, open, click } = await setUp(context, browserName);
    const onInstance = 'https://invidious0.test/watch?v=jNQXAC9IVRw';
    web.pages[onInstance] = {
      html: `<a href="${VIDEO}" rel="noreferrer">Watch</a> <a id="post" href="https://redd.it/a1">Post</a>`,
    };
    web.pages[VIDEO] = { html: '<a href="/watch?v=next">Next</a>' };
    await open(onInstance);
    expect([await click(), await click()]).toEqual([VIDEO, 'https://www.youtube.com/watch?v=next']);
    await open(onInstance);
    expect(await click('#post')).toBe('https://redlib0.test/comments/a1');
  });

  test('the list is asked for again when it is due, and after a failure, but not before', async (context) => {
    const { options, proxy, stored } = await setUp(context, browserName);
    const hoursLeft = ((await stored()).refreshAt - Date.now()) / 3_600_000;
    expect([hoursLeft > 1.4, hoursLeft < 2.5]).toEqual([true, true]);
    async function requestsAtAlarm() {
      proxy.requests.length = 0;
      await options.evaluate(async () => {
        const rung = new Promise((resolve) => chrome.alarms.onAlarm.addListener(resolve));
        await chrome.alarms.create('refresh', { when: Date.now() });
        await rung;
        await new Promise((resolve) => setTimeout(resolve, 700));
      });
      return proxy.paths();
    }
    expect(await requestsAtAlarm()).toEqual([]);
    await options.evaluate(() => chrome.storage.local.set({ refreshAt: 1 }));
    proxy.trouble = reply(502);
    await requestsAtAlarm();
    await eventually(() => expect(proxy.paths()).toEqual(['/rules/extension.json']));
    expect(await stored()).toMatchObject({ refreshAt: 1, listing: { instances: { redlib: [{ standing: 0 }] } } });
    proxy.trouble = undefined;
    await requestsAtAlarm();
    await eventually(async () => expect((await stored()).refreshAt).toBeGreaterThan(Date.now()));
  });

  test('a missing permission is said and fails the test link, and a gateway on plain http gets no Referer', async (context) => {
    const { web, options, gateway, follow, land, store, submit, says, permit, changing } = await setUp(
      context,
      browserName,
    );
    const notices = () => options.$eval('#notices', ({ textContent }) => textContent);
    await store({ sites: { wikipedia: true } });
    await eventually(async () => expect(await notices()).toContain('lacks a permission for Wikipedia'));
    expect(await follow('https://nearside.invalid/')).toBe('https://nearside.invalid/');
    await changing(() => permit(originsOf(wikipedia)));
    expect(await follow('https://en.wikipedia.org/wiki/Otter')).toContain('wikiless0.test');
    await eventually(async () => expect(await notices()).toBe(''));

    const listing = await gateway.json('/rules/extension.json');
    web.pages['http://home.test:4002/rules/extension.json'] = {
      answer: reply(200, listing, { 'access-control-allow-origin': '*' }),
    };
    await changing(() => submit({ '#gateway': 'http://home.test:4002' }));
    await says('Saved, but there is no permission for the gateway home.test:4002.');
    // Without permission for the gateway's host the Referer could not be removed, so the browser picks.
    expect(await land(VIDEO)).toMatch(ON_INVIDIOUS);
    expect(web.requests.filter((url) => url.includes('home.test'))).toHaveLength(1);
  });
}
