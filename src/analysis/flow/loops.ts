// The first test of a loop, which decides whether it has an iteration at all.
import type { Expression, Loop } from '../../syntax/nodes.js';
import { unwrap } from '../../syntax/walk.js';
import type { Program } from '../program/program.js';
import { versionsOf } from '../semantics/compilers.js';
import { integerValue } from '../semantics/constants.js';
import { variableOf } from '../semantics/references.js';

/** A comparison of two values. An undefined side is zero. */
export interface FirstTest {
  readonly left: Expression | undefined;
  readonly operator: string;
  readonly right: Expression | undefined;
}

/** With the counter's first value in its place: `0 < n` for `for (uint i; i < n; ++i)`. */
export function firstTestOf(program: Program, loop: Loop): FirstTest | undefined {
  const test = loop.type !== 'DoWhileStatement' && loop.condition ? unwrap(loop.condition) : undefined;
  if (test?.type !== 'BinaryOperation' || !['<', '<=', '>', '>=', '!='].includes(test.operator)) return undefined;
  const init = loop.type === 'ForStatement' ? loop.init : null;
  if (!init) return test;
  if (init.type !== 'VariableDeclarationStatement' || init.variables.length > 1) return undefined;
  // Before 0.5.0 a declaration without a value leaves the counter as it was.
  if (!init.initialValue && !versionsOf(program, loop.file).allFrom('0.5.0')) return undefined;
  const [left, right] = [test.left, test.right].map((side) =>
    variableOf(program, unwrap(side)) === init.variables[0] ? (init.initialValue ?? undefined) : side,
  );
  return { left, operator: test.operator, right };
}

/** Whether a loop is sure to have an iteration. */
export function isEntered(program: Program, loop: Loop): boolean {
  const test = firstTestOf(program, loop);
  const [left, right] = [test?.left, test?.right].map((side) => (side ? integerValue(program, side) : 0n));
  if (!test || left === undefined || right === undefined) return false;
  return (left < right ? ['<', '<=', '!='] : left > right ? ['>', '>=', '!='] : ['<=', '>=']).includes(test.operator);
}
