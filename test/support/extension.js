// Installs a gateway's zip in a real browser, and gives a test the means to work its button, shortcut and menu.
import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import puppeteer from 'puppeteer-core';
import { expect } from 'vitest';
import { afterThisTest, forThisFile } from './cleanup.js';
import { eventually } from './gateway.js';
import { CHROMIUM_ARGS, need, needChromium } from './programs.js';
import { freePort } from './servers.js';
import { localWeb } from './web.js';

const GECKO_ID = '{6f1d3a52-8c0b-4e57-9a41-2b7e5d90c3f8}';
const FIREFOX_UUID = '11111111-2222-4333-8444-555555555555';

export function unzipped(zip, folder) {
  for (const [name, content] of Object.entries(unzipSync(zip))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const launchChromium = (context, proxyPort) =>
  puppeteer.launch({
    executablePath: needChromium(context),
    pipe: true,
    networkEnabled: false,
    enableExtensions: true,
    args: [
      ...CHROMIUM_ARGS,
      '--no-sandbox',
      '--disable-back-forward-cache',
      '--ignore-certificate-errors',
      `--proxy-server=127.0.0.1:${proxyPort}`,
    ],
  });

async function installInChromium(browser, zip, folder) {
  const id = await browser.installExtension(unzipped(zip, folder));
  const origin = `chrome-extension://${id}`;
  const workerUrl = `${origin}/scripts/extension/background/background.js`;
  const worker = async () => (await browser.waitForTarget((target) => target.url() === workerUrl)).worker();
  await worker();
  const triggerButton = async (page) => {
    await page.triggerExtensionAction((await browser.extensions()).get(id));
    const popup = await (await browser.waitForTarget((target) => target.url() === `${origin}/popup.html`)).asPage();
    await popup.waitForSelector('.ready');
    return popup;
  };
  // Automation cannot reach Chromium's own menus and shortcuts, so their events are dispatched directly.
  const raise = async (event, detail) =>
    (await worker()).evaluate(
      async ([api, name], detail) => chrome[api][name].dispatch(detail, (await chrome.tabs.query({ active: true }))[0]),
      event,
      detail,
    );
  return {
    id,
    origin,
    updateTo: (zip) => browser.installExtension(unzipped(zip, folder)),
    /** Stops the background script, as the browser does after half a minute without a debugger. */
    async putToSleep() {
      await (await worker()).close();
      await eventually(() => expect(browser.targets().map((target) => target.url())).not.toContain(workerUrl));
    },
    /** Records a grant as if the visitor had once agreed, because tests cannot click a permission prompt. */
    async consentTo(origins) {
      const page = await browser.newPage();
      await page.goto('chrome://extensions');
      await page.evaluate(
        (id, origins) => Promise.all(origins.map((origin) => chrome.developerPrivate.addHostPermission(id, origin))),
        id,
        origins,
      );
      await page.close();
    },
    async pressInPopup(page, id) {
      const popup = await triggerButton(page);
      await popup.$eval(`#${id}`, (control) => setTimeout(() => control.click()));
      if (['paused', 'site'].includes(id)) await popup.evaluate(() => setTimeout(close, 100));
    },
    async readPopup(page, pressing) {
      const popup = await triggerButton(page);
      if (pressing) await popup.click(`#${pressing}`).then(() => popup.waitForSelector('#message:not(:empty)'));
      // biome-ignore lint/performance/useDomNodeTextContent: what is hidden must be left out
      const text = await popup.$eval('main', ({ innerText }) => innerText);
      await popup.close();
      return text;
    },
    async pressShortcut(page) {
      // The button grants `activeTab`, as the key would.
      await (await triggerButton(page)).close();
      await raise(['commands', 'onCommand'], 'another');
    },
    chooseInMenu: async (page, menuItemId) =>
      raise(['contextMenus', 'onClicked'], { menuItemId, linkUrl: await page.$eval('a', ({ href }) => href) }),
  };
}

const launchFirefox = (context, proxyPort) =>
  puppeteer.launch({
    acceptInsecureCerts: true,
    networkEnabled: false,
    browser: 'firefox',
    executablePath: need(context, 'firefox-esr', 'firefox'),
    args: ['--remote-allow-system-access'],
    extraPrefsFirefox: {
      'extensions.webextensions.uuids': JSON.stringify({ [GECKO_ID]: FIREFOX_UUID }),
      'extensions.webextensions.keepUuidOnUninstall': true,
      'layout.frame_rate': 10,
      'ui.prefersReducedMotion': 1,
      'browser.newtab.preload': false,
      // Uninstalling closes the extension's tabs. If they were the only ones, Firefox would quit.
      'browser.tabs.closeWindowWithLastTab': false,
      'dom.ipc.processPrelaunch.enabled': false,
      'fission.autostart': false,
      'network.proxy.type': 1,
      'network.proxy.http': '127.0.0.1',
      'network.proxy.http_port': proxyPort,
      'network.proxy.ssl': '127.0.0.1',
      'network.proxy.ssl_port': proxyPort,
      'network.proxy.failover_direct': false,
      'network.proxy.allow_bypass': false,
      'network.dns.forceResolve': '127.0.0.1',
      'network.stricttransportsecurity.preloadlist': false,
      'security.cert_pinning.enforcement_level': 0,
    },
  });

async function installInFirefox(browser, zip, folder) {
  const send = async (method, parameters) => (await browser.connection.send(method, parameters)).result;
  function install(zip) {
    const path = join(folder, `${randomUUID()}.zip`);
    writeFileSync(path, zip);
    return send('webExtension.install', { extensionData: { type: 'archivePath', path } });
  }
  await install(zip);
  const { contexts } = await send('browsingContext.getTree', { 'moz:scope': 'chrome' });

  /** Runs in the browser's own window, until it no longer throws. */
  const inWindow = (work, ...values) =>
    eventually(async () => {
      const expression = `(${work})(...${JSON.stringify(values)})`;
      const ran = await send('script.evaluate', { expression, target: contexts[0], awaitPromise: true });
      expect(ran.exceptionDetails?.text).toBeUndefined();
      return ran.result.value;
    });
  /** Opens the popup, and runs `script` in it until that sends `done`. Gives what it sent, once the popup has closed. */
  const inPopup = (script) =>
    inWindow(
      async (geckoId, script) => {
        const { ExtensionParent } = ChromeUtils.importESModule('resource://gre/modules/ExtensionParent.sys.mjs');
        const find = () =>
          document.querySelector('browser.webextension-popup-browser:not(.webextension-preload-browser)');
        async function until(holds) {
          for (let tries = 0; !holds(); tries++) {
            if (tries === 100) throw new Error(`In the popup, never: ${holds}`);
            await new Promise((resolve) => setTimeout(resolve, 50));
          }
        }
        // A panel left open by an earlier try would keep the popup from showing.
        for (const panel of document.querySelectorAll('panel[panelopen]')) panel.hidePopup();
        await until(() => !find());
        ExtensionParent.apiManager.global
          .browserActionFor(WebExtensionPolicy.getByID(geckoId).extension)
          .triggerAction(window);
        await until(() => find()?.currentURI?.spec.endsWith('popup.html'));
        const { messageManager } = find();
        let sent;
        messageManager.addMessageListener('done', ({ data }) => {
          sent = data;
        });
        const whenReady = `const timer = content.setInterval(() => {
          const page = content.document;
          const done = (text) => (content.clearInterval(timer), sendAsyncMessage('done', text));
          if (page.querySelector('.ready')) { ${script} }
        }, 50)`;
        messageManager.loadFrameScript(`data:,${encodeURIComponent(`{ ${whenReady} }`)}`, false);
        await until(() => sent !== undefined);
        await until(() => !find());
        return sent;
      },
      GECKO_ID,
      script,
    );
  return {
    id: GECKO_ID,
    updateTo: install,
    putToSleep: () =>
      inWindow(async (geckoId) => {
        const { extension } = WebExtensionPolicy.getByID(geckoId);
        await extension.terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true });
        if (extension.backgroundState !== 'stopped') throw new Error(`It is ${extension.backgroundState}`);
      }, GECKO_ID),
    readPopup: (_, pressing = '') =>
      inPopup(`if ('${pressing}' && page.querySelector('#message:empty')) {
          page.notifyUserGestureActivation();
          return page.getElementById('${pressing}').click();
        }
        done(page.querySelector('main').innerText);
        content.setTimeout(() => content.close(), 100);`),
    origin: `moz-extension://${FIREFOX_UUID}`,
    consentTo: (origins, permissions = []) =>
      inWindow(
        (geckoId, granted) => {
          const { ExtensionPermissions } = ChromeUtils.importESModule(
            'resource://gre/modules/ExtensionPermissions.sys.mjs',
          );
          return ExtensionPermissions.add(geckoId, granted, WebExtensionPolicy.getByID(geckoId).extension);
        },
        GECKO_ID,
        { origins, permissions },
      ),
    pressInPopup: (_, id) =>
      inPopup(`done('');
        page.getElementById('${id}').click();
        if (['paused', 'site'].includes('${id}')) content.setTimeout(() => content.close(), 100);`),
    pressShortcut: () => inWindow(() => document.querySelector('keyset[id^=ext-keyset] key[key=L]').doCommand()),
    async chooseInMenu(page, id) {
      await page.click('a', { button: 'right' });
      await inWindow((id) => {
        const menu = document.querySelector('#contentAreaContextMenu');
        menu.querySelector(`menuitem[id$="_${id}"]`).doCommand();
        menu.hidePopup();
      }, id);
    },
  };
}

const BROWSERS = {
  Chromium: { launch: launchChromium, install: installInChromium },
  Firefox: { launch: launchFirefox, install: installInFirefox },
};

async function startBrowser(context, name) {
  const proxyPort = await freePort();
  const browser = await BROWSERS[name].launch(context, proxyPort);
  // The extension's files outlive the test that installed them, so they cannot be in its scratch folder.
  const folder = mkdtempSync(join(tmpdir(), 'nearside-'));
  async function close() {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
  return { browser, proxyPort, folder, close };
}

const untilReady = (options) =>
  eventually(async () => expect(await options.evaluate(() => document.body.className)).toContain('ready'));

const permissionsOf = (options) => options.evaluate(() => chrome.permissions.getAll().then(JSON.stringify));

/** Installs a zip, opens its options, and notes the state in which it starts. */
async function install({ browser, folder }, name, zip) {
  const installed = await BROWSERS[name].install(browser, zip, mkdtempSync(join(folder, 'extension-')));
  const options = await browser.newPage();
  // Firefox never reports that an extension's page has loaded.
  options.goto(`${installed.origin}/options.html`).catch(() => {});
  await untilReady(options);
  // The alarm is the last thing that a start sets.
  await eventually(async () => expect(await options.evaluate(() => chrome.alarms.getAll())).not.toEqual([]));
  const rules = () => options.evaluate(() => chrome.declarativeNetRequest.getDynamicRules().then(JSON.stringify));
  const stored = await options.evaluate(() => chrome.storage.local.get(null));
  const atStart = { stored, rules: await rules(), permissions: await permissionsOf(options) };
  return { ...installed, options, rules, atStart };
}

/** Puts an installation back in the state in which it started, which is much quicker than installing again. */
async function reset({ options, rules, atStart }) {
  await options.evaluate(async (stored) => {
    const added = Object.keys(await chrome.storage.local.get(null)).filter((key) => !(key in stored));
    await chrome.storage.local.set(stored);
    await chrome.storage.local.remove(added);
    await chrome.storage.session.remove('gateway');
    document.body.className = '';
    setTimeout(() => location.reload());
  }, atStart.stored);
  await untilReady(options);
  await eventually(async () => expect((await rules()) === atStart.rules, 'the first rules are back').toBe(true));
}

/** The files in which one download differs from another. */
function choicesIn(zip) {
  const files = unzipSync(zip, { filter: ({ name }) => name.endsWith('.json') });
  return Object.values(files)
    .map((bytes) => strFromU8(bytes))
    .join();
}

async function isReusable({ installation, reusableFor }, zip) {
  if (reusableFor !== choicesIn(zip)) return false;
  // In Firefox, turning a site off gives back its hosts, which only a new installation has again.
  return (await permissionsOf(installation.options)) === installation.atStart.permissions;
}

/**
 * Gives a browser with the extension that `gateway` serves for `query`, as it is just after being installed. The last
 * test's installation is reused if it came from the same download.
 */
export async function withExtension(context, name, gateway, query = '') {
  const shared = await forThisFile(`${name} for extensions`, () => startBrowser(context, name));
  const { browser } = shared;
  // A grant or an update cannot be undone, and a failed test may have left anything behind.
  const preventReuse = () => {
    shared.reusableFor = undefined;
  };
  context.onTestFailed(preventReuse);
  const web = await localWeb(context, shared.proxyPort);
  const zip = (await gateway.get(`/extension.zip?browser=${name}&${query}`)).bytes;
  if (await isReusable(shared, zip)) await reset(shared.installation);
  else {
    if (shared.installation) await browser.uninstallExtension(shared.installation.id);
    shared.installation = await install(shared, name, zip);
    shared.reusableFor = choicesIn(zip);
  }

  const { installation } = shared;
  const tabsBefore = await browser.pages();
  afterThisTest.push(async () => {
    for (const tab of await browser.pages()) if (!tabsBefore.includes(tab)) await tab.close();
  });
  return {
    ...installation,
    consentTo(...grant) {
      preventReuse();
      return installation.consentTo(...grant);
    },
    updateTo(newZip) {
      preventReuse();
      return installation.updateTo(newZip);
    },
    browser,
    web,
    page: await browser.newPage(),
  };
}
