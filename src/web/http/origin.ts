import type { Request } from 'express';

/** The origin that the visitor used. They control the Host header, so it must never be cached or stored. */
export function requestOrigin(request: Request, publicUrl: URL | undefined): URL {
  const host = request.headers.host?.toLowerCase() ?? '';
  if (host === publicUrl?.host) return publicUrl;
  const scheme = request.protocol === 'https' ? 'https' : 'http';
  return (/^[\w.:[\]-]+$/.test(host) && URL.parse(`${scheme}://${host}`)) || new URL('http://localhost');
}

/** The gateway's address for rules and links that are used elsewhere, without a final slash. */
export const publicBase = (request: Request, publicUrl: URL | undefined): string =>
  (publicUrl ?? requestOrigin(request, publicUrl)).href.slice(0, -1);

/**
 * Guards against cross-site forms. Browsers say where a request comes from, and other clients have no visitor to trick.
 */
export function comesFromOurPage({ headers }: Request, publicUrl: URL | undefined): boolean {
  const site = headers['sec-fetch-site'];
  if (site !== undefined && site !== 'same-origin') return false;
  const source = headers.origin ?? headers.referer;
  if (site !== undefined || source === undefined) return true;
  const host = URL.parse(source)?.host;
  return host !== undefined && (host === headers.host?.toLowerCase() || host === publicUrl?.host);
}
