import { choicesIn } from '../rules/choices.js';
import { readSettings, saveSettings } from '../shared/settings.js';

/** Stores the choices made on the gateway's set-up page. They arrive in defaults.json, which an update replaces. */
export async function keepFirstChoices(): Promise<void> {
  const { gateway } = await chrome.storage.local.get('gateway');
  if (gateway !== undefined) return;
  const settings = await readSettings();
  if (!settings.listing) return;
  const choices = choicesIn(await chrome.declarativeNetRequest.getDynamicRules(), settings);
  const saved = await chrome.storage.local.get(Object.keys(choices));
  await saveSettings({ ...choices, listing: settings.listing, ...saved });
}
