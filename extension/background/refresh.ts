// Keeps the gateway's list fresh. Requests go by the clock alone, so that they say nothing of what the visitor does.
import { fetchListing } from '../shared/gateway.js';
import { readSettings, saveSettings } from '../shared/settings.js';
import { noteGateway } from '../shared/situation.js';

export const REFRESH_ALARM = 'refresh';
const ALARM_MINUTES = 15;
/** Half of the recorded outages of instances last longer than this. */
const MEAN_WAIT_MS = 2 * 60 * 60 * 1000;

const nextWaitMs = (): number => MEAN_WAIT_MS * (0.75 + Math.random() / 2);

/** While the gateway does not answer, its last listing stands, and the next alarm tries again. */
export async function refreshIfDue(): Promise<void> {
  // The ordinary profile's worker does it for both.
  if (chrome.extension.inIncognitoContext) return;
  const { gateway, refreshAt = 0 } = await readSettings();
  const waitMs = refreshAt - Date.now();
  // A longer wait was set before the clock was put back.
  if (waitMs > 0 && waitMs < 2 * MEAN_WAIT_MS) return;
  const listing = await fetchListing(gateway).catch(() => undefined);
  await noteGateway(listing ? 'working' : 'failing');
  if (listing && gateway === (await readSettings()).gateway)
    await saveSettings({ listing, refreshAt: Date.now() + nextWaitMs() });
}

export const startRefreshing = (): Promise<void> =>
  chrome.alarms.create(REFRESH_ALARM, { periodInMinutes: ALARM_MINUTES });
