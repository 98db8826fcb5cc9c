// The details that the browser reports about a page's request.
export type Request = Pick<chrome.webRequest.OnCompletedDetails, 'requestId' | 'url' | 'tabId' | 'type' | 'method'> & {
  documentLifecycle?: string;
};
export type Answer = chrome.webRequest.OnCompletedDetails;
export type Redirect = Request & { redirectUrl: string };
export type FailedRequest = Request & { error: string };

/** Whether the visitor is opening a page, as opposed to a frame, a form's POST or a page loaded ahead of time. */
export const isNavigation = ({ type, tabId, method, documentLifecycle }: Request): boolean =>
  type === 'main_frame' && tabId >= 0 && method === 'GET' && documentLifecycle !== 'prerender';

/** The visitor went elsewhere, or the browser itself blocked the request. */
const isCancelled = (error: string): boolean => /ABORT|BLOCKED|NS_BINDING|CSP_|XFO_/.test(error);

/** Nothing else can be reached either. The browser's own error page says so, and retries on reload. */
const isOffline = (error: string): boolean =>
  /INTERNET_DISCONNECTED|NS_ERROR_OFFLINE/.test(error) ||
  (/NAME_NOT_RESOLVED|UNKNOWN_HOST/.test(error) && !navigator.onLine);

export const isServersFault = ({ error }: FailedRequest): boolean => !isCancelled(error) && !isOffline(error);
