import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { afterThisTest, forThisFile } from './cleanup.js';
import { startGateway } from './gateway.js';
import { anubis, otherSite, redlib, redlibPage, redlibPost } from './pages.js';
import { CHROMIUM_ARGS, needChromium } from './programs.js';
import { reply, serve, serveMany } from './servers.js';
import { listed } from './services.js';

export const launchOptions = (context) => ({ executablePath: needChromium(context), args: CHROMIUM_ARGS });

/** A page in real Chromium. The test fails if it logs an error, which includes any CSP violation. */
export async function openPage(context, { backForwardCache = false, ...options } = {}) {
  const ignoreDefaultArgs = backForwardCache ? ['--disable-back-forward-cache'] : [];
  const launch = () => chromium.launch({ ...launchOptions(context), ignoreDefaultArgs });
  const browser = await forThisFile(`Chromium, page cache ${backForwardCache}`, launch);
  const page = await (await browser.newContext(options)).newPage();
  const errors = [];
  // The browser reports the status of our own error pages as a failed load.
  const isRefusal = (message) =>
    /status of (403|404|429|503)/.test(message.text()) && !message.location().url.includes('/assets/');
  // Chromium may ask for an instance's icon so late that the policy of our next page blocks the request.
  const isInstanceIcon = (message) => message.text().includes('/favicon.ico');
  page.on('console', (message) => {
    if (message.type() === 'error' && !isRefusal(message) && !isInstanceIcon(message)) errors.push(message.text());
  });
  page.on('pageerror', (error) => errors.push(error.message));
  // This runs before the servers stop, so that a late request for an icon is not refused and counted as an error.
  afterThisTest.push(async () => {
    await page.context().close();
    expect(errors).toEqual([]);
  });
  return page;
}

export const PHONE = { viewport: { width: 390, height: 664 }, hasTouch: true };

export const workingRedlibs = (count) =>
  serveMany(count, redlib(reply(200, redlibPage(redlibPost()), { 'content-type': 'text/html' })));

/** Services that are walled, empty and down. */
export const troubled = async () => [
  listed('invidious', [await serve(anubis()), await serve(otherSite)]),
  listed('piped', []),
  listed('nitter', [await serve(reply(502))]),
];

/** A gateway that has checked three local Redlib instances. */
export async function threeInstances(settings, otherServices = []) {
  const sites = await workingRedlibs(3);
  const gateway = await startGateway([listed('redlib', sites), ...otherServices], settings);
  await gateway.checked();
  return { sites, gateway };
}
