import { WALLS } from '../../site-kit/wall-markers.js';
import { type Page, shows } from './page.js';

export interface Wall {
  name: string;
  /** It turned this client away, rather than setting a challenge that any visitor gets. */
  refused: boolean;
}

const challenge = (name: string): Wall => ({ name, refused: false });
const refusal = (name: string): Wall => ({ name, refused: true });

/** The wall that a redirect or refresh leads into. Following one can be all that it takes to pass a challenge. */
export function wallAt(address: string): Wall | undefined {
  if (address.includes('/.within.website/')) return challenge('Anubis');
  if (address.includes('__goaway_challenge=')) return challenge('go-away');
  return address.includes('/.basedflare/') ? challenge('BasedFlare') : undefined;
}

function anubis(page: Page): Wall | undefined {
  // Its own faults come as a 500 with the deny page, and visitors get them too.
  if (!shows(page, WALLS.anubis) || page.status >= 500) return undefined;
  return { name: 'Anubis', refused: shows(page, WALLS.anubisDeny) && !shows(page, WALLS.anubisChallenge) };
}

/** Its Via header is on admitted answers as well, and its footer on the page for a dead app. */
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

export function wallOn(page: Page): Wall | undefined {
  const leadsTo = `${page.location ?? ''} ${page.headers.refresh ?? ''}`;
  return wallAt(leadsTo) ?? anubis(page) ?? goAway(page) ?? cloudflare(page) ?? smallerWalls(page);
}
