import { anyOf, asset, className, id, linkTo, title } from './markers.js';

/**
 * Markers of well-known bot walls. health/probe/walls.ts says which combinations make a challenge or a refusal.
 *
 * They can be checked in web/index.templ of github.com/TecharoHQ/anubis, lib/action/ and lib/challenge/ of
 * git.gammaspectra.live/git/go-away, and src/lua/scripts/templates.lua of BasedFlare's haproxy-protection. Cloudflare's
 * are from its documentation. The others are from descriptions of their pages.
 */
export const WALLS = {
  anubis: anyOf(id('anubis_version'), id('anubis_challenge'), asset('/.within.website/x/cmd/anubis/')),
  anubisDeny: anyOf(asset('/static/img/reject.webp'), asset('/static/img/sad.webp')),
  // Anubis's deny page has the same script element, but it holds null (web/index.templ in github.com/TecharoHQ/anubis).
  anubisChallenge: /id=["']?anubis_challenge[^<>]{0,80}>\s{0,80}\{/,
  goAwayInTag: /__goaway_challenge=(?<=<(?:meta|script|link)\s[^<>]{0,1500})/,
  goAwayAnywhere: anyOf(/__goaway_challenge=/, linkTo('git.gammaspectra.live/git/go-away')),
  goAwayDeny: /(?:denied|blocked) by administrative rule/,
  cloudflareChallenge: /_cf_chl_opt/,
  cloudflareBlock: anyOf(id('cf-error-details'), /[Ee]rror(?: code)?:? ?10(?:0[5-9]|1[0-25]|20)\b/),
  ddosGuard: /\/ddos-guard\/js-challenge\//,
  // Ordinary pages may load a script from this path too, so it shows a bot wall only together with another sign.
  basedFlare: asset('/.basedflare/js/'),
  proofOfWork: /\sdata-pow=(?<=<[a-z][^<>]{0,600})/,
  gandalf: /<title>Gandalf<\/title>/,
  tollbat: anyOf(title('Tollbat'), title('tollbat')),
  // The Turnstile widget may be part of any form. It shows a bot wall only inside the panel that teapawt puts it in.
  turnstile: className('cf-turnstile'),
  turnstilePanel: className('turnstile-panel'),
};

/** A path segment that names a challenge, such as `/antibot/captcha` or `/__shield/v/`. */
export const CHALLENGE_PATH: RegExp =
  /\/[._]{0,2}(?:anti[_-]?bot|bot[_-]?check|(?:re|h)?captcha|challenge|shield|verify|human[_-]?check)(?=[/?.#"'\s>]|$)/i;

const titleOrHeading = (words: string): RegExp =>
  new RegExp(`<(?:title|h1)[^<>]{0,200}>[^<]{0,80}?\\b(?:${words})\\b`, 'i');

/** Signs that are common to bot walls which operators write themselves. health/probe/walls.ts combines them. */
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
  /** Captures the address to which a refresh or a script sends the browser. */
  leadsOn:
    /(?:http-equiv=["']?refresh[^<>]{0,100}?url=|location(?:\.href)?\s{0,9}=\s{0,9}["']|location\.(?:replace|assign)\(["'])["']?([^"'\s<>]{1,300})/gi,
  hasScriptOrForm: /<(?:script|form)[\s>]|http-equiv=["']?refresh/i,
};

export const WALL_MARKERS: readonly RegExp[] = [...Object.values(WALLS), ...Object.values(HOME_MADE)];
