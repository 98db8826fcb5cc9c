// Recognises links that are part of signing in by their parameters, whatever the path. They are never redirected.
import { words } from './pattern.js';

const OAUTH = 'client_id code code_challenge login_hint oauth_verifier redirect_uri response_type';
const WAYS_BACK = 'redirect_after_login redirect_to redirect_url return_to return_url returnto returnurl';
const TOKENS = `access_token auth_token confirmation_code confirmation_token id_token login_token oauth_token otp
  reset_token secret_token token unsubscribe_token verification_code verification_token`;

/** Parameters used by OAuth, for returning to a page after signing in, and for one-time tokens. */
export const SIGN_IN_PARAMETERS: readonly string[] = words(`${OAUTH} ${WAYS_BACK} ${TOKENS}`);

/** Parameters in a fragment count too, since the browser would carry the fragment on to the instance. */
export const BEFORE_PARAMETER = '[?&#]';

/** A sign-in parameter that a site leaves on the addresses of ordinary pages, and that is harmless on that site. */
export interface Leftover {
  parameter: string;
  /** If set, the parameter is harmless only where it comes straight after this `name=value`. */
  after?: string;
}

/** Expressions for the parameter names that mark a sign-in link, on a site with this `leftover`. */
export function signInNames(leftover?: Leftover): string[] {
  return SIGN_IN_PARAMETERS.flatMap((name) => {
    if (name !== leftover?.parameter) return name;
    return leftover.after ? `(?<!${leftover.after}&)${name}` : [];
  });
}

const marks = new Map<Leftover | undefined, RegExp>();

export function isSignIn({ search, hash }: URL, leftover?: Leftover): boolean {
  const mark =
    marks.get(leftover) ?? new RegExp(`${BEFORE_PARAMETER}(?:${signInNames(leftover).join('|')})=[^&#]`, 'i');
  marks.set(leftover, mark);
  return mark.test(search + hash);
}
