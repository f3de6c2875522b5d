// Whether a read may be made earlier than it stands, without a revert that was not there or that came later.
import type { Expression, Node } from '../../syntax/nodes.js';
import { closest } from '../../syntax/walk.js';
import { isHarmless, isSameExpression } from '../effects/effects.js';
import { chainOf } from '../effects/storage-accesses.js';
import type { Program } from '../program/program.js';
import { typeOf } from '../semantics/expression-types.js';
import { variableOf } from '../semantics/references.js';
import { locationOf } from '../semantics/types.js';
import { operandsBeside, verticesOf } from './graph.js';
import { graphOf } from './graphs.js';
import { isInBoundsAt } from './ranges/questions.js';

/** Whether a value or an entry can be evaluated just before a statement with no risk of a revert. */
export function isSafeBefore(program: Program, value: Expression, statement: Node): boolean {
  const chain = chainOf(value);
  const isStored = locationOf(typeOf(program, chain[0] ?? value)) === 'storage';
  if (!isStored) return isHarmless(program, value);
  return chain.every(
    (part) =>
      part.type !== 'IndexAccess' ||
      (isHarmless(program, part.index) &&
        (typeOf(program, part.base)?.kind === 'mapping' || isInBoundsAt(program, statement, part))),
  );
}

/** Whether `read` can move to just before a statement: it cannot revert there, or it is what the statement does first. */
export function canMoveBefore(program: Program, read: Expression, statement: Node): boolean {
  if (isSafeBefore(program, read, statement)) return true;
  // Its arithmetic would become checked.
  if (closest(read, 'UncheckedStatement') !== closest(statement.parent ?? statement, 'UncheckedStatement'))
    return false;
  const isIdle = (other: Node): boolean =>
    (other.type === 'Identifier' && !variableOf(program, other)) ||
    other.type === 'ElementaryTypeName' ||
    isHarmless(program, other as Expression) ||
    isSameExpression(program, other as Expression, read);

  const graph = graphOf(program, statement);
  const [target] = verticesOf(graph, read);
  for (let vertex = graph.regions.get(statement)?.entry; vertex?.successors.length === 1;) {
    [vertex] = vertex.successors;
    if (vertex === target) return operandsBeside(read, target?.node).every(isIdle);
    if (!vertex?.code.every(isIdle) || vertex.predecessors.length > 1) return false;
  }
  return false;
}
