import type { Express } from 'express';
import { readableTime } from '../../common/time.js';
import { tally } from '../../health/state/pools.js';
import { DEFAULTS } from '../../routing/preferences.js';
import type { Web } from '../context.js';
import { queryOf } from '../http/request-url.js';
import { send } from '../http/respond.js';
import { snapshot } from '../http/snapshot.js';
import { inOrder, rowsOf } from './instance-rows.js';
import { badRequest } from './problems.js';
import { paged, type Section, searchText, sectionsOf, titleOf } from './sections.js';
import { sendProblem } from './send-problem.js';

const EXAMPLES = {
  'a YouTube video': 'https://youtu.be/jNQXAC9IVRw',
  'a subreddit': 'https://www.reddit.com/r/otters',
  'a post on X': 'https://x.com/jack/status/20',
  'a Wikipedia article': 'https://en.wikipedia.org/wiki/Otter',
};

/** A gateway with at most this many instances lists them on its home page, as Farside did. */
const FEW_INSTANCES = 50;

/** The summary on a site's tile. It counts only instances on the ordinary web. */
function summaryOf({ pools }: Section): { status: string; text: string } {
  const members = pools.flatMap((pool) => pool.members).filter(({ instance }) => instance.network === 'clearnet');
  const { up, guarded, unverified } = tally(members);
  if (up > 0) return { status: 'up', text: `${up + guarded} working` };
  if (guarded > 0) return { status: 'guarded', text: `${guarded} with a bot check` };
  return unverified > 0 ? { status: 'unverified', text: 'not confirmed' } : { status: 'down', text: 'none working' };
}

export function statusRoutes(app: Express, web: Web): void {
  const { pools, router, views, settings, lastRound } = web;

  function aboutChecks() {
    const round = lastRound();
    const time = round && { iso: new Date(round.finishedAt).toISOString(), text: readableTime(round.finishedAt) };
    return { test: settings.test, uplinkInDoubt: round?.uplinkInDoubt, time };
  }

  function home(query: URLSearchParams) {
    const filter = searchText(query.get('filter'));
    const sections = sectionsOf(pools).filter(({ keywords }) => keywords.includes(filter));
    const onHosts = filter ? inOrder(pools.all, ({ instance }) => instance.url.includes(filter)) : [];
    const page = paged(onHosts, query);
    const hasFew = pools.members.length <= FEW_INSTANCES;
    const works = (link: string) => !('refusal' in router.plan(link, DEFAULTS));
    return views.render('home', {
      filter,
      checks: aboutChecks(),
      examples: Object.entries(EXAMPLES).filter(([, link]) => works(link)),
      firstService: pools.all[0]?.service.type,
      tiles: sections.map((section) => ({ ...section, ...summaryOf(section) })),
      inUse: hasFew && !filter ? pools.all.flatMap((pool) => router.inUse(pool)) : [],
      page,
      rows: rowsOf(page.rows, router),
    });
  }

  function sitePage(section: Section, query: URLSearchParams) {
    const page = paged(inOrder(section.pools), query);
    return {
      ...section,
      summary: summaryOf(section),
      checks: aboutChecks(),
      frontends: section.pools.map((pool) => ({ title: titleOf(pool), type: pool.service.type })),
      page,
      rows: rowsOf(page.rows, router),
    };
  }

  const unfiltered = snapshot(web, () => home(new URLSearchParams()));

  app.get('/', async (request, response) => {
    const query = queryOf(request);
    if (!query.has('site')) {
      const isFiltered = searchText(query.get('filter')) !== '';
      return send(request, response, isFiltered ? home(query) : await unfiltered(), { shared: !isFiltered });
    }
    const section = sectionsOf(pools).find(({ slug }) => slug === query.get('site'));
    if (section) send(request, response, views.render('site', sitePage(section, query)));
    else sendProblem(views, request, response, badRequest('This gateway lists no such site.', 404));
  });

  const probes = views.render('probes', {});
  app.get('/probes', (request, response) => send(request, response, probes, { shared: true }));
}
