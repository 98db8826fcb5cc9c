// What the browser reports of a page's request.
export type Request = Pick<chrome.webRequest.OnCompletedDetails, 'requestId' | 'url' | 'tabId' | 'type' | 'method'> & {
  documentLifecycle?: string;
};
export type Answer = chrome.webRequest.OnCompletedDetails;
export type Redirect = Request & { redirectUrl: string };
export type Failure = Request & { error: string };

/** Not a frame, a form's post, or a page that the browser loads ahead of time. */
export const isNavigation = ({ type, tabId, method, documentLifecycle }: Request): boolean =>
  type === 'main_frame' && tabId >= 0 && method === 'GET' && documentLifecycle !== 'prerender';

/** The visitor went elsewhere, or the browser refused something of its own accord. */
const isCancelled = (error: string): boolean => /ABORT|BLOCKED|NS_BINDING|CSP_|XFO_/.test(error);

/** Nothing else could be reached either. The browser's own page says so, and tries again on reload. */
const isOffline = (error: string): boolean =>
  /INTERNET_DISCONNECTED|NS_ERROR_OFFLINE/.test(error) ||
  (/NAME_NOT_RESOLVED|UNKNOWN_HOST/.test(error) && !navigator.onLine);

export const isServersFault = ({ error }: Failure): boolean => !isCancelled(error) && !isOffline(error);
