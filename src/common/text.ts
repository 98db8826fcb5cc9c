/** Makes outside text safe for a terminal or a log, by replacing control characters and limiting its length. */
export function printable(text: string, maxLength = 200): string {
  const cut = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  return cut.toWellFormed().replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '\uFFFD');
}

export const quoted = (text: string): string => `"${printable(text, 100)}"`;

/** Hides anything that could be a password, even in an address that is too malformed to parse. */
export const withoutSecrets = (address: string): string =>
  address
    .replace(/^(\w+:\/\/)?.*@/s, '$1***@')
    .replace(/^(\w+:\/\/[\w.-]*:)(?!\d+(?:\/|$)).*/s, '$1***')
    .replace(/\?.*/s, '?***');

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
