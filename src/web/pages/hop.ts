// The hop page and the cached page, which both give the visitor's browser several instances to choose from.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { originalOf } from '../../routing/lookup.js';
import type { Destination, Plan } from '../../routing/router.js';
import type { Web } from '../context.js';
import { send } from '../http/respond.js';
import { titleOf } from './sections.js';
import { originalLink, readableLink } from './shown-links.js';

const COUNTDOWN_SECONDS = 4;
const HOP_CHOICES = 8;
/** The page repeats the visitor's path for each instance, so a very long link is offered fewer instances. */
const MAX_HOP_LINK_BYTES = 64 * 1024;
const CACHED_CHOICES = 100;
const CACHED_PAGE_LIFE = 'max-age=300, stale-while-revalidate=86400, stale-if-error=86400';

const choiceOf = ({ url, member, pool }: Destination) => ({
  url,
  host: member.instance.host,
  status: member.status,
  weight: member.weight,
  frontend: titleOf(pool),
});

/** What is being opened, and where the same thing is on the original site. */
function whatIsOpened({ lookup }: Plan, first: Destination) {
  const translation = lookup.translation();
  const shown = translation?.link;
  const original = originalOf({ site: lookup.site, translation: () => translation });
  const address = shown
    ? shown.host + shown.pathname + shown.search
    : first.url.slice(first.member.instance.url.length);
  return {
    site: lookup.site?.name,
    what: readableLink(address),
    original: original && originalLink(original, shown !== undefined),
  };
}

export function sendHopPage(
  { pools, router, views }: Web,
  request: IncomingMessage,
  response: ServerResponse,
  plan: Plan,
  first: Destination,
): void {
  const limit = Math.min(HOP_CHOICES, Math.floor(MAX_HOP_LINK_BYTES / first.url.length));
  const others = router
    .ranks(plan, limit + 1)
    .flat()
    .filter(({ member }) => member !== first.member);
  const data = {
    subject: whatIsOpened(plan, first),
    first: choiceOf(first),
    others: others.slice(0, limit - 1).map(choiceOf),
    unlisted: pools.unlisted(plan.preferences.prefer),
    hasMore: others.length >= limit,
    seconds: plan.preferences.manual ? undefined : COUNTDOWN_SECONDS,
  };
  // Unlike no-store, this lets Back reuse the browser's copy, which does not count towards the rate limit.
  send(request, response, views.renderFor(request, 'hop', data), { cache: 'private, no-cache' });
}

export function sendCachedPage(
  { router, views }: Web,
  request: IncomingMessage,
  response: ServerResponse,
  plan: Plan,
): void {
  const ranks = router.ranks(plan, CACHED_CHOICES).map((rank) => rank.map(choiceOf));
  const cache = `${request.headers.cookie ? 'private' : 'public'}, ${CACHED_PAGE_LIFE}`;
  send(request, response, views.renderFor(request, 'cached', { ranks }), {
    cache,
    headers: { vary: 'Accept-Encoding, Cookie' },
  });
}
