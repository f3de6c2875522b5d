// Expressions made from others, with no more parentheses than they need.
import { compilersOf } from '../analysis/semantics/compilers.js';
import { boundsOf, integerValue } from '../analysis/semantics/constants.js';
import { COMPARISONS, typeOf } from '../analysis/semantics/expression-types.js';
import type { Program } from '../analysis/program/program.js';
import { isAtLeast } from '../project/versions.js';
import type { Expression } from '../syntax/nodes.js';
import { unwrap } from '../syntax/walk.js';
import { code, type Code } from './edits.js';

const LEVELS = ['||', '&&', '== !=', '< > <= >=', '|', '^', '&', '<< >>', '+ -', '* / %', '**'];
const UNARY = LEVELS.length + 1;

/** Higher binds tighter. */
export function precedenceOf(operator: string): number {
  return LEVELS.findIndex((level) => level.split(' ').includes(operator)) + 1;
}

function precedence(node: Expression): number {
  if (node.type === 'Assignment' || node.type === 'Conditional') return 0;
  if (node.type === 'BinaryOperation') return precedenceOf(node.operator);
  return node.type === 'UnaryOperation' ? UNARY : UNARY + 1;
}

/** A copy of an expression that is fit to be the left or right operand of a binary operator. */
export function operand(node: Expression, operator: string, side: 'left' | 'right'): Code {
  const needed = precedenceOf(operator) + (side === 'right' || operator === '**' ? 1 : 0);
  return precedence(node) >= needed ? node : code`(${node})`;
}

/** New code with `operator` at its top, in parentheses if the place of `node` calls for them. */
export function inPlaceOf(node: Expression, operator: string, replacement: Code): Code {
  const { parent } = node;
  let needed = 0;
  if (parent?.type === 'BinaryOperation') {
    needed = precedenceOf(parent.operator) + (parent.right === node || parent.operator === '**' ? 1 : 0);
  } else if (parent?.type === 'UnaryOperation' || parent?.type === 'MemberAccess') needed = UNARY;
  else if (parent?.type === 'IndexAccess' && parent.base === node) needed = UNARY;
  return precedenceOf(operator) >= needed ? replacement : code`(${replacement})`;
}

const OPPOSITES: Record<string, string> = { '==': '!=', '!=': '==', '<': '>=', '>=': '<', '>': '<=', '<=': '>' };

/** The opposite of a condition, as a person would write it. Its parts are evaluated as before, in the same order. */
export function negation(program: Program, condition: Expression, within?: '&&' | '||'): Code {
  const node = unwrap(condition);
  if (node.type === 'BooleanLiteral') return String(!node.value);
  if (node.type === 'UnaryOperation' && node.operator === '!') {
    const inner = unwrap(node.subExpression);
    return within && precedence(inner) <= precedenceOf('&&') ? code`(${inner})` : inner;
  }
  if (node.type !== 'BinaryOperation') return precedence(node) >= UNARY ? code`!${node}` : code`!(${node})`;

  const { operator, left, right } = node;
  if (operator === '&&' || operator === '||') {
    const dual = operator === '&&' ? '||' : '&&';
    const both = code`${negation(program, left, dual)} ${dual} ${negation(program, right, dual)}`;
    return within && within !== dual ? code`(${both})` : both;
  }
  // A user-defined `<` need not be the opposite of its `>=`, which need not even exist.
  const types = [left, right].map((side) => typeOf(program, side));
  const isBuiltIn = types.some((type) => type !== undefined) && types.every((type) => type?.kind !== 'valueType');
  if (!COMPARISONS.has(operator) || !isBuiltIn) return code`!(${node})`;
  const [large, small] = operator === '>' ? [left, right] : [right, left];
  const isZeroTest =
    ['<', '>'].includes(operator) && integerValue(program, small) === 0n && boundsOf(program, large)?.min === 0n;
  // `x == 0` reads better than `x <= 0`, but costs 3 gas more before 0.8.13 unless the optimizer is on.
  const isFree = compilersOf(program, node.file).some(
    ({ optimizer, version }) => optimizer || isAtLeast(version, '0.8.13'),
  );
  return code`${left} ${isZeroTest && isFree ? '==' : (OPPOSITES[operator] ?? '')} ${right}`;
}
