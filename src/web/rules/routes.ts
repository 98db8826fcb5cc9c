import type { Express, Request } from 'express';
import { hostPatterns } from '../../sites/kit/rules.js';
import { publicBase } from '../origin.js';
import { queryOf } from '../request-url.js';
import { Body, json, send, TYPES, text } from '../respond.js';
import type { Web } from '../web.js';
import { choiceOf, hasChosenSites, perSite, prefixOf } from './choice.js';
import { extensionZips } from './extension-zip.js';
import { listingOf } from './listing.js';
import { redirectorFiles } from './redirector.js';

/** Files that set a browser up for this gateway. */
export function ruleRoutes(app: Express, { pools, settings }: Web): void {
  const choiceIn = (request: Request) => choiceOf(pools, publicBase(request, settings.publicUrl), queryOf(request));
  const redirectorFile = redirectorFiles();
  const kagiPatterns = perSite(hostPatterns);
  const extensionZip = extensionZips();

  app.get('/rules/redirector.json', async (request, response) => {
    const body = new Body(TYPES.json, JSON.stringify(await redirectorFile(choiceIn(request)), null, 2));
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
    const choice = choiceIn(request);
    const zip = await extensionZip(choice, listingOf(pools, choice), hasChosenSites(queryOf(request)));
    const headers = { 'content-disposition': 'attachment; filename="nearside.zip"' };
    send(request, response, await new Body('application/zip', zip).prepared(), { headers });
  });
}
