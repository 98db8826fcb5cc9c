// The background script. It keeps the browser's redirect rules in step with the settings. The browser applies those
// rules by itself, without waking this script.

import { rulesFor } from '../rules/rules.js';
import { beginAttempt, forgetAttempt, type Sent } from '../shared/attempts.js';
import { browserStateFor } from '../shared/browser-state.js';
import { noticesFor } from '../shared/notices.js';
import { followTab, onAwayAlarm, releaseFromOriginal } from '../shared/original-tabs.js';
import { giveBackSpare, isPermitted } from '../shared/permissions.js';
import { activeSites, readSettings, type Settings } from '../shared/settings.js';
import * as failover from './failover.js';
import { keepFirstChoices } from './first-choices.js';
import { createMenu, onMenuClick, onShortcut } from './menus.js';
import * as moveOn from './move-on.js';
import { REFRESH_ALARM, refreshIfDue, refreshIfHanging, startRefreshing } from './refresh.js';
import { keepWorkersOff, removeWorkerAt } from './service-workers.js';

async function badgeFor(settings: Settings): Promise<string> {
  if (settings.paused || !settings.listing) return 'off';
  const notices = await noticesFor(settings);
  return notices.some(({ kind }) => kind !== 'old gateway') ? '!' : '';
}

async function applySettings(): Promise<void> {
  await keepFirstChoices();
  const settings = await readSettings();
  const present = await chrome.declarativeNetRequest.getDynamicRules();
  const addRules = rulesFor(settings, await browserStateFor(settings));
  // The new ids are removed too, because in Chromium a private window's worker may be adding the same rules just now.
  const removeRuleIds = [...new Set([...present, ...addRules].map(({ id }) => id))];
  await chrome.declarativeNetRequest.updateDynamicRules({ removeRuleIds, addRules });
  await keepWorkersOff(activeSites(settings));
  await createMenu(settings.paused);
  await chrome.action.setBadgeText({ text: await badgeFor(settings) });
}

/** Updates must not overlap, since each removes the rules that the previous one added. */
const applyInTurn = () => navigator.locks.request('settings', applySettings);

/** Runs once each time the extension is loaded, since session rules are lost then. This script wakes far more often. */
async function start(): Promise<void> {
  const { started } = await chrome.storage.session.get('started');
  if (started) return;
  await applyInTurn();
  // This is set last, so that a start which failed is tried again when the script next wakes.
  await chrome.storage.session.set({ started: true });
  await refreshIfDue();
  await startRefreshing();
}

const starting = start();
chrome.runtime.onInstalled.addListener(async ({ reason }) => {
  await starting;
  if (reason !== 'install' && reason !== 'update') return;
  const settings = await readSettings();
  if (reason === 'update') await giveBackSpare(settings);
  // An update in Firefox grants no new hosts, and only a page can ask for them, so the options are opened.
  if (!settings.listing || !(await isPermitted(settings))) await chrome.runtime.openOptionsPage();
});
// The browser runs this script at start-up only if it listens for this event.
chrome.runtime.onStartup.addListener(() => starting);
chrome.storage.local.onChanged.addListener(applyInTurn);
chrome.storage.session.onChanged.addListener(({ gateway }) => gateway && applyInTurn());
chrome.permissions.onAdded.addListener(applyInTurn);
chrome.permissions.onRemoved.addListener(applyInTurn);
chrome.alarms.onAlarm.addListener(({ name }) => (name === REFRESH_ALARM ? refreshIfDue() : onAwayAlarm(name)));
chrome.contextMenus.onClicked.addListener(onMenuClick);
chrome.commands.onCommand.addListener(onShortcut);

// The filter is wide, but the browser reports only on hosts that the extension has permission for.
const PAGES: chrome.webRequest.RequestFilter = { urls: ['*://*/*'], types: ['main_frame', 'sub_frame'] };
chrome.webRequest.onBeforeRequest.addListener(failover.onRequest, PAGES);
for (const { onRedirect, onAnswer, onError } of [failover, moveOn]) {
  chrome.webRequest.onBeforeRedirect.addListener(onRedirect, PAGES);
  chrome.webRequest.onCompleted.addListener(onAnswer, PAGES, ['responseHeaders']);
  chrome.webRequest.onErrorOccurred.addListener(onError, PAGES);
}
// The picking page (go.html) sends a message to say where it is sending its tab.
chrome.runtime.onMessage.addListener((sent: Sent, { tab }, answer) => {
  if (tab?.id !== undefined) {
    failover.stopWaiting(tab.id);
    void beginAttempt(tab.id, sent);
    void refreshIfHanging();
  }
  answer();
});

chrome.tabs.onRemoved.addListener((tabId) => Promise.all([releaseFromOriginal(tabId), forgetAttempt(tabId)]));
chrome.tabs.onUpdated.addListener(async (tabId, change, { url }) => {
  if (change.url || change.status) await followTab(tabId, url, change.status === 'complete');
  if (change.status === 'complete' && url) await removeWorkerAt(url, activeSites(await readSettings()));
});
