import { messageOf, printable } from '../common/text.js';

/** A request that gave no complete answer. */
export interface Failure {
  /** `silent`: no HTTP answer at all. `broken`: one began, or we refused to connect. `proxy`: our own proxy is away. */
  failure: 'silent' | 'broken' | 'proxy';
  reason: string;
}

const UNREACHABLE = /^(?:ECONNREFUSED|ENOTFOUND|EAI_\w+|E(?:HOST|NET)UNREACH)$/;

const REASONS: [code: RegExp, reason: string][] = [
  [/^ENOTFOUND$/, 'DNS: no such host'],
  [/^EAI_/, 'DNS: the look-up failed'],
  [/^ECONNREFUSED$/, 'connection refused'],
  [/^(?:ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH)$/, 'connection closed early'],
  [/UNREACH$/, 'no route to the host'],
  [/^(?:ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)$/, 'timeout: could not connect'],
  [/^CERT_HAS_EXPIRED$/, 'TLS: the certificate has expired'],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, 'TLS: the certificate is for another name'],
  [/CERT|SIGNATURE/, 'TLS: the certificate is not trusted'],
  [/^ERR_(?:SSL|TLS)|^EPROTO$/, 'TLS: the handshake failed'],
  [/^(?:Z_|BAD_ENCODING)/, 'wrongly compressed answer'],
  [/^HPE_|^HTTPParserError$|^UND_ERR_HEADERS_OVERFLOW$/, 'not a valid HTTP answer'],
  [/^NOT_PUBLIC$/, 'its address is not a public one'],
  [/^SOCKS$/, 'not reachable through the proxy'],
];

export function failureOf(error: unknown, { answered, proxied }: { answered: boolean; proxied: boolean }): Failure {
  const code = String((error as NodeJS.ErrnoException).code ?? (error as Error).name);
  // Through a proxy, the only host that we connect to is the proxy.
  if (proxied && UNREACHABLE.test(code)) return { failure: 'proxy', reason: "this gateway's proxy does not answer" };
  const reason =
    REASONS.find(([pattern]) => pattern.test(code))?.[1] ?? `request failed: ${printable(messageOf(error), 80)}`;
  return { failure: answered || code === 'NOT_PUBLIC' ? 'broken' : 'silent', reason };
}
