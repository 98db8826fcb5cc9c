// Links as our pages show them.
import { printable } from '../../common/text.js';
import { decodeOnce } from '../../site-kit/query.js';
import { ESCAPE_FRAGMENT } from '../../site-kit/rules.js';

const SHOWN_LENGTH = 140;

/** A link to the original site. One that browser rules might take over is marked to get through them. */
export function originalLink(link: URL, isShowable: boolean): { href: string; host: string } {
  const { origin, pathname, search, hash, host } = link;
  return { href: origin + pathname + search + (isShowable ? ESCAPE_FRAGMENT : hash), host: host.replace(/^www\./, '') };
}

/** For reading only. */
export const readableLink = (text: string): string => printable(decodeOnce(text).replace(/^www\./, ''), SHOWN_LENGTH);

function decodedIfVisible(escapes: string): string {
  const decoded = decodeOnce(escapes);
  return /[\s\p{C}\uFFFD]/u.test(decoded) ? escapes : decoded;
}

/** For a box that is sent back. Letters are decoded, but not separators and spaces, which would change the link. */
export const editableLink = (text: string): string => text.replace(/(?:%[89a-f][\da-f])+/gi, decodedIfVisible);
