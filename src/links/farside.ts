/** The hosts of Farside, which has closed. Its routes work unchanged on Nearside, so its links can be revived. */
export const FARSIDE_HOSTS: readonly string[] = ['farside.link', 'www.farside.link', 'cf.farside.link'];

const PREFIX = /^(?:https?:\/*)?(?:www\.|cf\.)?farside\.link\.?(?::443|:80)?(?:\/+|(?=[?#])|$)/i;

/** The part of a Farside link that follows the host, byte for byte. Undefined if `text` is not such a link. */
export function behindFarside(text: string): string | undefined {
  const prefix = PREFIX.exec(text);
  return prefix ? text.slice(prefix[0].length) : undefined;
}
