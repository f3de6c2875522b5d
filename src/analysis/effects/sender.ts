// OpenZeppelin's `_msgSender()` and its like, which much code uses in place of `msg.sender`.
import type { Callable, Expression } from '../../syntax/nodes.js';
import { unwrap } from '../../syntax/walk.js';
import { calleeOf } from '../semantics/calls.js';
import { typeOf } from '../semantics/expression-types.js';
import { memoized, type Program } from '../program/program.js';
import { trace } from './trace.js';

/** Whether an expression is a call that does nothing but return `msg.sender`, whichever override runs. */
export const returnsSender = memoized((program, call: Expression): boolean => {
  if (call.type !== 'FunctionCall' || call.expression.type !== 'Identifier' || call.arguments.length > 0) return false;
  if (calleeOf(program, call).kind !== 'internal' || typeOf(program, call)?.kind !== 'address') return false;
  for (const effect of trace(program, [call])) {
    if (effect.kind !== 'calls' || !isSenderGetter(program, effect.callable)) return false;
  }
  return true;
});

function isSenderGetter(program: Program, { body, modifiers }: Callable): boolean {
  const [statement] = body?.statements ?? [];
  const value = statement?.type === 'ReturnStatement' && statement.expression && unwrap(statement.expression);
  if (!value || modifiers.length > 0 || value.type !== 'MemberAccess') return false;
  return value.memberName === 'sender' && typeOf(program, value.expression)?.kind === 'global';
}
