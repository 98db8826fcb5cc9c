// A guard that needs no list of a site's own pages: whatever its path, a link with these marks is the site's business.
import { words } from './pattern.js';

const OAUTH = 'client_id code code_challenge login_hint oauth_verifier redirect_uri response_type';
const WAYS_BACK = 'redirect_after_login redirect_to redirect_url return_to return_url returnto returnurl';
const TOKENS = `access_token auth_token confirmation_code confirmation_token id_token login_token oauth_token otp
  reset_token secret_token token unsubscribe_token verification_code verification_token`;

/** Parameters of an OAuth exchange, of the way back from signing in, and of one-time tokens. */
export const SIGN_IN_PARAMETERS: readonly string[] = words(`${OAUTH} ${WAYS_BACK} ${TOKENS}`);

/** A fragment counts too, since the browser would carry it on to the instance. */
export const BEFORE_PARAMETER = '[?&#]';

/** Reddit's bot check leaves this on the address of an ordinary page, which people then share. */
const SPENT_CHALLENGE = '(?<!js_challenge=1&)';
const MARK = new RegExp(`${BEFORE_PARAMETER}${SPENT_CHALLENGE}(?:${SIGN_IN_PARAMETERS.join('|')})=[^&#]`, 'i');

export const isSignIn = ({ search, hash }: URL): boolean => MARK.test(search + hash);
