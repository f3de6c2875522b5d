// The code that may run, and revert, after the creation of a contract has failed without reverting its creator.
import type { Node } from '../../syntax/nodes.js';
import { callableOf, findAll } from '../../syntax/walk.js';
import { namingsOf } from '../effects/callers.js';
import { kindOfCall, lowLevelCalls } from '../effects/low-level-calls.js';
import { closure, oncePerProgram, type Program } from '../program/program.js';
import { trace } from '../effects/trace.js';
import { attempts } from './readers.js';

/** The functions that create a contract in assembly or in a `try`, their callers, and all that any of those call. */
const aroundCreations = oncePerProgram((program): Set<Node> => {
  const creations = [
    ...lowLevelCalls(program).filter((call) => kindOfCall(program, call).startsWith('create')),
    ...attempts(program).filter(({ expression }) => findAll(expression, 'NewExpression').length > 0),
  ];
  const creators = closure(
    creations.flatMap((node) => callableOf(node) ?? []),
    (callable) => namingsOf(program, callable).flatMap((naming) => callableOf(naming) ?? []),
  );
  const callees = creators.flatMap((creator) =>
    [...trace(program, [creator])].flatMap((effect) => (effect.kind === 'calls' ? effect.callable : [])),
  );
  return new Set([...creators, ...callees]);
});

export function mayFollowFailedCreation(program: Program, node: Node): boolean {
  const callable = callableOf(node);
  return !callable || aroundCreations(program).has(callable);
}
