import { sites } from '../links/sites.js';
import type { KnownFrontend } from '../links/translate.js';
import { decodeOnce, splitTarget } from '../site-kit/query.js';

const WITH_ACCOUNTS: KnownFrontend[] = sites.flatMap((site) =>
  site.frontends.filter(({ accountPaths }) => accountPaths).map((frontend) => ({ ...frontend, site })),
);

/** Whether a path carries an account's token. It is decoded as an instance would, so that no spelling slips through. */
export function isAccountPath(frontend: KnownFrontend, path: string): boolean {
  if (!frontend.accountPaths) return false;
  const [written] = splitTarget(path);
  const isPlain = !/[%.\\#]|\/\//.test(written);
  const read = isPlain ? written : new URL(`http://host${decodeOnce(written)}`).pathname.replace(/\/+/g, '/');
  return frontend.accountPaths.test(read.toLowerCase());
}

/** The frontend on which this path would carry a token, for links to hosts whose frontend we can only guess. */
export const accountOwnerOf = (path: string): KnownFrontend | undefined =>
  WITH_ACCOUNTS.find((frontend) => isAccountPath(frontend, path));
