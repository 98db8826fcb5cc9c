// Watches links on their way to the gateway. If it is down, hangs or refuses them, an instance is picked in the
// browser.
import type { GatewayState } from '../rules/destination.js';
import { beginAttempt, type Sent } from '../shared/attempts.js';
import { PICKING_PAGE, withoutFragment } from '../shared/browser.js';
import { noteGateway } from '../shared/browser-state.js';
import { linkInVisit } from '../shared/link-info.js';
import { sendOn } from '../shared/sending.js';
import { readGateway } from '../shared/settings.js';
import {
  type Answer,
  type FailedRequest,
  isNavigation,
  isServersFault,
  type Redirect,
  type Request,
} from './requests.js';

const PATIENCE_MS = 3000;
/** For each tab, the request that is being waited for. */
const waits = new Map<number, { key: string; timer: ReturnType<typeof setTimeout> }>();

/** A request keeps its id when it is redirected, so the key includes its address. */
const keyOf = ({ requestId, url }: Request): string => `${requestId} ${withoutFragment(url)}`;

export function stopWaiting(tabId: number): void {
  clearTimeout(waits.get(tabId)?.timer);
  waits.delete(tabId);
}

/**
 * Stops waiting only if this is the request that we wait for. When Firefox wakes the script, it can report the end of a
 * tab's earlier request after the start of its next (see test/extension/in-browser/asleep.js).
 */
function onRequestEnded(request: Request): void {
  if (waits.get(request.tabId)?.key === keyOf(request)) stopWaiting(request.tabId);
}

function unlessAnswered(request: Request, work: () => Promise<void>): void {
  stopWaiting(request.tabId);
  waits.set(request.tabId, { key: keyOf(request), timer: setTimeout(work, PATIENCE_MS) });
}

const linkOf = async ({ url }: Request) => linkInVisit(url, await readGateway());

async function failOver(request: Request, gateway: GatewayState = 'failing'): Promise<void> {
  const link = await linkOf(request);
  if (!link) return;
  if (isNavigation(request)) await sendOn(request.tabId, link, [], request.url);
  await noteGateway(gateway);
}

/** The gateway's own 503 page is not a failure, and is recognised by its security policy. A proxy's 503 is one. */
function isFailure({ statusCode, responseHeaders = [] }: Answer): boolean {
  const policy = responseHeaders.find(({ name }) => /^content-security-policy$/i.test(name))?.value;
  if (statusCode === 503 && policy?.startsWith("default-src 'none'; script-src")) return false;
  return statusCode === 429 || statusCode >= 500;
}

export function onRequest(request: Request): undefined {
  if (isNavigation(request)) unlessAnswered(request, () => failOver(request, 'hanging'));
}

async function sentByGateway(request: Redirect): Promise<Sent | undefined> {
  const link = await linkOf(request);
  return link ? { link, tried: [], address: request.redirectUrl } : undefined;
}

export async function onRedirect(request: Redirect): Promise<void> {
  const { tabId, redirectUrl, url } = request;
  onRequestEnded(request);
  const sent = sentByGateway(request);
  if (isNavigation(request)) {
    // The picking page cannot run in a tab that a sandboxed frame opened, so this script steps in if it stays silent.
    if (redirectUrl.startsWith(PICKING_PAGE)) unlessAnswered(request, () => sendOn(tabId, url, [], redirectUrl));
    await beginAttempt(tabId, sent);
  }
  if (await sent) await noteGateway('working');
}

export async function onAnswer(answer: Answer): Promise<void> {
  onRequestEnded(answer);
  if (isFailure(answer)) await failOver(answer);
  else if (await linkOf(answer)) await noteGateway('working');
}

export async function onError(request: FailedRequest): Promise<void> {
  onRequestEnded(request);
  if (isServersFault(request)) await failOver(request);
}
