import { anyOf, asset, className, id, linkTo, title } from './markers.js';

export const WALLS = {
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

export const WALL_MARKERS: readonly RegExp[] = Object.values(WALLS);
