// Keeps our copy of the gateway's list fresh. While the gateway works, these requests follow a timer alone, so that
// they reveal nothing about what the visitor does.

import { gatewayState, noteGateway } from '../shared/browser-state.js';
import { fetchListing } from '../shared/gateway.js';
import { mayWatchGateway } from '../shared/permissions.js';
import { readSettings, type Settings, saveSettings } from '../shared/settings.js';

export const REFRESH_ALARM = 'refresh';
const ALARM_MINUTES = 15;
/** Half of the recorded outages of instances last longer than this, so a list of this age is still useful. */
const MEAN_WAIT_MS = 2 * 60 * 60 * 1000;

const nextWaitMs = (): number => MEAN_WAIT_MS * (0.75 + Math.random() / 2);

/** Fetches the list. If the gateway does not answer, the last list stays in use. */
async function refresh(settings: Settings): Promise<void> {
  // Without permission for the gateway's host, the request would have an Origin header that identifies this browser.
  if (!(await mayWatchGateway(settings))) return;
  const { gateway } = settings;
  const listing = await fetchListing(gateway).catch(() => undefined);
  if (listing) await noteGateway('working');
  else if ((await gatewayState()) === 'working') await noteGateway('failing');
  if (listing && gateway === (await readSettings()).gateway)
    await saveSettings({ listing, refreshAt: Date.now() + nextWaitMs() });
}

export async function refreshIfDue(): Promise<void> {
  // A private window's worker shares the list that the ordinary one fetches.
  if (chrome.extension.inIncognitoContext) return;
  const settings = await readSettings();
  const waitMs = (settings.refreshAt ?? 0) - Date.now();
  // A wait that is too long was set before the clock was put back.
  if (waitMs <= 0 || waitMs >= 2 * MEAN_WAIT_MS) await refresh(settings);
}

/** Links are not sent to a gateway that hangs, so this request is the only way to find that it works again. */
export async function refreshIfHanging(): Promise<void> {
  const settings = await readSettings();
  if (!settings.local && (await gatewayState()) === 'hanging') await refresh(settings);
}

export const startRefreshing = (): Promise<void> =>
  chrome.alarms.create(REFRESH_ALARM, { periodInMinutes: ALARM_MINUTES });
