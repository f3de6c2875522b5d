// Steps of a counter.
import type { Expression } from '../../syntax/nodes.js';
import { unwrap } from '../../syntax/walk.js';
import { integerValue } from '../semantics/constants.js';
import type { Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';

/** `target` goes up or down by a constant. */
export interface Step {
  readonly target: Expression;
  readonly amount: bigint;
}

/** Reads `i++`, `--i`, `i += 2`, `i = i - 1` and the like. */
export function stepOf(program: Program, expression: Expression): Step | undefined {
  const node = unwrap(expression);
  if (node.type === 'UnaryOperation' && (node.operator === '++' || node.operator === '--')) {
    return { target: node.subExpression, amount: node.operator === '++' ? 1n : -1n };
  }
  if (node.type !== 'Assignment') return undefined;
  const value = unwrap(node.right);
  const variable = variableOf(program, unwrap(node.left));
  const isSpelledOut = node.operator === '=' && value.type === 'BinaryOperation' && node.left.type === 'Identifier';
  if (isSpelledOut && (!variable || variableOf(program, unwrap(value.left)) !== variable)) return undefined;
  const operator = isSpelledOut ? value.operator : node.operator.slice(0, -1);
  const amount = integerValue(program, isSpelledOut ? value.right : value);
  if (amount === undefined || (operator !== '+' && operator !== '-')) return undefined;
  return { target: node.left, amount: operator === '+' ? amount : -amount };
}
