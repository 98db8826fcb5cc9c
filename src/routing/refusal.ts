import type { KnownFrontend } from '../links/translate.js';
import type { Site } from '../site-kit/site.js';

/** Why a visitor cannot be redirected. `link` is the same content on the original site. */
export type Refusal =
  | { refusal: 'unknown-name'; text: string; suggestion?: string }
  /** `showable` means that some frontend could show the link, but this gateway does not list it. */
  | { refusal: 'unsupported-link'; link: URL; site?: Site; showable: boolean }
  | { refusal: 'not-listed'; frontend: KnownFrontend; link?: URL }
  | { refusal: 'account-path'; frontend: KnownFrontend }
  | { refusal: 'bad-preferences'; problem: string }
  | {
      refusal: 'unavailable';
      service?: string;
      site?: Site;
      link?: URL;
      byPreference: boolean;
      /** Hosts that the visitor prefers, but that this gateway does not list. */
      unlisted: string[];
      /** Addresses of the content on instances that we no longer recognise, and that may just have a new look. */
      unconfirmed: string[];
      /** The address of the content on a fallback that is known to be down. */
      anyway?: string;
    };
