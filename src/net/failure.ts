import { messageOf, printable } from '../common/text.js';

/** A request that gave no complete answer. */
export interface Failure {
  /**
   * - `timeout`: the answer did not come, or did not finish, in time.
   * - `silent`: the connection failed or was closed early.
   * - `local`: our own network or resolver could not send the request.
   * - `broken`: an answer came, but cannot be read.
   * - `proxy`: our Tor or I2P proxy is not working.
   */
  failure: 'timeout' | 'silent' | 'local' | 'broken' | 'proxy';
  reason: string;
}

const UNREACHABLE = /^(?:ECONNREFUSED|ENOTFOUND|EAI_\w+|E(?:HOST|NET)UNREACH)$/;
/** undici and the socks package report a refused password only in their error messages. */
const REFUSES_PASSWORD = /\b407\b|Socks5 Authentication failed|no accepted authentication type/;

const KINDS: [code: RegExp, failure: Failure['failure'], reason: string][] = [
  [/^ENOTFOUND$/, 'silent', 'DNS: no such host'],
  [/^EAI_/, 'local', 'DNS: the look-up failed'],
  [/^ECONNREFUSED$/, 'silent', 'connection refused'],
  [/^(?:ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH)$/, 'silent', 'connection closed early'],
  [/^EHOSTUNREACH$/, 'silent', 'no route to the host'],
  [/^(?:ENETUNREACH|ENETDOWN|EADDRNOTAVAIL)$/, 'local', 'no route to the host'],
  [/^(?:E[MN]FILE|ENOBUFS)$/, 'local', 'this gateway has run out of sockets'],
  [/^(?:ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)$/, 'timeout', 'timeout: could not connect'],
  // TLS errors count as silence, because a captive portal or a wrong clock on our side causes them on every host.
  [/^CERT_HAS_EXPIRED$/, 'silent', 'TLS: the certificate has expired'],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, 'silent', 'TLS: the certificate is for another name'],
  [/CERT|SIGNATURE/, 'silent', 'TLS: the certificate is not trusted'],
  [/^ERR_(?:SSL|TLS)|^EPROTO$/, 'silent', 'TLS: the handshake failed'],
  [/^NOT_PUBLIC$/, 'silent', 'its address is not a public one'],
  [/^(?:SOCKS|PROXY|UND_ERR_ABORTED)$/, 'silent', 'not reachable through the proxy'],
  [/^(?:Z_|BAD_ENCODING)/, 'broken', 'wrongly compressed answer'],
  [/^HPE_|^HTTPParserError$|^UND_ERR_HEADERS_OVERFLOW$/, 'broken', 'not a valid HTTP answer'],
];

/** Which kind of proxy, if any, a request was sent to. */
export type Through = 'nothing' | 'clearnet proxy' | 'overlay proxy';

export function failureOf(error: unknown, through: Through): Failure {
  const code = String((error as NodeJS.ErrnoException).code ?? (error as Error).name);
  if (through !== 'nothing') {
    const failure = through === 'overlay proxy' ? 'proxy' : 'local';
    // We connect to no host but the proxy, so it must be the proxy that is unreachable.
    if (UNREACHABLE.test(code)) return { failure, reason: "this gateway's proxy does not answer" };
    if (REFUSES_PASSWORD.test(messageOf(error)))
      return { failure, reason: "this gateway's proxy refuses its password" };
  }
  const [, failure = 'silent', reason] = KINDS.find(([pattern]) => pattern.test(code)) ?? [];
  return { failure, reason: reason ?? `request failed: ${printable(messageOf(error), 80)}` };
}
