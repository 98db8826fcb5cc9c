import { anyOf, asset, className, id, linkTo, title } from '../../sites/kit/markers.js';
import { type Page, shows } from './page.js';

export interface Wall {
  name: string;
  /** It turned this client away, rather than setting a challenge that any visitor gets. */
  refused: boolean;
}

const MARKERS = {
  anubis: anyOf(id('anubis_version'), id('anubis_challenge'), asset('/.within.website/x/cmd/anubis/')),
  anubisDeny: anyOf(asset('/static/img/reject.webp'), asset('/static/img/sad.webp')),
  // A deny page has the same script, holding null.
  anubisChallenge: /id=["']?anubis_challenge[^<>]{0,80}>\s{0,80}\{/,
  goAwayInTag: /__goaway_challenge=(?<=<(?:meta|script|link)\s[^<>]{0,1500})/,
  goAwayAnywhere: anyOf(/__goaway_challenge=/, linkTo('git.gammaspectra.live/git/go-away')),
  goAwayDeny: /(?:denied|blocked) by administrative rule/,
  cloudflareChallenge: /_cf_chl_opt/,
  cloudflareBlock: anyOf(id('cf-error-details'), /[Ee]rror(?: code)?:? ?10(?:0[5-9]|1[0-25]|20)\b/),
  ddosGuard: /\/ddos-guard\/js-challenge\//,
  // Ordinary pages may load a script from here too, so this alone is no wall.
  basedFlare: asset('/.basedflare/js/'),
  proofOfWork: /\sdata-pow=(?<=<[a-z][^<>]{0,600})/,
  gandalf: /<title>Gandalf<\/title>/,
  tollbat: anyOf(title('Tollbat'), title('tollbat')),
  // The widget alone may be part of any form. teapawt's gate puts it in a panel of its own.
  turnstile: className('cf-turnstile'),
  turnstilePanel: className('turnstile-panel'),
};

export const WALL_MARKERS: readonly RegExp[] = Object.values(MARKERS);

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
  if (!shows(page, MARKERS.anubis) || page.status >= 500) return undefined;
  return { name: 'Anubis', refused: shows(page, MARKERS.anubisDeny) && !shows(page, MARKERS.anubisChallenge) };
}

/** Its Via header is on admitted answers as well, and its footer on the page for a dead app. */
function goAway(page: Page): Wall | undefined {
  const present = page.headers.via?.includes('go-away@') ?? false;
  if (page.status === 403 && (shows(page, MARKERS.goAwayDeny) || (present && page.blank))) return refusal('go-away');
  const turnedAway = [401, 403, 418, 429].includes(page.status) && shows(page, MARKERS.goAwayAnywhere);
  const challenged =
    turnedAway || (page.status === 418 && present) || (page.status < 500 && shows(page, MARKERS.goAwayInTag));
  return challenged ? challenge('go-away') : undefined;
}

function cloudflare(page: Page): Wall | undefined {
  const challenged = [403, 429, 503].includes(page.status) && shows(page, MARKERS.cloudflareChallenge);
  if (challenged || page.headers['cf-mitigated'] === 'challenge') return challenge('Cloudflare');
  return [403, 429].includes(page.status) && shows(page, MARKERS.cloudflareBlock) ? refusal('Cloudflare') : undefined;
}

function smallerWalls(page: Page): Wall | undefined {
  if (page.status === 403 && shows(page, MARKERS.ddosGuard)) return challenge('DDoS-Guard');
  const basedFlareSigns = [page.status === 403, shows(page, MARKERS.basedFlare), shows(page, MARKERS.proofOfWork)];
  if (basedFlareSigns.filter(Boolean).length >= 2) return challenge('BasedFlare');
  if (shows(page, MARKERS.turnstilePanel) && shows(page, MARKERS.turnstile)) return challenge('Turnstile');
  if (shows(page, MARKERS.gandalf)) return challenge('Gandalf');
  return shows(page, MARKERS.tollbat) ? challenge('Tollbat') : undefined;
}

export function wallOn(page: Page): Wall | undefined {
  const leadsTo = `${page.location ?? ''} ${page.headers.refresh ?? ''}`;
  return wallAt(leadsTo) ?? anubis(page) ?? goAway(page) ?? cloudflare(page) ?? smallerWalls(page);
}
