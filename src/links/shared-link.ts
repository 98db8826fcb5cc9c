import { parseLink } from '../site-kit/link.js';
import { firstLinkIn } from './shared-text.js';
import { translate } from './translate.js';

/**
 * The link in a piece of text. If the text is only a link, its final punctuation is kept, as a title may end in a dot.
 */
export function linkIn(text: string): string | undefined {
  const trimmed = text.trim();
  const found = firstLinkIn(trimmed);
  if (found === undefined || found === trimmed || !trimmed.startsWith(found) || /[^!-~]/.test(trimmed)) return found;
  const whole = parseLink(trimmed);
  const endsInBracket = /[)}>"]\W{0,3}$/.test(trimmed.slice(found.length));
  return whole && !endsInBracket && translate(whole).paths.size > 0 ? trimmed : found;
}
