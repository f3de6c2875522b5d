// Coarse answers from tokens alone. They parse no function body, and err towards "it may".
import type { Callable, ContractDefinition, Node } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { isCallable, ofType } from '../../syntax/walk.js';
import { importsOf } from './imports.js';
import { lineageOf } from './inheritance.js';
import { closure, memoized, type Program } from '../program/program.js';

const words = new WeakMap<Node, ReadonlySet<string>>();

/** The names and keywords in some code. */
export function identifiersIn(node: Node): ReadonlySet<string> {
  let found = words.get(node);
  if (!found) {
    const tokens = node.file.tokensIn(node).filter(({ kind }) => kind === 'word');
    words.set(node, (found = new Set(tokens.map(({ text }) => text))));
  }
  return found;
}

/** The library functions and free functions of a file. */
const sharedFunctionsIn = memoized((_, file: SourceFile): Callable[] =>
  [file.unit, ...file.contracts.filter(({ kind }) => kind === 'library')].flatMap(({ members }) =>
    members.filter(isCallable),
  ),
);

/** All that the code of a deployed contract could call, under each name that it has. */
const callablesByName = memoized((program, contract: ContractDefinition) => {
  const files = importsOf(program, contract.file);
  const own = lineageOf(program, contract).contracts.flatMap(({ members }) => members.filter(isCallable));
  const byName = new Map<string, Callable[]>();
  const add = (name: string, callables: Callable[]): unknown =>
    byName.set(name, [...(byName.get(name) ?? []), ...callables]);
  for (const callable of [...own, ...files.flatMap((file) => sharedFunctionsIn(program, file))]) {
    add(callable.name, [callable]);
  }
  for (const { symbolAliases } of files.flatMap(({ unit }) => ofType(unit.members, 'ImportDirective'))) {
    for (const [name, alias] of symbolAliases ?? []) if (alias) add(alias, byName.get(name) ?? []);
  }
  return byName;
});

/** `code`, with every function and modifier that it may run as part of `contract`, going by their names. */
export function reachedByName(program: Program, contract: ContractDefinition, code: readonly Node[]): Node[] {
  const byName = callablesByName(program, contract);
  return closure(code, (node) => [...identifiersIn(node)].flatMap((word) => byName.get(word) ?? []));
}

/** The members of a contract and of its bases, with the library code that they may run. */
export const codeOf = memoized((program, contract: ContractDefinition) =>
  reachedByName(
    program,
    contract,
    lineageOf(program, contract).contracts.flatMap(({ members, baseContracts }) => [...baseContracts, ...members]),
  ),
);

/** For each function of a deployed contract, the words in it and in all that it may run. */
export const identifiersByFunction = memoized((program, contract: ContractDefinition): ReadonlySet<string>[] =>
  lineageOf(program, contract)
    .contracts.flatMap(({ members }) => ofType(members, 'FunctionDefinition'))
    .filter(({ kind }) => kind !== 'constructor')
    .map((start) => new Set(reachedByName(program, contract, [start]).flatMap((node) => [...identifiersIn(node)]))),
);
