// Decides what a rule puts in front of a link: the gateway's address, or that of the extension's picking page.
import { DEFAULTS, encodePreferences } from '../../src/routing/preferences.js';
import type { Site } from '../../src/site-kit/site.js';
import { preferencesOf, type Settings } from '../shared/settings.js';

/** A gateway that is `failing` gives an error at once, while one that is `hanging` makes each link wait. */
export type GatewayState = 'working' | 'failing' | 'hanging';

export interface BrowserState {
  pickingPage: string;
  /** The extension has permission for the gateway's host, and so can remove the Referer and see requests fail. */
  gatewayWatched: boolean;
  gatewayState: GatewayState;
  /** The extension has every permission that the settings need. */
  permitted: boolean;
}

export type Frame = 'main_frame' | 'sub_frame';

/**
 * Default preferences send no prefix, since a prefix overrides the gateway's cookie. Gateways before 1.1 refuse `stay`.
 */
function preferencesPrefix(settings: Settings): string {
  const preferences = preferencesOf(settings);
  const encoded = encodePreferences(settings.listing?.version ? preferences : { ...preferences, stay: undefined });
  return encoded === encodePreferences(DEFAULTS) ? '' : `~${encoded}/`;
}

/** The text to put in front of a link. `site` is undefined for links that may be to any site, such as Farside's. */
export function prefixFor(
  site: Site | undefined,
  frame: Frame,
  settings: Settings,
  browserState: BrowserState,
): string {
  const { gateway, hop, local, own, listing } = settings;
  // A link to any site may be one for the visitor's own instance. If it is not, we need the list to pick another from.
  const hasOwn = site
    ? site.frontends.some(({ name }) => own[name])
    : listing?.instances && Object.keys(own).length > 0;
  const { gatewayWatched, gatewayState } = browserState;
  // A tab can be sent elsewhere after its request has failed, but a frame cannot, so frames avoid a failing gateway.
  const wouldFail = gatewayState === 'hanging' || (gatewayState === 'failing' && frame === 'sub_frame');
  const avoidsGateway = !gatewayWatched || wouldFail;
  if (local || hasOwn || (avoidsGateway && listing?.instances)) return `${browserState.pickingPage}#`;
  // Frames never get the hop page, which forbids framing.
  return `${gateway}/${preferencesPrefix(settings)}${hop && frame === 'main_frame' ? '_/' : ''}`;
}
