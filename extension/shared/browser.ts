export const IS_CHROMIUM: boolean = location.protocol === 'chrome-extension:';

/** The extension's page that picks an instance for the link in its fragment. */
export const PICKING_PAGE: string = chrome.runtime.getURL('go.html');

/** Browsers differ in which events include the fragment, so addresses are compared without it. */
export const withoutFragment = (address: string = ''): string => address.replace(/#.*/, '');
