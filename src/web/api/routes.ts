import { readFileSync } from 'node:fs';
import express, { type Express, type Request, type Response } from 'express';
import { packagePath, VERSION } from '../../common/package.js';
import { originalOf } from '../../routing/lookup.js';
import { isFallback } from '../../routing/pool-groups.js';
import { DEFAULTS, type Preferences } from '../../routing/preferences.js';
import type { Destination, Plan } from '../../routing/router.js';
import { asciiText, MAX_URL_LENGTH, readVisit, sharedIn } from '../../routing/visit.js';
import { splitTarget } from '../../site-kit/query.js';
import type { Web } from '../context.js';
import { storedPreferences } from '../http/cookie.js';
import { Body, json, send, TYPES } from '../http/respond.js';
import { snapshot } from '../http/snapshot.js';
import { badRequest, problemOf } from '../pages/problems.js';
import { sendProblem } from '../pages/send-problem.js';
import { readFastsideRequest } from './fastside.js';
import { servicesText } from './services-json.js';

export function apiRoutes(app: Express, web: Web): void {
  const { pools, router, views, metrics, lastRound } = web;

  const services = snapshot(web, async () => new Body(TYPES.json, await servicesText(pools.all, lastRound())));
  app.get('/api/v1/services', async (request, response) => send(request, response, await services(), { shared: true }));

  const state = snapshot(web, () =>
    json(
      pools.all.map((pool) => ({
        type: pool.service.type,
        fallback: pool.fallback?.instance.url ?? '',
        instances: router.inUse(pool).map(({ instance }) => instance.url),
      })),
    ),
  );
  app.get('/state', async (request, response) => send(request, response, await state(), { shared: true }));

  const described = JSON.parse(readFileSync(packagePath('openapi.json'), 'utf8'));
  const openApi = json({
    ...described,
    info: { ...described.info, version: VERSION },
    servers: [{ url: views.basePath || '/' }],
  });
  app.get('/api/v1/openapi.json', (request, response) => send(request, response, openApi, { shared: true }));

  async function resolve(
    request: Request,
    response: Response,
    text: string,
    preferences: Preferences,
    describe: (to: Destination, plan: Plan) => object,
  ) {
    if (text === '')
      return sendProblem(views, request, response, badRequest('Give a link, or a service and a path, in "url".'));
    if (text.length > MAX_URL_LENGTH)
      return sendProblem(views, request, response, badRequest('"url" is longer than the limit of 16 KiB.', 413));
    const asked = readVisit(text, preferences);
    const plan = 'refusal' in asked ? asked : router.plan(asked.text, asked.preferences);
    if ('refusal' in plan) return sendProblem(views, request, response, problemOf(plan, text));
    const to = await router.pick(plan);
    metrics.countPick(plan, to);
    send(request, response, json({ url: to.url, is_fallback: isFallback(plan.rank.name), ...describe(to, plan) }));
  }

  app.get('/api/v1/resolve', (request, response) =>
    resolve(
      request,
      response,
      sharedIn(splitTarget(request.url)[1]),
      storedPreferences(request),
      ({ pool, member }, { lookup }) => ({
        service: pool.service.type,
        instance: member.instance.url,
        status: member.status,
        site: (lookup.translation()?.site ?? lookup.site)?.name ?? null,
        original: originalOf(lookup)?.href ?? null,
        paths: Object.fromEntries(lookup.translation()?.paths ?? []),
      }),
    ),
  );

  app.post('/api/v1/redirect', express.json({ type: () => true, limit: '64kb' }), (request, response) => {
    const asked = readFastsideRequest(request.body);
    if (typeof asked === 'string') return sendProblem(views, request, response, badRequest(asked));
    return resolve(request, response, asciiText(asked.url), { ...DEFAULTS, ...asked.preferences }, () => ({}));
  });
}
