// Where assembly points a variable in memory at something of another type.
import type { Callable, Node } from '../../syntax/nodes.js';
import { callableOf, findAll } from '../../syntax/walk.js';
import { memoized, type Program } from '../program/program.js';
import { identifiersIn } from '../semantics/identifiers.js';
import { locationOf } from '../semantics/types.js';
import { localTypeOf } from './casts.js';
import { trace } from './trace.js';

const castsMemory = memoized((program, callable: Callable): boolean =>
  [callable, ...[...trace(program, [callable])].flatMap((effect) => (effect.kind === 'calls' ? effect.callable : []))]
    .filter((next) => identifiersIn(next).has('assembly'))
    .flatMap((next) => findAll(next, 'AssemblyAssignment'))
    .some(({ names }) => names.some((name) => locationOf(localTypeOf(program, name)) === 'memory')),
);

/** Whether assembly in or below a node's function sets a variable in memory, which may then overlap one of any type. */
export function mayCastMemory(program: Program, node: Node): boolean {
  const callable = callableOf(node);
  return callable !== undefined && castsMemory(program, callable);
}
