import express, { type ErrorRequestHandler, type Express, type RequestHandler } from 'express';
import { apiRoutes } from '../api/routes.js';
import type { Web } from '../context.js';
import { configureRoutes } from '../pages/configure.js';
import { badRequest } from '../pages/problems.js';
import { sendFault, sendProblem } from '../pages/send-problem.js';
import { setupRoutes } from '../pages/setup.js';
import { statusRoutes } from '../pages/status.js';
import { ruleRoutes } from '../rules/routes.js';
import { isPreflight } from './request-url.js';
import { Body, send, text } from './respond.js';

/** The routes that are not rate-limited. Assets are exempt too. */
export const EXEMPT_PATHS: RegExp =
  /^\/(?:ping|healthz|metrics|robots\.txt|favicon\.ico|manifest\.webmanifest)\/?(?:\?|$)/;

const ROBOTS = 'User-agent: *\nAllow: /$\nAllow: /setup$\nAllow: /probes$\nAllow: /assets/\nDisallow: /\n';

/**
 * Browsers do not follow a redirect of a CORS preflight, so it is answered here and only the real request redirected.
 */
const preflight: RequestHandler = (request, response, next) => {
  if (!isPreflight(request)) return next();
  const askedHeaders = request.headers['access-control-request-headers']?.match(/[\w-]+/g);
  response.writeHead(204, {
    'access-control-allow-origin': '*',
    'access-control-allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
    'access-control-allow-headers': askedHeaders?.join(', ') ?? '*',
    'access-control-max-age': '86400',
  });
  response.end();
};

/** The Express app that serves the gateway's own routes. */
export function createApp(web: Web): Express {
  const { views, store, metrics, settings } = web;
  const app = express()
    .disable('x-powered-by')
    .set('query parser', false)
    .set('trust proxy', settings.trustProxy ?? false);
  app.use(preflight);

  app.get('/ping', async (request, response) => {
    if (await store.ping()) send(request, response, text('PONG'));
    else send(request, response, text('Redis does not answer. Redirects go on without it.\n'), { status: 503 });
  });
  app.get('/healthz', (request, response) => send(request, response, text('OK')));
  app.get('/metrics', async (request, response) => {
    send(request, response, new Body(metrics.registry.contentType, await metrics.registry.metrics()));
  });
  app.get('/robots.txt', (request, response) => send(request, response, text(ROBOTS)));
  for (const [path, body] of views.assets) {
    app.get(path, (request, response) =>
      send(request, response, body, { cache: 'public, max-age=31536000, immutable' }),
    );
    if (path.endsWith('icon.svg'))
      app.get('/favicon.ico', (request, response) => send(request, response, body, { shared: true }));
  }

  for (const addRoutes of [apiRoutes, statusRoutes, configureRoutes, setupRoutes, ruleRoutes]) addRoutes(app, web);
  app.use((request, response) =>
    sendProblem(views, request, response, badRequest(`The gateway has no such route for ${request.method}.`, 404)),
  );

  const onError: ErrorRequestHandler = (error, request, response, _next) => {
    // Express's body parsers set a 4xx status on errors that are the client's fault.
    if (!(error.status >= 400 && error.status < 500)) return sendFault(web, request, response, error);
    const detail =
      error.status === 413
        ? `The body is larger than the limit of ${error.limit / 1024} KiB.`
        : 'The body could not be read as JSON or a form.';
    sendProblem(views, request, response, badRequest(detail, error.status));
  };
  return app.use(onError);
}
