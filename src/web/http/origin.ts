import type { Request } from 'express';

/** The address that the visitor used. It can be anything they like, so it is never cached or stored. */
export function requestOrigin(request: Request, publicUrl: URL | undefined): URL {
  const host = request.headers.host?.toLowerCase() ?? '';
  if (host === publicUrl?.host) return publicUrl;
  const scheme = request.protocol === 'https' ? 'https' : 'http';
  return (/^[\w.:[\]-]+$/.test(host) && URL.parse(`${scheme}://${host}`)) || new URL('http://localhost');
}

/** The address to put in rules and links that are used elsewhere, without a final slash. */
export const publicBase = (request: Request, publicUrl: URL | undefined): string =>
  (publicUrl ?? requestOrigin(request, publicUrl)).href.slice(0, -1);

/** Browsers say where a request comes from. Other clients say nothing, and have no visitor to deceive. */
export function comesFromOurPage({ headers }: Request, publicUrl: URL | undefined): boolean {
  const site = headers['sec-fetch-site'];
  if (site !== undefined && site !== 'same-origin') return false;
  const source = headers.origin ?? headers.referer;
  if (site !== undefined || source === undefined) return true;
  const host = URL.parse(source)?.host;
  return host !== undefined && (host === headers.host?.toLowerCase() || host === publicUrl?.host);
}
