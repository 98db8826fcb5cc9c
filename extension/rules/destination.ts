// What goes in front of a link: the gateway's address, or that of the picking page.
import { DEFAULTS, encodePreferences } from '../../src/routing/preferences.js';
import type { Site } from '../../src/site-kit/site.js';
import { preferencesOf, type Settings } from '../shared/settings.js';

/** One that fails does so at once, while one that hangs makes each link wait. */
export type GatewayState = 'working' | 'failing' | 'hanging';

export interface Situation {
  pickingPage: string;
  /** With permission for its host, the extension can take the Referer off a link, and see the gateway fail. */
  gatewayWatched: boolean;
  gatewayState: GatewayState;
  /** It has every permission that the settings need. */
  permitted: boolean;
}

export type Frame = 'main_frame' | 'sub_frame';

/** A prefix replaces the gateway's cookie, so the defaults send none. Gateways before 1.1 would refuse `stay`. */
function preferencesPrefix(settings: Settings): string {
  const preferences = preferencesOf(settings);
  const encoded = encodePreferences(settings.listing?.version ? preferences : { ...preferences, stay: undefined });
  return encoded === encodePreferences(DEFAULTS) ? '' : `~${encoded}/`;
}

/** `site` is undefined for links that may be to any. */
export function prefixFor(site: Site | undefined, frame: Frame, settings: Settings, situation: Situation): string {
  const { gateway, hop, local, own, listing } = settings;
  // A link to any site may be for an own instance, and if it is not, the browser needs a list to pick from.
  const hasOwn = site
    ? site.frontends.some(({ name }) => own[name])
    : listing?.instances && Object.keys(own).length > 0;
  const { gatewayWatched, gatewayState } = situation;
  // A frame cannot be rescued once its request has failed, as a tab can.
  const wouldFail = gatewayState === 'hanging' || (gatewayState === 'failing' && frame === 'sub_frame');
  const avoidsGateway = !gatewayWatched || wouldFail;
  if (local || hasOwn || (avoidsGateway && listing?.instances)) return `${situation.pickingPage}#`;
  // The hop page cannot be framed.
  return `${gateway}/${preferencesPrefix(settings)}${hop && frame === 'main_frame' ? '_/' : ''}`;
}
