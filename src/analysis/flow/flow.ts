// How control moves through statements.
import type { Expression, Loop, Node, Statement } from '../../syntax/nodes.js';
import { children, findAll, loopOf } from '../../syntax/walk.js';
import { builtinCalledBy } from '../semantics/calls.js';
import type { Program } from '../program/program.js';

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

/** Whether control can reach the end of a statement. If in doubt, it can. */
export function canComplete(program: Program, statement: Statement): boolean {
  switch (statement.type) {
    case 'Block':
      return statement.statements.every((inner) => canComplete(program, inner));
    case 'UncheckedStatement':
      return canComplete(program, statement.block);
    case 'IfStatement':
      return [statement.trueBody, statement.falseBody].some((branch) => !branch || canComplete(program, branch));
    case 'ExpressionStatement':
      return builtinCalledBy(program, statement.expression) !== 'revert';
    default:
      return !['Return', 'Revert', 'Throw', 'Break', 'Continue'].some((kind) => statement.type === `${kind}Statement`);
  }
}

const HALTS = ['return', 'revert', 'stop', 'invalid', 'selfdestruct'];

/** Whether a statement plainly ends the whole call, and not just its function, unless something leaves it earlier. */
export function halts(program: Program, node: Node): boolean {
  switch (node.type) {
    case 'Block':
    case 'AssemblyBlock':
    case 'InlineAssemblyStatement':
    case 'UncheckedStatement':
      return children(node).some((inner) => halts(program, inner));
    case 'IfStatement':
      return [node.trueBody, node.falseBody].every((branch) => branch && halts(program, branch));
    case 'AssemblyCall':
      return HALTS.includes(node.functionName);
    case 'ExpressionStatement': {
      const builtin = builtinCalledBy(program, node.expression) ?? '';
      const first = node.expression.type === 'FunctionCall' ? node.expression.arguments[0] : undefined;
      const isFalse = first?.type === 'BooleanLiteral' && !first.value;
      return HALTS.includes(builtin) || (isFalse && ['require', 'assert'].includes(builtin));
    }
    default:
      return node.type === 'RevertStatement';
  }
}
