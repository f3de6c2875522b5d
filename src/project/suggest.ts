import { closest, distance } from 'fastest-levenshtein';

/** The end of a message about an unknown word: the nearest known one, or else all of them. */
export function suggest(word: string, known: readonly string[]): string {
  const nearest = closest(word, known);
  const isNear = distance(word, nearest) <= Math.max(2, nearest.length / 2);
  return isNear ? `did you mean "${nearest}"?` : `expected one of: ${known.join(', ')}`;
}
