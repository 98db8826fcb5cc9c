// The state of the browser and the gateway, on which the rules depend as well as on the settings.

import type { BrowserState, GatewayState } from '../rules/destination.js';
import { PICKING_PAGE } from './browser.js';
import { isPermitted, mayWatchGateway } from './permissions.js';
import type { Settings } from './settings.js';

export async function gatewayState(): Promise<GatewayState> {
  const { gateway } = await chrome.storage.session.get<{ gateway?: GatewayState }>('gateway');
  return gateway ?? 'working';
}

export async function noteGateway(gateway: GatewayState): Promise<void> {
  if (gateway !== (await gatewayState())) await chrome.storage.session.set({ gateway });
}

export const browserStateFor = async (settings: Settings): Promise<BrowserState> => ({
  pickingPage: PICKING_PAGE,
  gatewayWatched: await mayWatchGateway(settings),
  permitted: await isPermitted(settings),
  gatewayState: await gatewayState(),
});
