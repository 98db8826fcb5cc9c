export const IS_CHROMIUM: boolean = location.protocol === 'chrome-extension:';

/** Picks an instance for the link in its fragment. */
export const PICKING_PAGE: string = chrome.runtime.getURL('go.html');
