// The opposite of a condition.
import { mayRepeat } from '../analysis/cost/iterations.js';
import { builtinCalledBy, convertedValue } from '../analysis/semantics/calls.js';
import { compilersOf, versionsOf } from '../analysis/semantics/compilers.js';
import { integerValue } from '../analysis/semantics/constants.js';
import { OPPOSITES, typeOf } from '../analysis/semantics/expression-types.js';
import type { Program } from '../analysis/program/program.js';
import { isAtLeast } from '../project/versions.js';
import type { BinaryOperation, Expression } from '../syntax/nodes.js';
import { callableOf, findAll, loopOf, unwrap } from '../syntax/walk.js';
import { precedence, precedenceOf, UNARY } from './expressions.js';
import { code, type Code } from './edits.js';

const MIRRORED: Record<string, string> = { '<': '>', '>': '<', '<=': '>=', '>=': '<=' };

/** How much dearer the plain negations of one function may be: `a != 1 && a != 2 && a != 3` is just within it. */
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
 * `!(a || b)` costs what `a || b` does, while `!a && !b` costs 12 gas more, so code that may repeat gets the former.
 */
export function negation(program: Program, condition: Expression, within?: '&&' | '||'): Code {
  const node = unwrap(condition);
  const opposite = oppositeOf(program, node);
  const extra = extraToBranch(program, node, opposite);
  const isDearer = extra > 0 && extra > allowanceAt(program, node);
  return isDearer ? code`!(${node})` : asOperand(opposite, within);
}

/** The instructions that are left for a condition once the earlier checks of its function have had theirs. */
function allowanceAt(program: Program, node: Expression): number {
  const callable = callableOf(node);
  if (!callable || loopOf(node) || (callable.type === 'FunctionDefinition' && mayRepeat(program, callable))) return 0;
  return findAll(callable, 'FunctionCall')
    .filter(
      (call) => call.end <= node.start && call.arguments.length > 1 && builtinCalledBy(program, call) === 'require',
    )
    .flatMap((call) => call.arguments.slice(0, 1).map(unwrap))
    .map((condition) => extraToBranch(program, condition, oppositeOf(program, condition)))
    .reduce((left, extra) => (extra > 0 && extra <= left ? left - extra : left), MAX_EXTRA_INSTRUCTIONS);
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
