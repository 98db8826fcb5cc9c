// On many sites an account's name is the first path segment or a subdomain, as in x.com/jack. These helpers keep the
// site's own pages, such as x.com/login, from being mistaken for accounts.
import { type Except, labelExcept, segmentExcept } from './pattern.js';

/** Common names of sign-in, email, payment, legal and private pages. All sites share them, since any may add one. */
const OWN_WORDS = `account accounts activate auth authorize billing checkout confirm consent cookies email emails login
  logout messages notifications oauth oauth2 oidc password password_reset payment payments privacy privacy-policy
  register session sessions settings share sign-in sign-up signin signup sso subscribe subscriptions terms
  terms-of-service terms-of-use tos unsubscribe verify`;

/** A path segment that fits `form`, and is neither one of the common words nor in the site's own `list`. */
export const nameExcept = (list: string, form: RegExp): Except => segmentExcept(`${OWN_WORDS} ${list}`, form);

/** A subdomain that is neither one of the common words nor in the site's own `list`. */
export const subdomainExcept = (list: string): Except => labelExcept(`www api ${OWN_WORDS} ${list}`);
