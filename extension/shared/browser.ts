export const IS_CHROMIUM: boolean = location.protocol === 'chrome-extension:';

/** Picks an instance for the link in its fragment. */
export const PICKING_PAGE: string = chrome.runtime.getURL('go.html');

/** Browsers differ in which events give an address with its fragment. */
export const withoutFragment = (address: string = ''): string => address.replace(/#.*/, '');
