// Watches links on their way to the gateway, and picks in the browser when it is down, hangs or turns them away.
import type { GatewayState } from '../rules/destination.js';
import { PICKING_PAGE, withoutFragment } from '../shared/browser.js';
import { sendOn } from '../shared/sending.js';
import { readGateway } from '../shared/settings.js';
import { noteGateway } from '../shared/situation.js';
import { linkInVisit } from '../shared/subject.js';
import { beginTrip, type Sent } from '../shared/trips.js';
import { type Answer, type Failure, isNavigation, isServersFault, type Redirect, type Request } from './requests.js';

const PATIENCE_MS = 3000;
/** By tab, the request that is being waited for. */
const waits = new Map<number, { key: string; timer: ReturnType<typeof setTimeout> }>();

/** A request keeps its id when it is redirected, so the address counts too. */
const keyOf = ({ requestId, url }: Request): string => `${requestId} ${withoutFragment(url)}`;

export function stopWaiting(tabId: number): void {
  clearTimeout(waits.get(tabId)?.timer);
  waits.delete(tabId);
}

/** The end of a tab's earlier request may be reported after the start of its next, as it is when Firefox wakes. */
function ended(request: Request): void {
  if (waits.get(request.tabId)?.key === keyOf(request)) stopWaiting(request.tabId);
}

function unlessAnswered(request: Request, work: () => Promise<void>): void {
  stopWaiting(request.tabId);
  waits.set(request.tabId, { key: keyOf(request), timer: setTimeout(work, PATIENCE_MS) });
}

const linkOf = async ({ url }: Request) => linkInVisit(url, await readGateway());

async function rescue(request: Request, gateway: GatewayState = 'failing'): Promise<void> {
  const link = await linkOf(request);
  if (!link) return;
  if (isNavigation(request)) await sendOn(request.tabId, link, [], request.url);
  await noteGateway(gateway);
}

/** The gateway's own 503 knows that nothing works, and offers the original. A proxy's has no such policy. */
function isFailure({ statusCode, responseHeaders = [] }: Answer): boolean {
  const policy = responseHeaders.find(({ name }) => /^content-security-policy$/i.test(name))?.value;
  if (statusCode === 503 && policy?.startsWith("default-src 'none'; script-src")) return false;
  return statusCode === 429 || statusCode >= 500;
}

export function onRequest(request: Request): undefined {
  if (isNavigation(request)) unlessAnswered(request, () => rescue(request, 'hanging'));
}

async function sentByGateway(request: Redirect): Promise<Sent | undefined> {
  const link = await linkOf(request);
  return link ? { link, tried: [], address: request.redirectUrl } : undefined;
}

export async function onRedirect(request: Redirect): Promise<void> {
  const { tabId, redirectUrl, url } = request;
  ended(request);
  const sent = sentByGateway(request);
  if (isNavigation(request)) {
    // In a tab that a sandboxed frame opened, the picking page cannot run.
    if (redirectUrl.startsWith(PICKING_PAGE)) unlessAnswered(request, () => sendOn(tabId, url, [], redirectUrl));
    await beginTrip(tabId, sent);
  }
  if (await sent) await noteGateway('working');
}

export async function onAnswer(answer: Answer): Promise<void> {
  ended(answer);
  if (isFailure(answer)) await rescue(answer);
  else if (await linkOf(answer)) await noteGateway('working');
}

export async function onError(request: Failure): Promise<void> {
  ended(request);
  if (isServersFault(request)) await rescue(request);
}
