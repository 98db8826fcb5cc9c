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

/** A path segment that names a challenge, such as `/antibot/captcha` or `/__shield/v/`. */
export const CHALLENGE_PATH: RegExp =
  /\/[._]{0,2}(?:anti[_-]?bot|bot[_-]?check|(?:re|h)?captcha|challenge|shield|verify|human[_-]?check)(?=[/?.#"'\s>]|$)/i;

const titleOrHeading = (words: string): RegExp =>
  new RegExp(`<(?:title|h1)[^<>]{0,200}>[^<]{0,80}?\\b(?:${words})\\b`, 'i');

/** What walls that operators write themselves have in common. health/probe/walls.ts says which of them make a wall. */
export const HOME_MADE = {
  asksToVerify: titleOrHeading(
    [
      '(?:check|verify|validat|test)(?:ing|e)? (?:that |if )?(?:your (?:browser|connection|request)|you(?:.{1,6}re| are) (?:a )?(?:human|not a))',
      '(?:browser|human|bot|security) (?:check|verification|validation)',
      '(?:are you|not) an? (?:ro)?bot|are you (?:a )?human',
      'captcha|anti-?bot|ddos protection',
    ].join('|'),
  ),
  asksToWait: titleOrHeading('please wait|(?:just a|one) (?:moment|second)|hold on|verifying|verification'),
  setsCookie: /document\.cookie\s{0,9}=[^=]|cookieStore\.set\(/,
  /** The first group is where a refresh or a script sends the browser. */
  leadsOn:
    /(?:http-equiv=["']?refresh[^<>]{0,100}?url=|location(?:\.href)?\s{0,9}=\s{0,9}["']|location\.(?:replace|assign)\(["'])["']?([^"'\s<>]{1,300})/gi,
  hasScriptOrForm: /<(?:script|form)[\s>]|http-equiv=["']?refresh/i,
};

export const WALL_MARKERS: readonly RegExp[] = [...Object.values(WALLS), ...Object.values(HOME_MADE)];
