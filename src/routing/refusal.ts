import type { Software } from '../links/translate.js';
import type { Site } from '../site-kit/site.js';

/** Why there is nowhere to send a visitor. `link` is the same content on the original site. */
export type Refusal =
  | { refusal: 'unknown-name'; text: string; suggestion?: string }
  /** `showable`: some frontend could show it, but this gateway lists none of them. */
  | { refusal: 'unsupported-link'; link: URL; site?: Site; showable: boolean }
  | { refusal: 'not-listed'; software: Software; link?: URL }
  | { refusal: 'account-path'; software: Software }
  | { refusal: 'bad-preferences'; problem: string }
  | {
      refusal: 'unavailable';
      service?: string;
      site?: Site;
      link?: URL;
      byPreference: boolean;
      /** Hosts that the visitor prefers in vain. */
      unlisted: string[];
      /** The same content on instances that may only have changed their look. */
      unconfirmed: string[];
      /** The same content on a fallback that is known to be down. */
      anyway?: string;
    };
