// The entry point of every request. Redirects are answered on plain node:http, which is about three times as fast as
// inside Express. The gateway's own routes are passed on to Express.
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { perTurn } from '../../common/batching.js';
import { MAX_URL_LENGTH, readVisit } from '../../routing/visit.js';
import { Metrics } from '../api/metrics.js';
import type { Web } from '../context.js';
import type { Gateway } from '../gateway.js';
import { badRequest } from '../pages/problems.js';
import { sendFault, sendProblem } from '../pages/send-problem.js';
import { Views } from '../pages/views.js';
import { answerVisit, sendTooManyRequests } from '../visits.js';
import { storedPreferences } from './cookie.js';
import { createApp, EXEMPT_PATHS } from './own-routes.js';
import { createLimiter } from './rate-limit.js';
import { isOwnRoute, isPreflight, plainUrl, withServiceHost } from './request-url.js';

const TOO_LONG = badRequest(`The address is longer than the limit of ${MAX_URL_LENGTH / 1024} KiB.`, 414);
/**
 * Farside's home and state pages. No other route of ours is served through a Farside link, since a reverse proxy may be
 * hiding routes such as /metrics.
 */
const FARSIDE_PAGE = /^(?:state\/?)?(?:[?#]|$)/;

export function createListener(gateway: Gateway): RequestListener {
  const web: Web = { ...gateway, metrics: new Metrics(gateway), views: new Views(gateway.settings.publicUrl) };
  const { views, metrics } = web;
  const app = createApp(web);
  const limit = createLimiter(gateway, (request, response, waitSeconds) => {
    metrics.count(undefined, 'limited');
    sendTooManyRequests(web, request, response, waitSeconds);
  });

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { url = '/' } = request;
    if (isPreflight(request) || isOwnRoute(url)) return void app(request, response);
    const visit = readVisit(url, storedPreferences(request));
    if ('refusal' in visit || !visit.viaFarside || !FARSIDE_PAGE.test(visit.text))
      return answerVisit(web, request, response, visit);
    request.url = `/${visit.text}`;
    app(request, response);
  }

  // Requests are answered together at the end of each turn. Under load, that is over a third faster than one by one.
  const enqueue = perTurn<[IncomingMessage, ServerResponse]>((waiting) => {
    for (const [request, response] of waiting) {
      const fail = (error: unknown) => sendFault(web, request, response, error);
      limit(request, response, (error) => (error ? fail(error) : answer(request, response).catch(fail)));
    }
  });

  return (request, response) => {
    if ((request.url?.length ?? 0) > MAX_URL_LENGTH) return sendProblem(views, request, response, TOO_LONG);
    const plain = plainUrl(request);
    const isAsset = plain.startsWith('/assets/') && views.assets.has(plain);
    request.url = isAsset ? plain : withServiceHost(request, plain, gateway);
    if (isAsset || EXEMPT_PATHS.test(request.url)) app(request, response);
    else enqueue([request, response]);
  };
}
