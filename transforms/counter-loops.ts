import { commonType, effects, isLocal, typeKey, typeOf, variableOf } from '../src/toolkit.js';
import type { Expression, ForStatement, Program } from '../src/toolkit.js';

/**
 * Whether solc, from 0.8.22, leaves out the overflow check where `++counter` is the step of this loop. Its test looks
 * past neither parentheses nor `&&`.
 */
export function isSimpleCounterLoop(program: Program, { condition, body }: ForStatement, counter: Expression): boolean {
  const variable = counter.type === 'Identifier' ? variableOf(program, counter) : undefined;
  if (!variable || !isLocal(variable) || condition?.type !== 'BinaryOperation' || condition.operator !== '<')
    return false;
  const type = typeOf(program, counter);
  const common = commonType(program, type, typeOf(program, condition.right)) ?? type;
  return (
    variableOf(program, condition.left) === variable &&
    typeKey(common) === typeKey(type) &&
    !effects.mayAssign(program, [condition, body], variable)
  );
}
