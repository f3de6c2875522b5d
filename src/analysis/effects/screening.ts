// Picks, by their tokens alone, the few function bodies in which an access to storage might be saved.
import type { Callable, ContractDefinition } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { closerOf, type Token } from '../../syntax/tokens.js';
import { contractOf, isCallable } from '../../syntax/walk.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { lineageOf } from '../semantics/inheritance.js';
import { storedVariablesOf } from '../layout/packing.js';
import { memoized, type Program } from '../program/program.js';
import { isValueType } from '../semantics/types.js';

/** What may be a value, or a struct in a mapping or an array. */
interface Sighting {
  readonly spelling: string;
  readonly isRead: boolean;
  readonly isWritten: boolean;
  readonly isInLoop: boolean;
}

const UPDATES = new Set('+= -= *= /= %= |= &= ^= <<= >>= ++ --'.split(' '));

/** The functions and modifiers of a file that have a body. */
function implementedIn(file: SourceFile): Callable[] {
  return file.unit.members
    .flatMap((member) => (member.type === 'ContractDefinition' ? member.members : member))
    .filter(isCallable)
    .filter(({ isImplemented }) => isImplemented);
}

/** The last token of the loop that starts at a keyword. For a body without braces, it errs on the long side. */
function endOfLoop(tokens: readonly Token[], keyword: number): number {
  if (tokens[keyword + 1]?.text !== '(') return tokens[keyword]?.text === 'do' ? tokens.length : keyword;
  const body = closerOf(tokens, keyword + 1) + 1;
  return tokens[body]?.text === '{' ? closerOf(tokens, body) : tokens.length;
}

/** The names of a contract's stored variables, and for each whether it is a value by itself. */
const storedNames = memoized((program, contract: ContractDefinition) => {
  const variables = lineageOf(program, contract).contracts.toReversed().flatMap(storedVariablesOf);
  return new Map(variables.map((variable) => [variable.name, isValueType(typeOfVariable(program, variable))]));
});

function sightingsIn(program: Program, callable: Callable): Sighting[] {
  const contract = contractOf(callable);
  const stored = contract && storedNames(program, contract);
  if (!stored?.size && !callable.file.mentions('storage')) return [];
  const tokens = callable.file.tokensIn(callable);
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  const spell = (first: number, end: number): string =>
    tokens
      .slice(first, end)
      .map(({ text }) => text)
      .join(' ');
  const pointers = new Set<string>();
  const sightings: Sighting[] = [];
  let loopEnd = 0;
  for (const [index, { text, kind }] of tokens.entries()) {
    if (kind !== 'word' || textAt(index - 1) === '.') continue;
    if (text === 'storage') pointers.add(textAt(index + 1));
    if (text === 'for' || text === 'while' || text === 'do') loopEnd = Math.max(loopEnd, endOfLoop(tokens, index));
    if (!pointers.has(text) && !stored?.has(text)) continue;
    let next = index + 1;
    while (!stored?.get(text) && (textAt(next) === '[' || (textAt(next) === '.' && textAt(next + 2) !== '('))) {
      if (textAt(next) === '.' && textAt(next - 1) === ']')
        sightings.push({ spelling: spell(index, next), isRead: true, isWritten: false, isInLoop: index < loopEnd });
      next = textAt(next) === '[' ? closerOf(tokens, next) + 1 : next + 2;
    }
    if (next === index + 1 && !stored?.get(text)) continue;
    const isSet = textAt(next) === '=' || textAt(index - 1) === 'delete';
    sightings.push({
      spelling: spell(index, next),
      isRead: !isSet,
      isWritten: isSet || UPDATES.has(textAt(next)) || ['++', '--'].includes(textAt(index - 1)),
      isInLoop: index < loopEnd,
    });
  }
  return sightings;
}

const sightingsOf = memoized((program, file: SourceFile) => {
  const mayUseStorage = file.mentions('contract') || file.mentions('storage');
  return (mayUseStorage ? implementedIn(file) : []).map((callable) => ({
    callable,
    sightings: sightingsIn(program, callable),
  }));
});

/** The functions that may read a value in a loop, or after they have read or written it. */
export const mayRereadIn = memoized((program, file: SourceFile): Callable[] => {
  const isRepeat = ({ spelling, isRead, isInLoop }: Sighting, index: number, all: Sighting[]): boolean =>
    isRead && (isInLoop || all.findIndex((other) => other.spelling === spelling) < index);
  return sightingsOf(program, file).flatMap(({ callable, sightings }) => (sightings.some(isRepeat) ? callable : []));
});

/** The functions that may write a value in a loop. */
export const mayRewriteIn = memoized((program, file: SourceFile): Callable[] =>
  sightingsOf(program, file).flatMap(({ callable, sightings }) =>
    sightings.some(({ isWritten, isInLoop }) => isWritten && isInLoop) ? callable : [],
  ),
);

/** The functions that may declare a struct or an array in memory with a value from storage. */
export function mayCopyIn(program: Program, file: SourceFile): Callable[] {
  if (!file.mentions('memory') || !(file.mentions('contract') || file.mentions('storage'))) return [];
  const callables = implementedIn(file);
  const givesPointer = (name: string): boolean =>
    callables.some((other) => other.name === name && other.returnParameters[0]?.storageLocation === 'storage');
  return callables.filter((callable) => {
    const tokens = file.tokensIn(callable);
    const textAt = (index: number): string => tokens[index]?.text ?? '';
    const contract = contractOf(callable);
    const isStored = (name: string): boolean =>
      (contract !== undefined && storedNames(program, contract).has(name)) ||
      tokens.some(({ text }, index) => text === name && textAt(index - 1) === 'storage');
    return tokens.some(({ text }, index) => {
      if (text !== 'memory' || textAt(index + 2) !== '=' || ['bytes', 'string'].includes(textAt(index - 1)))
        return false;
      const end = tokens.findIndex((token, at) => at > index && token.text === ';');
      const value = tokens.slice(index + 3, end).map((token) => token.text);
      if (value.at(-1) === ')') return value.some(givesPointer);
      // A field or an element of what a call returns may be in storage too.
      return value.includes('(') || value.includes('?') || isStored(value[0] ?? '');
    });
  });
}
