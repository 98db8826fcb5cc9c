function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Our formats start with an ASCII character, so a zero byte beside it means UTF-16 without a byte-order mark.
  if (bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 ? 'utf-16be' : 'utf-8';
}

/** Decodes a file as editors save it, dropping any byte-order mark. Invalid Unicode is read as Windows-1252. */
export function decodeText(bytes: Uint8Array): { text: string; guessed: boolean } {
  try {
    return { text: new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes), guessed: false };
  } catch {
    // Without `stream`, some Node releases take a shortcut that decodes Windows-1252 as Latin-1.
    return { text: new TextDecoder('windows-1252').decode(bytes, { stream: true }), guessed: true };
  }
}
