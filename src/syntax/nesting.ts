// Where a node stands among statements, loops and branches. The tree alone answers these.
import type { Expression, Loop, Node, Statement } from './nodes.js';
import { ancestors, findAll, loopOf } from './walk.js';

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

/** Whether an expression is evaluated for its effect alone: as a statement, or as the step of a loop. */
export function isValueUnused(expression: Expression): boolean {
  const { parent } = expression;
  if (parent?.type === 'TupleExpression')
    return !parent.isArray && parent.components.length === 1 && isValueUnused(parent);
  return parent?.type === 'ExpressionStatement' || (parent?.type === 'ForStatement' && parent.step === expression);
}

/** The `continue` statements that belong to a loop, not to one inside it. */
export function continuesOf(loop: Loop): Node[] {
  return findAll(loop.body, 'ContinueStatement').filter((statement) => loopOf(statement) === loop);
}
