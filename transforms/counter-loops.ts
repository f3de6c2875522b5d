import { effects, semantics, tree } from '../src/toolkit.js';
import type { Expression, ForStatement, Program } from '../src/toolkit.js';

/**
 * Whether solc, from 0.8.22, leaves out the overflow check where `++counter` is the step of this loop. Its test looks
 * past neither parentheses nor `&&`.
 */
export function isSimpleCounterLoop(program: Program, { condition, body }: ForStatement, counter: Expression): boolean {
  const variable = counter.type === 'Identifier' ? semantics.variableOf(program, counter) : undefined;
  if (!variable || !tree.isLocal(variable) || condition?.type !== 'BinaryOperation' || condition.operator !== '<')
    return false;
  const type = semantics.typeOf(program, counter);
  const common = semantics.commonType(program, type, semantics.typeOf(program, condition.right)) ?? type;
  return (
    semantics.variableOf(program, condition.left) === variable &&
    semantics.typeKey(common) === semantics.typeKey(type) &&
    !effects.mayAssign(program, [condition, body], variable)
  );
}
