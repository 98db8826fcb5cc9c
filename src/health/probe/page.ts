import { StringDecoder } from 'node:string_decoder';
import type { Reply } from '../../net/client.js';

/** What was found in a body. The body itself is not kept, so that memory use does not depend on what instances send. */
export interface ScanResult {
  opening: string;
  /** The body was so short that `opening` is all of it. */
  short: boolean;
  blank: boolean;
  /** Each marker that was found, with its first capture group. A global marker has those of its first few matches. */
  markers: ReadonlyMap<RegExp, string[]>;
}

export type Markers = readonly (RegExp | undefined)[];

export type Page = Reply & ScanResult & { requested: URL };

const OPENING_LENGTH = 2048;
const STRIDE = 32_768;
/** Successive searches overlap by more than any marker's length, so a marker that spans two of them is still found. */
const OVERLAP = 2048;
const MAX_MATCHES = 3;

const isAnchored = (marker: RegExp): boolean => marker.source.startsWith('^');

/** The match is copied, because V8 keeps a whole string in memory for as long as a slice of it is in use. */
const groupOf = (match: RegExpMatchArray): string => Buffer.from(match[1] ?? '').toString();

export const shows = (page: ScanResult, marker: RegExp | undefined): boolean =>
  marker !== undefined && page.markers.has(marker);

export const isWebPage = ({ opening }: ScanResult): boolean => opening.trimStart().startsWith('<');

/** Whether the body is JSON with real data, as opposed to a flat notice such as `{"message": "We have closed"}`. */
export const isData = ({ opening, short }: ScanResult): boolean =>
  /^\s*[{[]/.test(opening) && (!short || /[:[,]\s*[{[]/.test(opening));

/**
 * Whether the status is a passing fault of the instance or its proxy, which says nothing about this particular page.
 */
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
    // The opening is decoded by itself, because a slice of the chunk's text would keep the whole chunk in memory.
    if (this.#length < OPENING_LENGTH) this.#opening += chunk.toString('utf8', 0, OPENING_LENGTH - this.#length);
    this.#length += chunk.length;
    const text = this.#decoder.write(chunk);
    this.#blank &&= text.trim() === '';
    this.#window += text;
    if (this.#window.length < STRIDE) return;
    this.#search(this.#window, false);
    this.#window = this.#window.slice(-OVERLAP);
  }

  finish(): ScanResult {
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
