// Formats links for our pages.
import { printable } from '../../common/text.js';
import { decodeOnce } from '../../site-kit/query.js';
import { ESCAPE_FRAGMENT } from '../../site-kit/rules.js';

const SHOWN_LENGTH = 140;

/** A link to the original site. If browser rules would redirect it, it gets the fragment that they let through. */
export function originalLink(link: URL, isShowable: boolean): { href: string; host: string } {
  const { origin, pathname, search, hash, host } = link;
  return { href: origin + pathname + search + (isShowable ? ESCAPE_FRAGMENT : hash), host: host.replace(/^www\./, '') };
}

/** A link decoded and shortened for reading. It may no longer work as a link. */
export const readableLink = (text: string): string => printable(decodeOnce(text).replace(/^www\./, ''), SHOWN_LENGTH);

function decodedIfVisible(escapes: string): string {
  const decoded = decodeOnce(escapes);
  return /[\s\p{C}\uFFFD]/u.test(decoded) ? escapes : decoded;
}

/** A link for a text box. Letters are decoded, but not separators or spaces, which would change the link's meaning. */
export const editableLink = (text: string): string => text.replace(/(?:%[89a-f][\da-f])+/gi, decodedIfVisible);
