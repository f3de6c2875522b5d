// Turns a message into the name that a person would give its error.

/** What says where a message comes from, as in `ERC20: …`. */
export const PREFIX = /^\s*(?:\[[\w .-]+\]\s*|(?:[\w$.#-]+(?:\(\))?\s*(?:::?|\/| - | \| )\s*)+)(?=\S)/;

const SPELLED_OUT: [RegExp, string][] = [
  [/\bcan'?t\b|\bcan not\b/gi, 'cannot'],
  [/\bwon't\b/gi, 'will not'],
  [/n't\b/gi, ' not'],
  [/(?<=\w)'s\b|'/g, ''],
  [/>=/g, ' at least '],
  [/<=/g, ' at most '],
  [/!=|(?<![\w!])!(?=\w)/g, ' not '],
  [/[-=]>/g, ' to '],
  [/>/g, ' greater than '],
  [/</g, ' less than '],
  [/=+/g, ' is '],
  [/%/g, ' percent '],
  [/&+/g, ' and '],
  [/(?<=\d)\.(?=\d)/g, ' point '],
  [/\b0x0+\b|(?<=address)\(0\)/g, ' zero '],
];

const STANDARD = /^I?(ERC|EIP|BEP)\d*$/;
const LONG_ACRONYM = /^(WETH|WBTC|USD[CT]|ECDSA|TWAP|UUPS)$/;
const SHORT_WORDS = new Set(
  `ADD ALL AN AND ANY ARE AS AT BAD BE BID BIG BUT BUY BY CAN CAP DAY DO END FEE FOR GAS HAS ID IF IN IS IT ITS KEY LOW MAX
  MIN MSG NEW NO NON NOR NOT NOW OF OFF OLD ON ONE OR OUT OWN PAY SET SUM TAX THE TO TOO TWO UP USE WAS YET YOU`.split(
    /\s+/,
  ),
);

/** Whether capitals in a sentence are a word's spelling, as in "no NFT", and not emphasis, as in "NOT open". */
function isAcronym(word: string): boolean {
  return word.length <= 3 ? !SHORT_WORDS.has(word) : LONG_ACRONYM.test(word);
}

export const ARTICLE = /^(a|an|the|The|An)$/;
const DANGLING = /^(to|of|for|in|on|by|at|or|and|is|be|are|from|with|than|that|when|if|not|as)$/i;
const MAX_WORDS = 8;
/** What only says that this is an error, as in `err-under-water`. "Error sending ether" needs its first word. */
const ERROR_MARK = /^(err[-_ ]+|error[-_]+)(?=[a-z])/i;

function wordsOf(text: string): string[] {
  const spelled = SPELLED_OUT.reduce((result, [pattern, words]) => result.replace(pattern, words), text);
  const words = spelled.split(/[^A-Za-z\d]+/).filter(Boolean);
  // Among other numbers, as in "between 0 and 25", zero is a digit too.
  const hasNumbers = words.some((word) => /^\d+$/.test(word) && word !== '0');
  const isShouted = !/[a-z]/.test(text);
  const isCode = isShouted && (text.replace(/[^A-Z]/g, '').length <= 3 || LONG_ACRONYM.test(words.join('')));
  const keepsCase = (word: string): boolean =>
    isCode || /[a-z]/.test(word) || STANDARD.test(word) || (!isShouted && isAcronym(word));
  return words
    .filter((word, index) => !ARTICLE.test(word) || index === words.length - 1)
    .map((word) => (word === '0' && !hasNumbers ? 'zero' : keepsCase(word) ? word : word.toLowerCase()));
}

function pascal(words: readonly string[]): string {
  const name = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return /^\d/.test(name) ? `Code${name}` : name;
}

/** A long message is named by its first clause, or failing that its first words. */
function shortened(text: string): string[] {
  const all = wordsOf(text);
  if (all.length <= MAX_WORDS + 2) return all;
  const words = wordsOf(text.split(/[,.;:(!?] |\s\(| - /)[0] ?? '');
  const kept = (words.length >= 2 ? words : all).slice(0, MAX_WORDS);
  return kept.slice(0, kept.findLastIndex((word) => !DANGLING.test(word)) + 1);
}

/** Names for a message's error, best first. `constant` is the name of the constant that holds it, if one does. */
export function* namesFor(message: string, constant: string | undefined, owner: string): Generator<string> {
  const prefix = PREFIX.exec(message)?.[0] ?? '';
  const body = message.slice(prefix.length).replace(ERROR_MARK, '');
  const fromConstant = constant?.replace(/^_*(ERR(OR)?|E|MSG|REVERT)_+|_+(ERR(OR)?|MSG|MESSAGE)$/gi, '');
  const short = pascal(fromConstant ? wordsOf(fromConstant) : shortened(body));
  if (!short) return;
  const prefixed = pascal([...wordsOf(prefix), short]);
  // One or two letters say too little without their prefix.
  const names = [
    ...(short.length > 2 ? [short] : []),
    pascal(wordsOf(constant ?? body)),
    prefixed,
    pascal([owner, short]),
  ];
  yield* names.filter((name) => name.length > 2 && name !== 'Error' && name !== 'Panic');
  yield `${short}Error`;
  for (let number = 2; number < 100; number++) yield `${short}Error${number}`;
}
