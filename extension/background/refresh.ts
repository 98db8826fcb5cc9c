// Keeps the gateway's list fresh. While it works, requests go by the clock alone, so that they say nothing of what the
// visitor does.
import { fetchListing } from '../shared/gateway.js';
import { mayWatchGateway } from '../shared/permissions.js';
import { readSettings, type Settings, saveSettings } from '../shared/settings.js';
import { gatewayState, noteGateway } from '../shared/situation.js';

export const REFRESH_ALARM = 'refresh';
const ALARM_MINUTES = 15;
/** Half of the recorded outages of instances last longer than this. */
const MEAN_WAIT_MS = 2 * 60 * 60 * 1000;

const nextWaitMs = (): number => MEAN_WAIT_MS * (0.75 + Math.random() / 2);

/** While the gateway does not answer, its last listing stands. */
async function refresh(settings: Settings): Promise<void> {
  // Without permission for its host, the request would carry an Origin header that names this installation.
  if (!(await mayWatchGateway(settings))) return;
  const { gateway } = settings;
  const listing = await fetchListing(gateway).catch(() => undefined);
  if (listing) await noteGateway('working');
  else if ((await gatewayState()) === 'working') await noteGateway('failing');
  if (listing && gateway === (await readSettings()).gateway)
    await saveSettings({ listing, refreshAt: Date.now() + nextWaitMs() });
}

export async function refreshIfDue(): Promise<void> {
  // The ordinary profile's worker does it for both.
  if (chrome.extension.inIncognitoContext) return;
  const settings = await readSettings();
  const waitMs = (settings.refreshAt ?? 0) - Date.now();
  // A longer wait was set before the clock was put back.
  if (waitMs <= 0 || waitMs >= 2 * MEAN_WAIT_MS) await refresh(settings);
}

/** No link goes to a gateway that hangs, so only this can find that it works again. */
export async function refreshIfHanging(): Promise<void> {
  const settings = await readSettings();
  if (!settings.local && (await gatewayState()) === 'hanging') await refresh(settings);
}

export const startRefreshing = (): Promise<void> =>
  chrome.alarms.create(REFRESH_ALARM, { periodInMinutes: ALARM_MINUTES });
