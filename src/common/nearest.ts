import { closest, distance } from 'fastest-levenshtein';

/** The known word that `typed` is probably a misspelling of. */
export function nearest(typed: string, known: readonly string[]): string | undefined {
  if (known.length === 0 || typed.length > 64) return undefined;
  const word = closest(typed, known);
  return distance(typed, word) <= Math.max(1, Math.ceil(word.length / 3)) ? word : undefined;
}
