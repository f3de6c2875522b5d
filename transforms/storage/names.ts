// What to call a local that stands in for a value in storage: what it is, not how it was got.
import { effects, semantics, tree } from '../../src/toolkit.js';
import type { Expression, Program } from '../../src/toolkit.js';
import { nounOfElement } from './nouns.js';
import type { Role } from './proposal.js';

// Keywords, reserved words, units, globals and the instructions of assembly that read as a noun.
const RESERVED = new Set(
  `abi abstract address after alias anonymous apply as assembly assert auto basefee block blockhash bool break byte bytes
  call calldata caller callvalue case catch chainid coinbase constant constructor continue contract copyof create days
  default define delete difficulty do else emit enum error ether event external fallback false final finney fixed for
  from function gas gasleft global gwei hex hours if immutable implements import in indexed inline int interface internal
  is layout leave length let library macro mapping match memory minutes modifier msg mutable new now null number of origin
  override partial payable pragma private promise public pure receive reference relocatable require return returns revert
  sealed seconds sizeof static storage string struct super supports switch szabo this throw timestamp transient true try
  tx type typedef typeof ufixed uint unchecked unicode using var view virtual weeks wei while years`.split(/\s+/),
);
// First words that leave no room for another in front.
const QUALIFIERS = new Set('can current has initial is last latest new next old previous should was'.split(' '));
// Owners that say nothing about their fields.
const NONDESCRIPT = new Set('self state store storage layout data info ds'.split(' '));

/** Whether solfix might give a local for the value this name, perhaps with a number. */
export function isNameFor(program: Program, value: Expression, name: string): boolean {
  const choices = (['read', 'written', 'length'] as const).flatMap((role) => namesFor(program, value, role));
  return choices.includes(name) || choices.includes(name.replace(/\d+$/, ''));
}

/** The best first. */
export function namesFor(program: Program, value: Expression, role: Role): string[] {
  if (role === 'length') return value.type === 'MemberAccess' ? namesForLength(program, value.expression) : [];
  const { noun, owner } = describe(program, value);
  const full = [...owner.filter((word) => !noun.includes(word)), ...noun];
  const type = semantics.typeOf(program, value);
  const struct = type?.kind === 'struct' ? wordsOf(type.definition.name) : undefined;
  // `challenge.bidder` is the `bidder`, but `pool.end` is the `poolEnd`.
  const isNounFirst =
    struct !== undefined || (value.type === 'MemberAccess' && noun.join('').length > 5 && noun[0] !== 'length');
  const plain = isNounFirst ? [noun, full] : [full, noun];
  if (struct)
    plain.push(
      struct,
      struct.filter((word) => !NONDESCRIPT.has(word)),
      struct.slice(-1),
    );

  // A base that is out of sight may well have a getter with the plain name.
  const contract = tree.contractOf(value);
  const isPlainFit = role === 'read' && !(contract && semantics.lineageOf(program, contract).unresolved);
  const prefix = role === 'read' ? 'current' : 'new';
  // Neither `currentIsOpen` nor `currentLastPrice` is a name.
  const takesPrefix = (words: string[]): boolean =>
    !QUALIFIERS.has(words[0] ?? '') || (role === 'written' && words[0] !== prefix);
  const prefixed = [struct ?? noun, full].filter(takesPrefix).map((words) => [prefix, ...words]);
  const names = [...(isPlainFit ? plain : []), ...prefixed]
    .map(camelCase)
    .filter((name) => /^[a-z]../.test(name) && !RESERVED.has(name.replace(/\d+$/, '')));
  return [...names, `_${camelCase(noun)}`, `${camelCase(noun)}_`];
}

/** `balances[from]` is the `balance` of `from`, and `pools[id].total` the `total` of a `pool`. */
function describe(program: Program, value: Expression): { noun: string[]; owner: string[] } {
  let noun: string[] = [];
  let owner: string[] = [];
  let keys = 0;
  for (const part of effects.chainOf(value)) {
    if (part.type === 'IndexAccess') {
      const type = semantics.typeOf(program, part);
      const container = semantics.typeOf(program, part.base);
      if (keys++ === 0 || container?.kind === 'array') {
        const entry = nounOfElement(noun, wordsOf(nameOf(tree.unwrap(part.index))), container, type);
        // A name such as `queue` is that of the whole.
        if (entry || type?.kind !== 'struct') noun = entry ?? (container?.kind === 'array' ? [...noun, 'item'] : noun);
        else noun = wordsOf(type.definition.name);
      }
      owner = keys === 1 && type?.kind !== 'bool' ? holderOf(program, part.index) : [];
    } else {
      owner = noun.filter((word) => word.length > 1 && !NONDESCRIPT.has(word)).slice(-2);
      noun = wordsOf(nameOf(part));
      keys = 0;
    }
  }
  return { noun: noun.length > 0 ? noun : ['value'], owner: noun.length > 2 ? [] : owner };
}

/** Whose entry it is, where the key is an account with a name. */
function holderOf(program: Program, key: Expression): string[] {
  const node = tree.unwrap(semantics.convertedValue(program, key) ?? key);
  if (!['address', 'contract'].includes(semantics.typeOf(program, node)?.kind ?? '')) return [];
  const words = wordsOf(nameOf(node.type === 'FunctionCall' ? node.expression : node));
  return words.filter((word) => word.length > 1 && !['msg', 'address', 'addr', 'this'].includes(word)).slice(-2);
}

function nameOf(node: Expression): string {
  if (node.type === 'MemberAccess') return node.memberName;
  return node.type === 'Identifier' ? node.name : '';
}

function wordsOf(name: string): string[] {
  const words = name.replace(/^[sim]_/, '').match(/[A-Z]+\d*(?![a-z])|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
  // An acronym keeps its capitals, unless the whole name is in capitals.
  const isAcronym = (word: string): boolean => /^[A-Z]{2}/.test(word) && /[a-z]/.test(name);
  return words.map((word) => (isAcronym(word) ? word : word.toLowerCase()));
}

function camelCase(words: string[]): string {
  return words
    .map((word, index) => (index > 0 ? word.charAt(0).toUpperCase() + word.slice(1) : word.toLowerCase()))
    .join('');
}

/** `holders` gives `holdersLength`; `pool.tokens` gives `tokensLength`, then `poolTokensLength`. */
function namesForLength(program: Program, array: Expression): string[] {
  const words = pathOf(program, array)
    // A name cannot start with a digit, so `_721Ids` keeps its prefix.
    .map((word) => word.replace(/^(?:[si]_|[_$]+)(?!\d)|_+$/g, ''))
    .filter(Boolean);
  const camel = (parts: string[]): string =>
    parts.map((part, index) => (index > 0 ? part.charAt(0).toUpperCase() + part.slice(1) : lowered(part))).join('');
  const last = words.slice(-1);
  return [
    [...last, 'length'],
    [...words, 'length'],
    [...last, 'count'],
  ].map(camel);
}

/** `Tokens` gives `tokens` and `NFTIds` `nftIds`. A name with a capital may go to a new error in the same pass. */
function lowered(word: string): string {
  return word.replace(/^[^a-z]+$|^[A-Z]+?(?=[A-Z][a-z]{2})|^[A-Z]+/, (capitals) => capitals.toLowerCase());
}

function pathOf(program: Program, expression: Expression): string[] {
  const node = tree.unwrap(expression);
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'MemberAccess') return [...pathOf(program, node.expression), node.memberName];
  if (node.type === 'IndexAccess') {
    // An element of `rows` is a row.
    const isElement = semantics.typeOf(program, node.base)?.kind === 'array';
    return pathOf(program, node.base).map((word) => (isElement ? word.replace(/(?<=[a-rtv-z]{2})s$/, '') : word));
  }
  return node.type === 'FunctionCall' && node.arguments[0] ? pathOf(program, node.arguments[0]) : [];
}
