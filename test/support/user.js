// Acts as someone who has installed the extension from a gateway.
import http from 'node:http';
import { expect } from 'vitest';
import { withExtension } from './extension.js';
import { eventually, startGateway } from './gateway.js';
import { freePort, serve } from './servers.js';
import { invented } from './services.js';

export const VIDEO = 'https://www.youtube.com/watch?v=jNQXAC9IVRw';
export const ON_INVIDIOUS = /^https:\/\/invidious\d\.test\/watch\?v=jNQXAC9IVRw/;
export const BLOG = 'https://blog.test/';

const SERVICES = [invented('invidious', 2), invented('redlib'), invented('wikiless'), invented('gothub')];

// Every test's gateway has the same address, so that the tests can share an installation of the extension.
const GATEWAY_PORT = await freePort();

/** The gateway behind a proxy that records requests, and answers with `trouble` while that is set. */
async function gatewayBehindProxy(services) {
  function answer(request, response) {
    if (proxy.trouble) return proxy.trouble(request, response);
    const { url: path, method, headers } = request;
    const passOn = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    request.pipe(http.request({ host: '127.0.0.1', port: gateway.port, path, method, headers }, passOn));
  }
  const proxy = await serve(answer, undefined, GATEWAY_PORT);
  const gateway = await startGateway(services, { TEST: 1, PUBLIC_URL: proxy.url });
  return { proxy, gateway: { ...gateway, url: proxy.url } };
}

export async function setUp(context, browserName, query, services = SERVICES) {
  const { proxy, gateway } = await gatewayBehindProxy(services);
  const extension = await withExtension(context, browserName, gateway, query);
  const { web, page, options, rules, browser } = extension;

  const addressOf = (tab = page) => tab.evaluate(() => document.readyState === 'complete' && location.href);
  const arrives = (expected, tab = page) =>
    eventually(async () => {
      // Chromium counts a script that Puppeteer runs as a click, and Back would then stop at a page that was only
      // passed through.
      if (browserName === 'Chromium') expect(tab.url()).toMatch(expected);
      expect(await addressOf(tab)).toMatch(expected);
    }, 15_000);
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
  /** Follows a link to wherever it ends, however many pages pass on the way. */
  async function land(link, expected = /^https?:\/\/(?!blog)\w+\.test\//) {
    await onBlog(`<a href="${link}">Link</a>`);
    await page.click('a');
    await arrives(expected);
    return addressOf();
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
  const says = (text) =>
    eventually(async () => expect(await options.$eval('#message', (one) => one.textContent)).toContain(text));
  const store = (values) => changing(() => options.evaluate((values) => chrome.storage.local.set(values), values));
  /**
   * Goes back as the browser's button does, skipping a page that was left without a click. `history.back()` does not.
   */
  const pressBack = () =>
    options.evaluate(async () => chrome.tabs.goBack((await chrome.tabs.query({ active: true }))[0].id));
  /** Grants permissions as a prompt would, since tests cannot click one. */
  async function permit(origins, permissions = []) {
    await extension.consentTo(origins, permissions);
    await options.evaluate((wanted) => chrome.permissions.request(wanted).catch(() => {}), { origins, permissions });
  }
  const stored = () => options.evaluate(() => chrome.storage.local.get(null));
  return {
    ...extension,
    land,
    stored,
    permit,
    pressBack,
    gateway,
    proxy,
    says,
    store,
    arrives,
    click,
    open,
    onBlog,
    follow,
    changing,
    submit,
    newTab,
    gatewaySaw,
  };
}
