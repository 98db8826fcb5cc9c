// Answers a request for a link with a redirect, the hop page, the cached page or an error.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { lookUp, originalOf } from '../routing/lookup.js';
import { DEFAULTS } from '../routing/preferences.js';
import type { Refusal } from '../routing/refusal.js';
import { leadsToFailingFallback, type Plan } from '../routing/router.js';
import { readVisit, type Visit } from '../routing/visit.js';
import { splitTarget } from '../site-kit/query.js';
import type { Web } from './context.js';
import { hasBody, isOwnRoute } from './http/request-url.js';
import { preferredFormat } from './http/respond.js';
import { sendCachedPage, sendHopPage } from './pages/hop.js';
import { type Problem, problemOf, tooManyRequests } from './pages/problems.js';
import { sendProblem } from './pages/send-problem.js';
import { originalLink } from './pages/shown-links.js';

/**
 * Whether a person is opening a page. Browsers say so in Sec-Fetch-Dest, but only to https and local hosts. Elsewhere
 * we go by Accept, except for feeds and the like, since some programs copy a browser's.
 */
function isPersonNavigating(request: IncomingMessage, { rank }: Plan): boolean {
  const { 'sec-fetch-dest': destination, 'sec-fetch-mode': mode } = request.headers;
  const seemsSo = mode === undefined && !rank.kind?.forPrograms;
  return (destination === undefined ? seemsSo : destination === 'document') && preferredFormat(request) === 'html';
}

/**
 * Whether a request is clearly a program's. yt-dlp copies a browser's Accept and Sec-Fetch-Mode, but sends no
 * Sec-Fetch-Dest (`std_headers` in its source). A request with none of these headers is taken for a person's.
 */
function isFromProgram(request: IncomingMessage): boolean {
  const { 'sec-fetch-dest': destination, 'sec-fetch-mode': mode, 'user-agent': agent } = request.headers;
  if (destination !== undefined) return destination === 'empty';
  return mode !== undefined || (agent !== undefined && preferredFormat(request) !== 'html');
}

function refuse(
  { metrics, views }: Web,
  request: IncomingMessage,
  response: ServerResponse,
  refusal: Refusal,
  text = '',
): void {
  if (refusal.refusal === 'unavailable') metrics.count(refusal.service, 'unavailable');
  else metrics.count(undefined, 'refused');
  sendProblem(views, request, response, problemOf(refusal, text));
}

function answerCached(web: Web, request: IncomingMessage, response: ServerResponse, visit: Visit): void {
  // The path is in the fragment, so we cannot translate it. The request is planned like one with a body for that
  // reason.
  const name = visit.text.replace(/[/?].*/s, '');
  const plan = web.router.plan(name, visit.preferences, true);
  if ('refusal' in plan) refuse(web, request, response, plan, name);
  else if (!plan.lookup.named) refuse(web, request, response, { refusal: 'unknown-name', text: name }, name);
  else if (leadsToFailingFallback(plan)) refuse(web, request, response, web.router.refusalOf(plan), name);
  else sendCachedPage(web, request, response, plan);
}

function originalIn({ pools }: Web, { url = '/' }: IncomingMessage): Problem['original'] {
  const visit = isOwnRoute(url) ? undefined : readVisit(url, DEFAULTS);
  if (!visit || 'refusal' in visit) return undefined;
  const lookup = lookUp(pools, visit.text, false);
  if ('refusal' in lookup) return problemOf(lookup, visit.text).original;
  const link = originalOf(lookup);
  return link && originalLink(link, true);
}

/** Answers 429. Only browsers are offered the original link, so that refusing a flood from programs stays cheap. */
export function sendTooManyRequests(
  web: Web,
  request: IncomingMessage,
  response: ServerResponse,
  waitSeconds: number,
): void {
  const problem = tooManyRequests(waitSeconds);
  if (preferredFormat(request) === 'html') {
    problem.original = originalIn(web, request);
    // A request with a body is not retried, because reloading would lose the body.
    if (!hasBody(request)) problem.retry = { seconds: waitSeconds, href: `?${splitTarget(request.url ?? '')[1]}` };
  }
  sendProblem(web.views, request, response, problem);
}

export async function answerVisit(
  web: Web,
  request: IncomingMessage,
  response: ServerResponse,
  visit: Visit | Refusal,
): Promise<void> {
  if ('refusal' in visit) return refuse(web, request, response, visit);
  const { style, text, preferences } = visit;
  // A request with a body is always redirected, because a page of ours would lose the body.
  const keepsBody = hasBody(request);
  if (style === 'cached' && !keepsBody) return answerCached(web, request, response, visit);
  const plan = web.router.plan(text, preferences, keepsBody, style === 'redirect' && isFromProgram(request));
  if ('refusal' in plan) return refuse(web, request, response, plan, text);
  // People get the 503 page in place of a failing fallback. Programs still get the fallback, as they did from Farside.
  if (leadsToFailingFallback(plan) && (style === 'hop' || isPersonNavigating(request, plan)))
    return refuse(web, request, response, web.router.refusalOf(plan), text);

  const to = await web.router.pick(plan);
  web.metrics.countPick(plan, to);
  const wantsHop =
    style === 'hop' || (preferences.hop && !plan.rank.kind?.forPrograms && isPersonNavigating(request, plan));
  if (wantsHop && !keepsBody) return sendHopPage(web, request, response, plan, to);
  response.writeHead(keepsBody ? 307 : 302, {
    location: to.url,
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
    'access-control-allow-origin': '*',
    'content-length': '0',
  });
  response.end();
}
