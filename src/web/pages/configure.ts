import express, { type Express, type Request, type Response } from 'express';
import { withFallback } from '../../health/state/member.js';
import type { Pool } from '../../health/state/pool.js';
import { encodePreferences, MAX_ENCODED_LENGTH, type Preferences } from '../../routing/preferences.js';
import type { Web } from '../context.js';
import { preferenceCookies, storedPreferences } from '../http/cookie.js';
import { comesFromOurPage, publicBase, requestOrigin } from '../http/origin.js';
import { queryOf } from '../http/request-url.js';
import { send } from '../http/respond.js';
import { AVOIDABLE, fromForm, hiddenFields } from './preferences-form.js';
import { badRequest } from './problems.js';
import { paged, type Section, searchText, sectionsOf, titleOf } from './sections.js';
import { sendProblem } from './send-problem.js';

interface Row {
  host: string;
  frontend?: string;
  status?: string;
}

/** A row for each host, under the first service that lists it. */
function rowsIn(pools: Pool[], keeps: (host: string) => boolean): Row[] {
  const rows = new Map<string, Row>();
  for (const pool of pools) {
    const frontend = titleOf(pool);
    for (const { instance, status } of withFallback(pool)) {
      const { host } = instance;
      if (keeps(host) && !rows.has(host)) rows.set(host, { host, frontend, status });
    }
  }
  return [...rows.values()];
}

/** A row for each host that the visitor has chosen. One that is no longer listed is shown too, so it can be undone. */
function chosenRows(pools: Pool[], { prefer, avoid }: Preferences): Row[] {
  const chosen = new Set([...prefer, ...avoid]);
  const listed = chosen.size > 0 ? rowsIn(pools, (host) => chosen.has(host)) : [];
  return [...chosen].map((host) => listed.find((row) => row.host === host) ?? { host });
}

/** The frontends of a site, if there is more than one to choose from. */
function frontendsOf(section: Section | undefined) {
  const frontends = section?.pools.flatMap(({ service }) => service.frontend ?? []) ?? [];
  const current = [...new Set(frontends)].filter(({ successor }) => !successor);
  return current.length > 1 ? current : [];
}

export function configureRoutes(app: Express, { pools, views, settings: { publicUrl } }: Web): void {
  function show(request: Request, response: Response, preferences: Preferences, error?: string): void {
    // A form that was refused is shown again with all the visitor's choices, so that they can remove some.
    const query = error ? new URLSearchParams() : queryOf(request);
    const filter = searchText(query.get('filter'));
    const sections = sectionsOf(pools);
    const section = sections.find(({ slug }) => slug === query.get('site'));
    const general = !section && !filter;
    const found = general ? [] : rowsIn(section?.pools ?? pools.all, (host) => host.includes(filter));
    const page = paged(found, query);
    const rows = general ? chosenRows(pools.all, preferences) : page.rows;
    const frontends = frontendsOf(section);
    const shown = { general, hosts: rows.map(({ host }) => host), frontends: frontends.map(({ name }) => name) };
    const data = {
      preferences,
      error,
      avoidable: Object.entries(AVOIDABLE),
      unlisted: pools.unlisted(preferences.prefer),
      saved: query.has('saved'),
      prefix: `${publicBase(request, publicUrl)}/~${encodePreferences(preferences)}/`,
      general,
      section,
      filter,
      sections: section ? [] : sections.filter(({ keywords }) => keywords.includes(filter)),
      frontends,
      rows,
      page,
      hidden: hiddenFields(preferences, shown),
    };
    // With our usual no-referrer policy, browsers send forms with "Origin: null", which we would refuse.
    const sending = { status: error ? 400 : 200, headers: { 'referrer-policy': 'same-origin' } };
    send(request, response, views.render('configure', data), sending);
  }

  app.get('/configure', (request, response) => show(request, response, storedPreferences(request)));

  app.post('/configure', express.text({ type: () => true, limit: '64kb' }), (request, response) => {
    if (!comesFromOurPage(request, publicUrl)) {
      const problem = badRequest('Preferences can be saved only from our own page.', 403);
      return sendProblem(views, request, response, { ...problem, preferences: true });
    }
    const preferences = fromForm(new URLSearchParams(request.body));
    if (encodePreferences(preferences).length > MAX_ENCODED_LENGTH) {
      const error = 'Not saved: that is more instances than a cookie can hold. Set some back to Auto and save again.';
      return show(request, response, preferences, error);
    }
    const cookies = preferenceCookies(request, preferences, requestOrigin(request, publicUrl), publicUrl);
    const from = new URLSearchParams(
      [...queryOf(request)].filter(([name]) => ['site', 'filter', 'page'].includes(name)),
    );
    const location = `${views.basePath}/configure?${from.size > 0 ? `${from}&` : ''}saved`;
    response.writeHead(303, { location, 'set-cookie': cookies, 'cache-control': 'no-store' }).end();
  });
}
