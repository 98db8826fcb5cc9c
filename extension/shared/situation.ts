// What decides where links go, besides the settings.

import type { Situation } from '../rules/destination.js';
import { PICKING_PAGE } from './browser.js';
import { isPermitted, mayWatchGateway } from './permissions.js';
import type { Settings } from './settings.js';

const isGatewayFailing = async (): Promise<boolean> =>
  (await chrome.storage.session.get('gateway')).gateway === 'failing';

export async function noteGateway(gateway: 'working' | 'failing'): Promise<void> {
  if ((gateway === 'failing') !== (await isGatewayFailing())) await chrome.storage.session.set({ gateway });
}

export const situationOf = async (settings: Settings): Promise<Situation> => ({
  pickingPage: PICKING_PAGE,
  gatewayWatched: await mayWatchGateway(settings),
  permitted: await isPermitted(settings),
  gatewayFailing: await isGatewayFailing(),
});
