// The option to try another instance when the one that a link was just sent to fails. The visitor's browser can pass a
// bot wall, so it sees failures that no probe can.
import type { Check } from '../../src/site-kit/check.js';
import { HOME_MADE, WALLS } from '../../src/site-kit/wall-markers.js';
import { type Attempt, attemptAt, extendAttempt, forgetAttempt } from '../shared/attempts.js';
import { withoutFragment } from '../shared/browser.js';
import { describeLink } from '../shared/link-info.js';
import { sendOn } from '../shared/sending.js';
import { readSettings } from '../shared/settings.js';
import {
  type Answer,
  type FailedRequest,
  isNavigation,
  isServersFault,
  type Redirect,
  type Request,
} from './requests.js';

const PAGE_START = 200_000;
const CHALLENGE_SIGNS = [...Object.values(WALLS), HOME_MADE.asksToVerify, HOME_MADE.asksToWait];

/** Reads the start of a page. The browser reports an answer before the tab shows it, so this waits until it does. */
async function htmlOf({ tabId, url }: Answer): Promise<string | undefined> {
  const func = (address: string, length: number) =>
    location.href.split('#')[0] === address.split('#')[0] ? document.documentElement.outerHTML.slice(0, length) : '';
  for (let tries = 0; tries < 20; tries++) {
    const read = chrome.scripting.executeScript({ target: { tabId }, func, args: [url, PAGE_START] });
    const [frame] = await read.catch(() => []);
    if (frame?.result) return frame.result;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  return undefined;
}

/** Whether a page may be a bot wall's challenge. One that we cannot read is given the benefit of the doubt. */
async function mayBeChallenge(answer: Answer, { limiter }: Partial<Check>): Promise<boolean> {
  if (answer.responseHeaders?.some(({ name }) => /^cf-mitigated$/i.test(name))) return true;
  const html = await htmlOf(answer);
  return !html || [...CHALLENGE_SIGNS, limiter].some((marker) => marker instanceof RegExp && marker.test(html));
}

async function isFailure(answer: Answer, check: Partial<Check>): Promise<boolean> {
  const { statusCode } = answer;
  // Bot walls use no 5xx status but 503, so any other is a real failure.
  if (statusCode >= 500 && statusCode !== 503) return true;
  return (statusCode === 503 || statusCode === check.blockedWith) && !(await mayBeChallenge(answer, check));
}

async function moveOn({ tabId, url }: Request, { link, tried, host, pages }: Attempt): Promise<void> {
  await forgetAttempt(tabId);
  // A different query may mean that the visitor has since clicked another video, so we retry that and not the first
  // link.
  const failed = pages.includes(withoutFragment(url)) ? link : url;
  if (describeLink(failed, await readSettings())) await sendOn(tabId, failed, [...tried, host], url);
}

const attemptOf = async (request: Request) =>
  isNavigation(request) ? attemptAt(request.tabId, request.url) : undefined;

export async function onRedirect(request: Redirect): Promise<void> {
  if (isNavigation(request)) await extendAttempt(request.tabId, request.url, request.redirectUrl);
}

export async function onAnswer(answer: Answer): Promise<void> {
  const attempt = await attemptOf(answer);
  if (!attempt) return;
  const check = describeLink(answer.url, await readSettings())?.instance?.frontend.check ?? {};
  if (await isFailure(answer, check)) await moveOn(answer, attempt);
}

export async function onError(request: FailedRequest): Promise<void> {
  const attempt = isServersFault(request) ? await attemptOf(request) : undefined;
  if (attempt) await moveOn(request, attempt);
}
