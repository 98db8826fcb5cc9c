import type { Express } from 'express';
import type { Pools } from '../../health/state/pools.js';
import { byName } from '../../links/sites.js';
import { hasListedFrontend, slugOf, TEST_HOST } from '../../site-kit/rules.js';
import type { Site } from '../../site-kit/site.js';
import { googleSearch } from '../../sites/google-search.js';
import type { Web } from '../context.js';
import { publicBase } from '../http/origin.js';
import { queryOf } from '../http/request-url.js';
import { Body, send } from '../http/respond.js';
import { choiceOf, listedIn } from '../rules/choice.js';

/** The order matters, because a phone's User-Agent names a desktop browser too. */
const PLATFORMS = Object.entries({ android: /Android/, iphone: /iPhone|iPad/, firefox: /Firefox\//, chrome: /^/ });

function platformsFor(userAgent = ''): string[] {
  const [own = 'chrome'] = PLATFORMS.find(([, pattern]) => pattern.test(userAgent)) ?? [];
  return [...new Set([own, 'firefox', 'chrome', 'android', 'iphone'])];
}

/**
 * A site's checkbox. It starts unticked if nothing has worked for a day, since its links would only get our 503 page.
 */
function tickFor(site: Site, pools: Pools) {
  const listed = site.frontends.map(({ name }) => name).filter(listedIn(pools));
  const failed = listed.flatMap((name) => pools.named(name) ?? []).every((pool) => pools.hasLongFailed(pool));
  return { name: site.name, slug: slugOf(site), failed, ticked: !site.optIn && !failed };
}

/** The link is appended without encoding, so that its fragment stays in the browser. */
const bookmarklet = (prefix: string): string => `javascript:void(location.href='${prefix}'+location.href)`;

const manifest = (base: string, icon: string): object => ({
  name: 'Nearside',
  short_name: 'Nearside',
  description: 'Opens links on a privacy frontend that works right now',
  start_url: `${base}/`,
  scope: `${base}/`,
  display: 'standalone',
  background_color: '#f6f7f5',
  theme_color: '#0b7468',
  icons: [{ src: base + icon, sizes: 'any', type: 'image/svg+xml' }],
  share_target: {
    action: `${base}/go`,
    method: 'GET',
    enctype: 'application/x-www-form-urlencoded',
    params: { title: 'title', text: 'text', url: 'url' },
  },
});

/** The set-up page, and the files by which a browser adds the gateway as a search engine or an app. */
export function setupRoutes(app: Express, { pools, views, settings: { publicUrl } }: Web): void {
  const canSearch = () => hasListedFrontend(googleSearch, listedIn(pools));

  const webManifest = new Body(
    'application/manifest+json',
    JSON.stringify(manifest(views.basePath, views.assetPath('icon.svg'))),
  );
  app.get('/manifest.webmanifest', (request, response) => send(request, response, webManifest, { shared: true }));

  app.get('/opensearch.xml', (request, response) => {
    const data = { gateway: publicBase(request, publicUrl), icon: views.assetPath('icon.svg'), canSearch: canSearch() };
    send(request, response, views.render('opensearch', data, 'application/opensearchdescription+xml'));
  });

  app.get('/setup', (request, response) => {
    if (queryOf(request).has('tested')) return send(request, response, views.render('tested', {}));
    const gateway = publicBase(request, publicUrl);
    const { sites } = choiceOf(pools, gateway, new URLSearchParams());
    const page = views.render('setup', {
      gateway,
      publicUrl,
      canSearch: canSearch(),
      platforms: platformsFor(request.headers['user-agent']),
      sites: sites.toSorted(byName).map((site) => tickFor(site, pools)),
      testLink: `https://${TEST_HOST}/`,
      bookmarklets: { open: bookmarklet(`${gateway}/`), choose: bookmarklet(`${gateway}/_/`) },
    });
    send(request, response, page);
  });
}
