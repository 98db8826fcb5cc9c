import type { Express, Request } from 'express';
import type { Pools } from '../../health/state/pools.js';
import { sites } from '../../links/sites.js';
import { hasListedFrontend, hostPatterns, slugOf } from '../../site-kit/rules.js';
import type { Web } from '../context.js';
import { publicBase } from '../http/origin.js';
import { queryOf } from '../http/request-url.js';
import { Body, json, send, TYPES, text } from '../http/respond.js';
import {
  choiceOf,
  farsideHostsFor,
  hasChosenSites,
  perSite,
  prefixOf,
  type RuleChoice,
  revivedHostsFor,
} from './choice.js';
import { listingOf } from './extension-json.js';
import { type Browser, type Defaults, extensionZips } from './extension-zip.js';
import { redirectorFiles } from './redirector.js';

function browserOf(request: Request): Browser {
  const named = queryOf(request).get('browser') ?? request.headers['user-agent'] ?? '';
  return /firefox/i.test(named) ? 'firefox' : 'chromium';
}

function defaultsFor(pools: Pools, choice: RuleChoice, query: URLSearchParams): Defaults {
  // A site that was not on the form keeps its default, in case the gateway lists it later.
  const offered = hasChosenSites(query) ? sites.filter((site) => hasListedFrontend(site, choice.isListed)) : [];
  const chosen = Object.fromEntries(offered.map((site) => [slugOf(site), choice.sites.includes(site)]));
  return {
    gateway: choice.gateway,
    hop: choice.hop,
    local: query.has('local'),
    sites: chosen,
    listing: listingOf(pools, choice),
  };
}

/** The routes for files that set a browser up to use this gateway. */
export function ruleRoutes(app: Express, { pools, settings }: Web): void {
  const choiceIn = (request: Request) => choiceOf(pools, publicBase(request, settings.publicUrl), queryOf(request));
  const redirectorFile = redirectorFiles();
  const kagiPatterns = perSite(hostPatterns);
  const extensionZip = extensionZips();

  app.get('/rules/redirector.json', async (request, response) => {
    const choice = choiceIn(request);
    const file = await redirectorFile(choice, farsideHostsFor(pools, choice), revivedHostsFor(pools, choice));
    const body = new Body(TYPES.json, JSON.stringify(file, null, 2));
    const headers = { 'content-disposition': 'attachment; filename="nearside-redirector.json"' };
    send(request, response, await body.prepared(), { headers });
  });

  app.get('/rules/kagi.txt', async (request, response) => {
    const choice = choiceIn(request);
    const lines = (await kagiPatterns(choice)).map((pattern) => `${pattern}|${prefixOf(choice)}$1\n`);
    send(request, response, await text(lines.join('')).prepared());
  });

  app.get('/rules/extension.json', async (request, response) => {
    send(request, response, await json(listingOf(pools, choiceIn(request))).prepared());
  });

  app.get('/extension.zip', async (request, response) => {
    const zip = await extensionZip(browserOf(request), defaultsFor(pools, choiceIn(request), queryOf(request)));
    const headers = { 'content-disposition': 'attachment; filename="nearside.zip"' };
    send(request, response, await new Body('application/zip', zip).prepared(), { headers });
  });
}
