// Steps of a counter, and what a loop's condition proves about them.
import type { Expression, VariableDeclaration } from '../../syntax/nodes.js';
import { operandsOf, unwrap } from '../../syntax/walk.js';
import { boundsOf, integerValue, type Bounds } from '../semantics/constants.js';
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

const MIRRORED: Record<string, string> = { '<': '>', '>': '<', '<=': '>=', '>=': '<=', '!=': '!=' };

/** The values that an integer variable can have when `condition` holds, within `range`. */
export function boundsUnder(
  program: Program,
  condition: Expression,
  variable: VariableDeclaration,
  range: Bounds,
): Bounds {
  let { min, max } = range;
  const isVariable = (side: Expression): boolean =>
    unwrap(side).type === 'Identifier' && variableOf(program, unwrap(side)) === variable;
  for (const part of operandsOf(condition, '&&')) {
    if (part.type !== 'BinaryOperation') continue;
    const [operator, other] = isVariable(part.left)
      ? [part.operator, part.right]
      : [MIRRORED[part.operator], part.left];
    if (!isVariable(part.left) && !isVariable(part.right)) continue;
    // Whatever a 256-bit integer can be compared with lies in its range.
    const bound = boundsOf(program, other) ?? (range.max - range.min === 2n ** 256n - 1n ? range : undefined);
    if (!bound) continue;
    const strictness = operator === '<' || operator === '>' ? 1n : 0n;
    if (operator?.startsWith('<') && bound.max - strictness < max) max = bound.max - strictness;
    if (operator?.startsWith('>') && bound.min + strictness > min) min = bound.min + strictness;
    if (operator === '!=' && bound.min === bound.max && bound.min === min) min++;
    if (operator === '!=' && bound.min === bound.max && bound.max === max) max--;
  }
  return { min, max };
}
