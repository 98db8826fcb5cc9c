import { StringDecoder } from 'node:string_decoder';
import type { Reply } from '../../net/client.js';

/** What is kept of an answer's body. The body itself is not, so memory does not depend on what instances send. */
export interface Sightings {
  opening: string;
  /** `opening` is all there was. */
  short: boolean;
  blank: boolean;
  /** Each marker that was seen, with its first group. A global one has that of its first few different matches. */
  markers: ReadonlyMap<RegExp, string[]>;
}

export type Markers = readonly (RegExp | undefined)[];

export type Page = Reply & Sightings & { requested: URL };

const OPENING_LENGTH = 2048;
const STRIDE = 32_768;
/** Longer than any marker, so that one which straddles two strides is still seen. */
const OVERLAP = 2048;
const MAX_MATCHES = 3;

const isAnchored = (marker: RegExp): boolean => marker.source.startsWith('^');

/** Copied, since a slice of the text would keep all of it alive. */
const groupOf = (match: RegExpMatchArray): string => Buffer.from(match[1] ?? '').toString();

export const shows = (page: Sightings, marker: RegExp | undefined): boolean =>
  marker !== undefined && page.markers.has(marker);

export const isWebPage = ({ opening }: Sightings): boolean => opening.trimStart().startsWith('<');

/** JSON with more in it than a flat notice such as `{"message": "This service has closed"}`. */
export const isData = ({ opening, short }: Sightings): boolean =>
  /^\s*[{[]/.test(opening) && (!short || /[:[,]\s*[{[]/.test(opening));

/** A fault of the instance or its proxy that may be over soon, rather than an answer to what was asked. */
export const isTemporaryFault = ({ status }: Page): boolean => [429, 502, 503, 504].includes(status);

/** Looks for markers in a body as it streams past. */
export class Scanner {
  readonly #decoder = new StringDecoder();
  readonly #wanted: RegExp[];
  readonly #seen = new Map<RegExp, string[]>();
  #opening = '';
  #window = '';
  #length = 0;
  #blank = true;

  constructor(markers: Markers) {
    this.#wanted = markers.filter((marker) => marker !== undefined);
  }

  take(chunk: Buffer): void {
    // Decoded apart, since a slice of the chunk's text would keep all of it alive.
    if (this.#length < OPENING_LENGTH) this.#opening += chunk.toString('utf8', 0, OPENING_LENGTH - this.#length);
    this.#length += chunk.length;
    const text = this.#decoder.write(chunk);
    this.#blank &&= text.trim() === '';
    this.#window += text;
    if (this.#window.length < STRIDE) return;
    this.#search(this.#window, false);
    this.#window = this.#window.slice(-OVERLAP);
  }

  finish(): Sightings {
    this.#search(this.#window, false);
    this.#search(this.#opening, true);
    return { opening: this.#opening, short: this.#length <= OPENING_LENGTH, blank: this.#blank, markers: this.#seen };
  }

  #search(text: string, anchored: boolean): void {
    for (const marker of this.#wanted) {
      if (isAnchored(marker) !== anchored) continue;
      if (marker.global) this.#findFew(marker, text);
      else if (!this.#seen.has(marker)) this.#findOne(marker, text);
    }
  }

  #findOne(marker: RegExp, text: string): void {
    const match = marker.exec(text);
    if (match) this.#seen.set(marker, [groupOf(match)]);
  }

  #findFew(marker: RegExp, text: string): void {
    const groups = new Set(this.#seen.get(marker));
    for (const match of text.matchAll(marker)) {
      if (groups.size === MAX_MATCHES) break;
      groups.add(groupOf(match));
    }
    if (groups.size > 0) this.#seen.set(marker, [...groups]);
  }
}
