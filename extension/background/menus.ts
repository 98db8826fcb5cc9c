// The context menu and the keyboard shortcut. Neither can show a message, so an error opens a page.
import { type Action, perform } from '../shared/actions.js';
import { readSettings, saveSettings } from '../shared/settings.js';

const FOR_LINKS: Record<Action, string> = {
  frontend: 'Open link on a frontend',
  another: 'Open link on another instance',
  original: 'Open the original',
};

export async function createMenu(paused: boolean): Promise<void> {
  await chrome.contextMenus.removeAll();
  const onLinks = { contexts: ['link'] as ['link'], targetUrlPatterns: ['*://*/*'] };
  for (const [id, title] of Object.entries(FOR_LINKS)) chrome.contextMenus.create({ ...onLinks, id, title });
  chrome.contextMenus.create({ ...onLinks, id: 'pause', title: 'Pause redirects', type: 'checkbox', checked: paused });
}

async function explain({ message }: Error): Promise<void> {
  await chrome.tabs.create({ url: `popup.html?${new URLSearchParams({ message })}` });
}

/** The tab starts empty, because the rule that lets it reach the original site needs the tab's id. */
async function newTabBeside(tab: chrome.tabs.Tab | undefined): Promise<number> {
  const { id } = await chrome.tabs.create({ url: 'about:blank', windowId: tab?.windowId, openerTabId: tab?.id });
  return id ?? chrome.tabs.TAB_ID_NONE;
}

export async function onMenuClick(click: chrome.contextMenus.OnClickData, tab?: chrome.tabs.Tab): Promise<void> {
  if (click.menuItemId === 'pause') return saveSettings({ paused: !(await readSettings()).paused });
  await perform(click.menuItemId as Action, click.linkUrl ?? '', () => newTabBeside(tab)).catch(explain);
}

export async function onShortcut(command: string, tab?: chrome.tabs.Tab): Promise<void> {
  const { id, url = '' } = tab ?? {};
  if (id !== undefined) await perform(command as Action, url, async () => id).catch(explain);
}
