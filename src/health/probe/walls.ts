import type { Check } from '../../site-kit/check.js';
import { CHALLENGE_PATH, HOME_MADE, WALLS } from '../../site-kit/wall-markers.js';
import { type Page, shows } from './page.js';

export interface Wall {
  name: string;
  /** The wall turned us away for good, as opposed to setting a challenge that every visitor gets. */
  refused: boolean;
}

const challenge = (name: string): Wall => ({ name, refused: false });
const refusal = (name: string): Wall => ({ name, refused: true });

/** The known bot wall that an address belongs to, for the target of a redirect or refresh. */
function wallAt(address: string): Wall | undefined {
  if (address.includes('/.within.website/')) return challenge('Anubis');
  if (address.includes('__goaway_challenge=')) return challenge('go-away');
  if (address.includes('/.gandalf/')) return challenge('Gandalf');
  return address.includes('/.basedflare/') ? challenge('BasedFlare') : undefined;
}

/** Whether `to` is a challenge on the same host. Parked domains forward to such paths on other hosts. */
const isChallengePath = (from: URL, to: URL | null | undefined): boolean =>
  to?.host === from.host && CHALLENGE_PATH.test(to.pathname) && !CHALLENGE_PATH.test(from.pathname);

/** Whether a redirect leads into a bot wall. We do not follow those, because doing so can pass the challenge. */
export const leadsIntoWall = (from: URL, to: URL): boolean =>
  wallAt(to.href) !== undefined || isChallengePath(from, to);

function anubis(page: Page): Wall | undefined {
  // Anubis shows its deny page with a 500 when it has a fault of its own, which visitors get too (its lib/http.go).
  if (!shows(page, WALLS.anubis) || page.status >= 500) return undefined;
  return { name: 'Anubis', refused: shows(page, WALLS.anubisDeny) && !shows(page, WALLS.anubisChallenge) };
}

/**
 * go-away also sends its Via header with admitted requests (its lib/challenge/data.go), and its footer with the page
 * for a dead app (lib/state.go). So neither shows a challenge by itself.
 */
function goAway(page: Page): Wall | undefined {
  const present = page.headers.via?.includes('go-away@') ?? false;
  if (page.status === 403 && (shows(page, WALLS.goAwayDeny) || (present && page.blank))) return refusal('go-away');
  const turnedAway = [401, 403, 418, 429].includes(page.status) && shows(page, WALLS.goAwayAnywhere);
  const challenged =
    turnedAway || (page.status === 418 && present) || (page.status < 500 && shows(page, WALLS.goAwayInTag));
  return challenged ? challenge('go-away') : undefined;
}

function cloudflare(page: Page): Wall | undefined {
  const challenged = [403, 429, 503].includes(page.status) && shows(page, WALLS.cloudflareChallenge);
  if (challenged || page.headers['cf-mitigated'] === 'challenge') return challenge('Cloudflare');
  return [403, 429].includes(page.status) && shows(page, WALLS.cloudflareBlock) ? refusal('Cloudflare') : undefined;
}

function smallerWalls(page: Page): Wall | undefined {
  if (page.status === 403 && shows(page, WALLS.ddosGuard)) return challenge('DDoS-Guard');
  const basedFlareSigns = [page.status === 403, shows(page, WALLS.basedFlare), shows(page, WALLS.proofOfWork)];
  if (basedFlareSigns.filter(Boolean).length >= 2) return challenge('BasedFlare');
  if (shows(page, WALLS.turnstilePanel) && shows(page, WALLS.turnstile)) return challenge('Turnstile');
  if (shows(page, WALLS.gandalf)) return challenge('Gandalf');
  return shows(page, WALLS.tollbat) ? challenge('Tollbat') : undefined;
}

export function wallOn(page: Page, { wall }: Partial<Check>): Wall | undefined {
  const leadsTo = `${page.location ?? ''} ${page.headers.refresh ?? ''}`;
  const known = wallAt(leadsTo) ?? anubis(page) ?? goAway(page) ?? cloudflare(page) ?? smallerWalls(page);
  return known ?? (shows(page, wall) ? challenge('a wall that the services file describes') : undefined);
}

/**
 * Detects a bot wall that an operator wrote. Such a page either leads to a path like /captcha, or asks the visitor to
 * wait or verify and has a script or form to let them in. Real pages can do that too, so use it only without content.
 */
export function homeMadeWallOn(page: Page): Wall | undefined {
  const { status, url, location, headers } = page;
  // A proxy's error page for a dead app may ask the visitor to wait too. Bot walls use no 5xx status but 503.
  if (status >= 500 && status !== 503) return undefined;
  const refresh = /url=["']?([^"'\s]+)/i.exec(headers.refresh ?? '')?.[1];
  const ways = [location?.href, refresh, ...(page.markers.get(HOME_MADE.leadsOn) ?? [])];
  const leadsToChallenge = ways.some((way) => way && isChallengePath(url, URL.parse(way, url.href)));
  const verifies = shows(page, HOME_MADE.asksToVerify) && (status >= 400 || shows(page, HOME_MADE.hasScriptOrForm));
  const waitsForCookie = shows(page, HOME_MADE.asksToWait) && shows(page, HOME_MADE.setsCookie);
  return leadsToChallenge || verifies || waitsForCookie ? challenge('a bot check of its own') : undefined;
}
