// Someone who has installed the extension from a gateway, and what they do with it.
import { expect } from 'vitest';
import { withExtension } from './extension.js';
import { eventually, startGateway } from './gateway.js';
import { invented } from './services.js';

export const VIDEO = 'https://www.youtube.com/watch?v=jNQXAC9IVRw';
export const ON_INVIDIOUS = /^https:\/\/invidious\d\.test\/watch\?v=jNQXAC9IVRw/;
export const BLOG = 'https://blog.test/';

export async function setUp(context, browserName, query) {
  const services = [invented('invidious', 2), invented('redlib'), invented('wikiless'), invented('gothub')];
  const gateway = await startGateway(services, { TEST: 1 });
  const extension = await withExtension(context, browserName, gateway, query);
  const { web, page, options, rules, browser } = extension;

  const addressOf = (tab = page) => tab.evaluate(() => document.readyState === 'complete' && location.href);
  const arrives = (expected, tab) => eventually(async () => expect(await addressOf(tab)).toMatch(expected), 15_000);
  async function click(selector = 'a') {
    await Promise.all([page.waitForNavigation(), page.$eval(selector, (control) => control.click())]);
    return addressOf();
  }
  async function open(address) {
    await page.goto(address);
    return addressOf();
  }
  async function onBlog(html) {
    web.pages[BLOG] = { html };
    await page.goto(BLOG);
  }
  async function follow(link) {
    await onBlog(`<a href="${link}">Link</a>`);
    return click();
  }
  async function changing(change) {
    const before = await rules();
    await change();
    await eventually(async () => expect((await rules()) !== before).toBe(true));
  }
  const submit = (fields) =>
    options.evaluate((fields) => {
      for (const [selector, value] of Object.entries(fields))
        document.querySelector(selector)[typeof value === 'string' ? 'value' : 'checked'] = value;
      document.querySelector('form').requestSubmit();
    }, fields);
  async function newTab(opening) {
    const known = await browser.pages();
    await opening();
    return eventually(
      async () => (await browser.pages()).find((tab) => !known.includes(tab)) ?? expect.fail('No new tab'),
    );
  }
  const gatewaySaw = async () => (await gateway.get('/metrics')).text.match(/^nearside_redirects_total.*/gm);
  return { ...extension, gateway, arrives, click, open, onBlog, follow, changing, submit, newTab, gatewaySaw };
}
