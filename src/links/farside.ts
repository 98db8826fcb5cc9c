/** Farside has closed, and its routes are ours. */
export const FARSIDE_HOSTS: readonly string[] = ['farside.link', 'www.farside.link', 'cf.farside.link'];

const PREFIX = /^(?:https?:\/*)?(?:www\.|cf\.)?farside\.link\.?(?::443|:80)?(?:\/+|(?=[?#])|$)/i;

/** What follows the host in a link to Farside, byte for byte. Undefined for any other text. */
export function behindFarside(text: string): string | undefined {
  const prefix = PREFIX.exec(text);
  return prefix ? text.slice(prefix[0].length) : undefined;
}
