// What to call one element, given what its mapping or array is called. A long name is better than a wrong one.
import type { Type } from '../../src/toolkit.js';

const setOf = (words: string): Set<string | undefined> => new Set(words.split(/\s+/));

// Plurals that name one amount, and first words that make a plural a count.
const AMOUNTS = setOf(`assets blocks bps credits days decimals fees funds hours minutes points rewards seconds shares
  tokens units votes weeks`);
const COUNTS = setOf('amount count max min num number remaining total');
// Plurals that end like `minters` and `operators`, and are numbers.
const NUMBERS = setOf('counters factors multipliers numbers orders powers tiers');
// What stands before the `To` of `tokenToOwner`, and before that of `amountOwedToRecipient`.
const KEYS = setOf('account addr address asset hash holder id index key name owner pool token user wallet');
const PARTICIPLE = /(^...*[^e]ed|^owed|^due|^paid|^sent|^lent|^given|^sold)$/;
// With `List` or `Map` these make one word.
const COMPOUNDS = setOf('access allow ban bit black block deny grey wait white');

const SINGULARS = new Map([
  ['indices', 'index'],
  ['leaves', 'leaf'],
  ['aliases', 'alias'],
  ...['cache', 'tranche', 'cookie', 'movie', 'zombie', 'tie'].map((word) => [`${word}s`, word] as const),
  ...['alias', 'bias', 'gas', 'has', 'series', 'species'].map((word) => [word, word] as const),
]);

/** Undefined if the words tell nothing of an element. `key` has the words of the index. */
export function nounOfElement(
  words: string[],
  key: string[],
  container: Type | undefined,
  element: Type | undefined,
): string[] | undefined {
  const stem = withoutSuffix(container?.kind === 'mapping' ? valuePart(words, key) : words);
  const last = stem.at(-1) ?? '';
  const isAmount = element?.kind === 'integer' && (AMOUNTS.has(last) || (stem.length > 1 && COUNTS.has(stem[0])));
  if (element?.kind === 'array' || isAmount) return stem;
  // One of `allItems` is an `item`.
  const entry = [...stem.slice(Number(stem.length > 1 && stem[0] === 'all'), -1), singular(last)];
  if (entry.join() === words.join()) return undefined;
  // `minters[account]` is no minter. It says whether the account is one, or something else about it.
  const isRole = /(er|or|admin)s$/.test(last) && !['is', 'has', 'can'].includes(stem[0] ?? '');
  if (isRole && element?.kind === 'bool') return ['is', ...entry];
  const isByAccount = container?.kind === 'mapping' && container.key.kind === 'address';
  return isRole && isByAccount && element?.kind === 'integer' && !NUMBERS.has(last) ? [...entry, 'value'] : entry;
}

/** The `owner` of `tokenToOwner` and the `amountOwed` of `amountOwedToRecipient`, but all of `amountToClaim`. */
function valuePart(words: string[], key: string[]): string[] {
  const to = words.lastIndexOf('to');
  const [head, tail] = [words.slice(0, to), words.slice(to + 1)];
  const last = head.at(-1) ?? '';
  if (to < 1 || tail.length === 0) return words;
  if (PARTICIPLE.test(last)) return head.length > 1 ? head : words;
  return KEYS.has(last) || head.includes('to') || (key.includes(last) && !COUNTS.has(last)) ? tail : words;
}

/** The first word of `balanceOf`, `priceByToken` and `ownerList`, but all of `claimedBy` and `whiteList`. */
function withoutSuffix(words: string[]): string[] {
  const end = words.findIndex((word, index) => {
    if (index < 1 || COMPOUNDS.has(words[index - 1])) return false;
    return index < words.length - 1 ? word === 'by' : ['of', 'map', 'mapping', 'list'].includes(word);
  });
  return end > 0 ? words.slice(0, end) : words;
}

function singular(word: string): string {
  const known = SINGULARS.get(word);
  if (known) return known;
  if (word.endsWith('ies')) return `${word.slice(0, -3)}y`;
  return /(ss|sh|ch|x|[nt]us)es$/.test(word) ? word.slice(0, -2) : word.replace(/(?<=\w[^isu])s$/, '');
}
