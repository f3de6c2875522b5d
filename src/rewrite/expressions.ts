// Expressions made from others, with no more parentheses than they need.
import { convertedValue } from '../analysis/semantics/calls.js';
import { compilersOf, versionsOf } from '../analysis/semantics/compilers.js';
import { integerValue } from '../analysis/semantics/constants.js';
import { typeOf } from '../analysis/semantics/expression-types.js';
import type { Program } from '../analysis/program/program.js';
import { isAtLeast } from '../project/versions.js';
import type { BinaryOperation, Expression } from '../syntax/nodes.js';
import { loopOf, unwrap } from '../syntax/walk.js';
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
const MIRRORED: Record<string, string> = { '<': '>', '>': '<', '<=': '>=', '>=': '<=' };

/** How much dearer a plain negation may be, outside a loop: `a != 1 && a != 2 && a != 3` is just within it. */
const MAX_EXTRA_INSTRUCTIONS = 6;

interface Opposite {
  readonly code: Code;
  /** The operator at its top, if that is `&&`, `||` or binds more loosely still. */
  readonly connective?: string | undefined;
  /** How many more instructions it takes than the condition, where that holds. Each is an `ISZERO`, for 3 gas. */
  readonly extra: number;
}

/**
 * The opposite of a condition, as a person would write it. Its parts are evaluated as before, in the same order.
 * `!(a || b)` costs what `a || b` does, while `!a && !b` costs 12 gas more, so a loop gets the former.
 */
export function negation(program: Program, condition: Expression, within?: '&&' | '||'): Code {
  const node = unwrap(condition);
  const opposite = oppositeOf(program, node);
  const isDearer = extraToBranch(program, node, opposite) > (loopOf(node) ? 0 : MAX_EXTRA_INSTRUCTIONS);
  return isDearer ? code`!(${node})` : asOperand(opposite, within);
}

/** An `if` negates its condition once more, which cancels against a single comparison but not against `&&` or `||`. */
function extraToBranch(program: Program, node: Expression, { extra }: Opposite): number {
  if (node.type !== 'BinaryOperation') return 0;
  if (node.operator === '&&' || node.operator === '||') return extra + 1;
  const isLongerTest =
    testedAboveZero(program, node) &&
    compilersOf(program, node.file).some(({ optimizer, version }) => !optimizer && !isAtLeast(version, '0.8.13'));
  return isLongerTest ? 1 : 0;
}

/** `&&` gets parentheses under `||` too, where it needs none, since few readers know that. */
function asOperand({ code: text, connective }: Opposite, within: string | undefined): Code {
  return within && connective && connective !== within ? code`(${text})` : text;
}

function oppositeOf(program: Program, condition: Expression): Opposite {
  const node = unwrap(condition);
  if (node.type === 'BooleanLiteral') return { code: String(!node.value), extra: 0 };
  if (node.type === 'UnaryOperation' && node.operator === '!') return withoutNot(node.subExpression);
  if (node.type !== 'BinaryOperation') return withNot(node);

  const { operator, left, right } = node;
  if (operator === '&&' || operator === '||') {
    const connective = operator === '&&' ? '||' : '&&';
    const [first, second] = [oppositeOf(program, left), oppositeOf(program, right)];
    // `&&` takes one instruction more than `||`, which may hold without its right side.
    const extra = first.extra + (operator === '&&' ? second.extra - 1 : Math.max(second.extra, 0) + 1);
    const both = code`${asOperand(first, connective)} ${connective} ${asOperand(second, connective)}`;
    return { code: both, connective, extra };
  }
  const [value, literal] = unwrap(left).type === 'BooleanLiteral' ? [right, unwrap(left)] : [left, unwrap(right)];
  if (literal.type === 'BooleanLiteral')
    return literal.value === (operator === '==') ? oppositeOf(program, value) : withoutNot(value);

  const opposite = OPPOSITES[operator];
  if (!opposite || mayBeUserDefined(program, node)) return withNot(node);
  const unsigned = testedAboveZero(program, node);
  if (unsigned) return { code: code`${unsigned} == ${unsigned === left ? right : left}`, extra: 0 };
  const extra = ['==', '<', '>'].includes(operator) ? 1 : -1;
  // `1 <= x && x <= 9` reads as a range, but `1 > x || x > 9` does not, so the number goes to the right.
  const mirrored = left.type === 'NumberLiteral' && right.type !== 'NumberLiteral' ? MIRRORED[opposite] : undefined;
  return { code: mirrored ? code`${right} ${mirrored} ${left}` : code`${left} ${opposite} ${right}`, extra };
}

function withNot(node: Expression): Opposite {
  return { code: precedence(node) >= UNARY ? code`!${node}` : code`!(${node})`, extra: 1 };
}

/** The opposite of `!operand`. */
function withoutNot(negated: Expression): Opposite {
  const node = unwrap(negated);
  const top = node.type === 'BinaryOperation' ? node.operator : node.type;
  return { code: node, connective: precedence(node) <= precedenceOf('&&') ? top : undefined, extra: -1 };
}

/** A user-defined `<` need not be the opposite of its `>=`, which need not even exist. They came with 0.8.19. */
function mayBeUserDefined(program: Program, { left, right, file }: BinaryOperation): boolean {
  const types = [left, right].map((side) => typeOf(program, side));
  if (types.every((type) => type === undefined)) return versionsOf(program, file).anyFrom('0.8.19');
  return types.some((type) => type?.kind === 'valueType');
}

/** The `x` of `x > 0` or `0 < x`, if it cannot be negative. */
function testedAboveZero(program: Program, { operator, left, right }: BinaryOperation): Expression | undefined {
  if (operator !== '>' && operator !== '<') return undefined;
  const [large, small] = operator === '>' ? [left, right] : [right, left];
  const type = typeOf(program, large);
  const isUnsigned =
    type?.kind === 'integer' ? !type.isSigned : type?.kind === 'address' || type?.kind === 'fixedBytes';
  return isUnsigned && isLiteralZero(program, small) ? large : undefined;
}

/** Such as `0` or `address(0)`. A constant that is zero today may get another value, so `x > MIN` is no test for zero. */
function isLiteralZero(program: Program, expression: Expression): boolean {
  const node = unwrap(expression);
  const converted = convertedValue(program, node);
  return converted
    ? isLiteralZero(program, converted)
    : node.type === 'NumberLiteral' && integerValue(program, node) === 0n;
}
