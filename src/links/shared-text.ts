import { parseLink } from '../site-kit/link.js';
import { translate } from './translate.js';

// Finds the link in text that people share, such as a sentence or a caption, in any script.

/** A character that can be part of a link: no space, control, emoji, or punctuation that links always encode. */
const IN_LINK = String.raw`[^\s\p{C}\p{Extended_Pictographic}<>"\[\]\x60“”„«»‹›…、。，！？；：（）「」『』【】《》〈〉،؛؟।]`;
const WITH_SCHEME = new RegExp(`https?://${IN_LINK}+`, 'iu');
const WITHOUT_SCHEME = new RegExp(String.raw`(?<![\w.@/-])(?:[a-z\d-]+\.)+[a-z]{2,}/${IN_LINK}*`, 'iu');
/** Chinese, Japanese, Korean and Thai text may follow a link without a space. */
const RUNS_ON = /(?<=[\w-])[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}].*/su;
const TRAILING = ".,;:!?'*’‘–—";
const OPENERS = new Map([
  [')', '('],
  ['}', '{'],
]);

/** Removes the punctuation after a link. A closing bracket stays if the link opened it, as in `/wiki/Otter_(film)`. */
function withoutTrailing(link: string): string {
  const count = (character: string) => link.split(character).length - 1;
  const surplus = new Map([...OPENERS].map(([closer, opener]) => [closer, count(closer) - count(opener)]));
  let end = link.length;
  for (; end > 0; end--) {
    const last = link.charAt(end - 1);
    const unopened = surplus.get(last) ?? 0;
    if (unopened > 0) surplus.set(last, unopened - 1);
    else if (!TRAILING.includes(last)) break;
  }
  return link.slice(0, end);
}

/** The first link in `text`, without the punctuation around it. A link with a scheme wins over one without. */
function firstLinkIn(text: string): string | undefined {
  const link = (WITH_SCHEME.exec(text) ?? WITHOUT_SCHEME.exec(text))?.[0];
  if (link === undefined) return undefined;
  // A wiki's titles can mix scripts, so a change of script does not end such a link.
  return withoutTrailing(link.includes('/wiki/') ? link : link.replace(RUNS_ON, ''));
}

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
