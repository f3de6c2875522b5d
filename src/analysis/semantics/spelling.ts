// Questions that tokens answer, to pick the few bodies that are worth parsing.
import type { Callable, Node } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { isCallable, ofType } from '../../syntax/walk.js';
import type { Program } from '../program/program.js';
import { lookup } from './scopes.js';

/** The text of each token of a node. */
export function tokenTextsOf(node: Node): string[] {
  return node.file.tokensIn(node).map(({ text }) => text);
}

/** The implemented functions and modifiers of a file that have a token from each of the lists. */
export function callablesWith(file: SourceFile, ...lists: (readonly string[])[]): Callable[] {
  const isInFile = (text: string): boolean => !/^[a-z_$]/i.test(text) || file.mentions(text);
  if (!lists.every((list) => list.some(isInFile))) return [];
  return [...file.unit.members, ...file.contracts.flatMap(({ members }) => members)]
    .filter(isCallable)
    .filter((callable) => {
      const words = callable.isImplemented && tokenTextsOf(callable);
      return words && lists.every((list) => list.some((text) => words.includes(text)));
    });
}

/** The modifiers in a function's header, without their overrides. */
export function modifiersNamedBy(program: Program, callable: Callable): Callable[] {
  return callable.modifiers.flatMap((use) => ofType(lookup(program, use.name, use), 'ModifierDefinition'));
}
