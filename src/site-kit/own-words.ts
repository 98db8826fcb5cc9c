// Where a name is a path's first segment or a subdomain, these keep a site's own pages from being taken for one.
import { type Except, labelExcept, segmentExcept } from './pattern.js';

/** What sites commonly call signing in, emails, payment, legal and private pages. Any of them may add one tomorrow. */
const OWN_WORDS = `account accounts activate auth authorize billing checkout confirm consent cookies email emails login
  logout messages notifications oauth oauth2 oidc password password_reset payment payments privacy privacy-policy
  register session sessions settings share sign-in sign-up signin signup sso subscribe subscriptions terms
  terms-of-service terms-of-use tos unsubscribe verify`;

/** A path segment of this form, other than the common words and the site's own `list`. */
export const nameExcept = (list: string, form: RegExp): Except => segmentExcept(`${OWN_WORDS} ${list}`, form);

/** The same for a host's label. */
export const subdomainExcept = (list: string): Except => labelExcept(`www api ${OWN_WORDS} ${list}`);
