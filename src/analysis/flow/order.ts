// What runs before what, within one function. With no `goto`, a statement dominates all that follows it in its block.
import type { Expression, Loop, Node, Statement } from '../../syntax/nodes.js';
import { ancestors, children, findAll, loopOf } from '../../syntax/walk.js';
import { builtinCalledBy } from '../semantics/calls.js';
import { canComplete } from './flow.js';
import type { Program } from '../program/program.js';

export function isLoop(node: Node): node is Loop {
  return node.type === 'ForStatement' || node.type === 'WhileStatement' || node.type === 'DoWhileStatement';
}

/** The nearest statement at or around `node` that stands in a block, so that another can be put before it. */
export function blockStatementOf(node: Node): Statement | undefined {
  return [node, ...ancestors(node)].find(({ parent }) => parent?.type === 'Block') as Statement | undefined;
}

/** `node` and its parents, up to but without `scope`. */
export function pathTo(scope: Node, node: Node): Node[] {
  const path = [node, ...ancestors(node)];
  return path.slice(0, Math.max(0, path.indexOf(scope)));
}

/** The loops in `scope`, itself included, that may evaluate `node` more than once. Innermost first. */
export function loopsAround(scope: Node, node: Node): Loop[] {
  return pathTo(scope, node).flatMap((child) =>
    child.parent && isLoop(child.parent) && repeats(child.parent, child) ? child.parent : [],
  );
}

function repeats(parent: Node, child: Node): boolean {
  return isLoop(parent) && !(parent.type === 'ForStatement' && parent.init === child);
}

/** The condition that decides whether a node's parent evaluates it, and the value for which it does. */
export function branchTo(node: Node): { readonly condition: Expression; readonly holds: boolean } | undefined {
  const { parent } = node;
  if (parent?.type === 'IfStatement' || parent?.type === 'Conditional') {
    const holds = node === (parent.type === 'IfStatement' ? parent.trueBody : parent.trueExpression);
    return node === parent.condition ? undefined : { condition: parent.condition, holds };
  }
  const isShortCircuit = parent?.type === 'BinaryOperation' && ['&&', '||'].includes(parent.operator);
  return isShortCircuit && parent.right === node
    ? { condition: parent.left, holds: parent.operator === '&&' }
    : undefined;
}

/** All that may run from the start of `scope` until `node`, which is inside it, is evaluated. */
export function codeBefore(program: Program, scope: Node, node: Node): Node[] {
  return pathTo(scope, node).flatMap((child): Node[] => {
    const parent = child.parent as Node;
    const branch = branchTo(child);
    if (branch) return [branch.condition];
    if (repeats(parent, child)) return [parent];
    switch (parent.type) {
      case 'Block':
        return parent.statements.filter(({ end }) => end <= child.start).flatMap((next) => survivors(program, next));
      case 'TryStatement':
        return child === parent.expression ? [] : [parent.expression];
      case 'IfStatement':
      case 'Conditional':
      case 'ForStatement':
      case 'CatchClause':
      case 'VariableDeclarationStatement':
        return [];
      default:
        // Solidity leaves the order of operands open, and its two code generators differ.
        return children(parent).filter((other) => other !== child && !branchTo(other));
    }
  });
}

/** The parts of a statement that may have run when control goes on to the next. */
function survivors(program: Program, statement: Statement): Node[] {
  if (statement.type === 'Block') return statement.statements.flatMap((inner) => survivors(program, inner));
  if (statement.type !== 'IfStatement') return [statement];
  const branches = [statement.trueBody, statement.falseBody].flatMap((branch) =>
    branch && canComplete(program, branch) ? survivors(program, branch) : [],
  );
  return [statement.condition, ...branches];
}

/** All that may run from the start of a statement until `node`, which is in it or later in its block. */
export function codeFrom(program: Program, statement: Node, node: Node): Node[] {
  return codeBefore(program, statement.parent ?? statement, node).filter(({ start }) => start >= statement.start);
}

/** All that may run from the end of a statement until `node`, which is later in its block. */
export function codeAfter(program: Program, statement: Node, node: Node): Node[] {
  return codeFrom(program, statement, node).filter(({ start }) => start >= statement.end);
}

/** Whether control can leave a statement other than at its end or by reverting. */
function canJumpOut(statement: Node): boolean {
  return findAll(statement, 'ReturnStatement', 'BreakStatement', 'ContinueStatement').some(
    (jump) => jump.type === 'ReturnStatement' || (loopOf(jump)?.start ?? 0) < statement.start,
  );
}

/**
 * The loops that must have a round for `scope` to evaluate `node`, if it needs no more than that. Undefined if a branch
 * or a jump may skip it.
 */
export function roundsTo(scope: Node, node: Node): Loop[] | undefined {
  const loops: Loop[] = [];
  for (const child of pathTo(scope, node)) {
    const parent = child.parent as Node;
    if (branchTo(child) || (parent.type === 'TryStatement' && child !== parent.expression)) return undefined;
    if (parent.type === 'Block' && parent.statements.some((next) => next.end <= child.start && canJumpOut(next)))
      return undefined;
    if (!isLoop(parent) || !repeats(parent, child)) continue;
    const isDoWhile = parent.type === 'DoWhileStatement';
    const isFirst = child === (isDoWhile ? parent.body : parent.condition);
    if (!isFirst && child !== parent.body && canJumpOut(parent.body)) return undefined;
    if (!isFirst && !isDoWhile) loops.push(parent);
  }
  return loops;
}

/** Whether a node is evaluated only on the way to a revert. */
export function leadsToRevert(program: Program, node: Node): boolean {
  const reverts = (next: Node | undefined): boolean =>
    next?.type === 'RevertStatement' ||
    next?.type === 'ThrowStatement' ||
    (next?.type === 'ExpressionStatement' && builtinCalledBy(program, next.expression) === 'revert');
  return ancestors(node).some(
    (next) => reverts(next) || (next.type === 'Block' && reverts(next.statements.at(-1)) && !canJumpOut(next)),
  );
}
