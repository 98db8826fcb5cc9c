// Builders for markers, the expressions by which we recognise a frontend's pages.
//
// Markers match markup and not prose. A post that quotes a marker has its `<` escaped, and so cannot trigger it. Each
// expression starts with its literal text and then looks behind for the tag, which is much faster on a long page.
import { escapeRegExp } from './pattern.js';

const VALUE_END = `(?=["'\\s>])`;

const descriptions = new WeakMap<RegExp, string>();

function described(description: string, marker: RegExp): RegExp {
  descriptions.set(marker, description);
  return marker;
}

/** What a marker looks for, in words that a host can search for in a page's source. */
export const descriptionOf = (marker: RegExp): string => descriptions.get(marker) ?? `the pattern ${marker}`;

function inAttribute(tags: string, names: string, before: string, text: string, after = ''): RegExp {
  const literal = escapeRegExp(text);
  return new RegExp(`${literal}${after}(?<=<(?:${tags})(?:\\s[^<>]{0,600})?\\s(?:${names})=${before}${literal})`);
}

/** An element whose attribute `name` is exactly `value`. */
export const attribute = (name: string, value: string): RegExp =>
  described(`${name}="${value}"`, inAttribute('[a-z]\\w{0,12}', name, `["']?`, value, VALUE_END));

export const id = (value: string): RegExp => attribute('id', value);

export const className = (value: string): RegExp =>
  described(
    `class="${value}"`,
    inAttribute('[a-z]\\w{0,12}', 'class', `(?:["'](?:[^"'<>]{0,200}\\s)?)?`, value, VALUE_END),
  );

/** A script, stylesheet or image whose address contains `text`. */
export const asset = (text: string): RegExp =>
  described(`a file from ${text}`, inAttribute('script|link|img', 'src|href', `["']?[^"'<>\\s]{0,200}`, text));

/** An anchor whose address contains `text`. */
export const linkTo = (text: string): RegExp =>
  described(`a link to ${text}`, inAttribute('a', 'href', `["']?[^"'<>\\s]{0,200}`, text));

/** Finds every link whose path ends in a match of `path`, and captures that match. */
export const linked = (path: RegExp): RegExp =>
  new RegExp(`href=["']?[^"'<>\\s]{0,200}?(${path.source})(?=["'?#\\s>])`, 'g');

/** A meta tag with this name or property, whose content starts with `value`. */
export const meta = (name: string, value: string): RegExp =>
  described(
    `<meta> ${name} "${value}"`,
    new RegExp(`<meta(?=[^<>]{0,500}${escapeRegExp(name)})[^<>]{0,500}content=["']?${escapeRegExp(value)}`),
  );

/** A document title that contains `text`. */
export const title = (text: string): RegExp =>
  described(`"${text}" in the title`, new RegExp(`<title[^<>]{0,80}>[^<]{0,200}${escapeRegExp(text)}`));

/** A JSON member that holds a non-empty string, which is captured. */
export const jsonString = (name: string): RegExp =>
  described(`"${name}" in JSON`, new RegExp(`"${escapeRegExp(name)}"\\s{0,9}:\\s{0,9}"([^"]{1,500})"`));

/** A JSON member that holds an empty string or list. */
export const jsonEmpty = (name: string): RegExp =>
  described(`an empty "${name}" in JSON`, new RegExp(`"${escapeRegExp(name)}"\\s{0,9}:\\s{0,9}(?:""|\\[\\s{0,9}\\])`));

/** An empty element that has the attribute `written`, given as in the source, such as `id="list"`. */
export const emptyElement = (written: string): RegExp =>
  described(
    `an empty element with ${written}`,
    new RegExp(`${escapeRegExp(written)}(?<=<[a-z][^<>]{0,600})[^<>]{0,200}>\\s{0,500}</`),
  );

/** An element whose text starts with `words`. */
export const says = (words: string): RegExp =>
  described(`the words "${words}"`, new RegExp(`${escapeRegExp(words)}(?<=>\\s{0,200}${escapeRegExp(words)})`));

/** Exactly this text, anywhere in the answer. */
export const text = (written: string): RegExp => described(written, new RegExp(escapeRegExp(written)));

export const anyOf = (...markers: RegExp[]): RegExp =>
  described(markers.map(descriptionOf).join(' or '), new RegExp(markers.map(({ source }) => source).join('|')));

export const PLAIN_OK: RegExp = described('the word OK alone', /^\s*OK\s*$/);
export const PLAIN_VERSION: RegExp = /^\s*([\w.+-]{1,40})\s*$/;
