import { chromium } from 'playwright-core';
import { afterEach, expect } from 'vitest';
import { listed, startGateway } from './gateway.js';
import { redlib, redlibPage, redlibPost } from './pages.js';
import { need } from './programs.js';
import { reply, serveMany } from './servers.js';

// No name resolves, so not even a mistake can lead the browser off loopback.
const OFFLINE = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';

// This runs before the test's servers stop, so a late request for an icon cannot be refused and count as an error.
const opened = [];
afterEach(async () => {
  const closing = opened.splice(0);
  await Promise.all(closing.map(({ browser }) => browser.close()));
  expect(closing.flatMap(({ errors }) => errors)).toEqual([]);
});

/** A page in real Chromium. The test fails if it logs an error, which includes any CSP violation. */
export async function openPage(context, { backForwardCache = false, ...options } = {}) {
  const names = process.env.CHROMIUM ? [process.env.CHROMIUM] : ['chromium', 'chromium-browser', 'google-chrome'];
  const browser = await chromium.launch({
    executablePath: need(context, ...names),
    args: [OFFLINE, '--disable-quic'],
    ignoreDefaultArgs: backForwardCache ? ['--disable-back-forward-cache'] : [],
  });
  const page = await browser.newPage(options);
  const errors = [];
  // A refusal's own status is reported as a failed load.
  const isRefusal = (message) =>
    /status of (403|404|429|503)/.test(message.text()) && !message.location().url.includes('/assets/');
  page.on('console', (message) => message.type() === 'error' && !isRefusal(message) && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  opened.push({ browser, errors });
  return page;
}

/** A gateway that has checked three local Redlib instances. */
export async function threeInstances(settings, otherServices = []) {
  const sites = await serveMany(3, redlib(reply(200, redlibPage(redlibPost()), { 'content-type': 'text/html' })));
  const gateway = await startGateway([listed('redlib', sites), ...otherServices], settings);
  await gateway.checked();
  return { sites, gateway };
}
