// Functions in the manner of SafeMath, which stand for one arithmetic operator.
import type { Expression, FunctionDefinition, Statement } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { ofType, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { isHarmless } from './effects.js';
import { importsOf } from '../semantics/imports.js';
import { memoized, type Program } from '../program/program.js';
import { typeKey, type IntegerType } from '../semantics/types.js';

export interface Wrapper {
  readonly operator: string;
  readonly type: IntegerType;
  /** Whether it has a check of its own that can fail before the compiler's does. */
  readonly hasOwnCheck: boolean;
}

// Only these names are looked at: under any other, the name says more than the operator would.
const NAMES = ['Add', 'Sub', 'Mul', 'Div', 'Mod', 'Plus', 'Minus', 'Times'].flatMap((stem) =>
  [stem.toLowerCase(), `safe${stem}`].flatMap((name) => [name, `_${name}`]),
);

// What the old libraries check after an unsigned operation. From 0.8.0 it has reverted by then.
const DEAD_CHECKS: Record<string, string[]> = {
  '+': ['(c >= a)', '(c >= b)', '((c >= a) && (c >= b))'],
  '-': ['(c <= a)'],
  '*': ['((c / a) == b)', '((a == 0) || ((c / a) == b))', '((b == 0) || ((c / b) == a))'],
};

const wrappersIn = memoized((program, file: SourceFile): FunctionDefinition[] => {
  const hints = NAMES.filter((name) => file.mentions(name)).map((name) => `function ${name} (`);
  return file.find('FunctionDefinition', hints).filter((definition) => wrapperOf(program, definition));
});

/** The wrappers that a file declares or imports. */
export function wrappersVisibleIn(program: Program, file: SourceFile): FunctionDefinition[] {
  return importsOf(program, file).flatMap((next) => wrappersIn(program, next));
}

/** What a function wraps, if it applies a checked operator to its two parameters and does nothing else but check. */
export const wrapperOf = memoized((program, definition: FunctionDefinition): Wrapper | undefined => {
  const { name, parameters, returnParameters, modifiers, isVirtual, file } = definition;
  if (!NAMES.includes(name) || parameters.length !== 2 || returnParameters.length !== 1) return undefined;
  if (modifiers.length > 0 || isVirtual || !versionsOf(program, file).allFrom('0.8.0')) return undefined;
  const [type, ...others] = [...parameters, ...returnParameters].map((variable) => typeOfVariable(program, variable));
  if (type?.kind !== 'integer' || others.some((other) => typeKey(other) !== typeKey(type))) return undefined;
  const isPlain = !file.tokensIn(definition).some(({ text }) => text === 'assembly' || text === 'unchecked');
  return isPlain ? readBody(program, definition, type) : undefined;
});

function readBody(program: Program, definition: FunctionDefinition, type: IntegerType): Wrapper | undefined {
  const roles = new Map(definition.parameters.map(({ name }, index) => [name, index === 0 ? 'a' : 'b']));
  const statements = [...(definition.body?.statements ?? [])];
  const skipsZero = !type.isSigned && returnsZeroForZero(statements[0], roles);
  if (skipsZero) statements.shift();
  const index = statements.findIndex((statement) => !checkIn(program, statement));
  const result = resultOf(program, definition, statements[index], type);
  const operator = ['+', '-', '*', '/', '%'].find((sign) => shapeOf(result?.value, roles) === `(a ${sign} b)`);
  if (!result || !operator || (skipsZero && operator !== '*')) return undefined;

  const rest = statements.slice(index + 1);
  if (result.name !== undefined) roles.set(result.name, 'c');
  const [last] = ofType(rest.slice(-1), 'ReturnStatement');
  if (last && shapeOf(rest.pop() && last.expression, roles) !== 'c') return undefined;
  if (!last && result.name !== undefined && result.name !== definition.returnParameters[0]?.name) return undefined;
  const checks = rest.map((statement) => checkIn(program, statement));
  if (checks.includes(undefined)) return undefined;

  // Without the early return, `c / a` divides by zero.
  const dead = type.isSigned ? [] : (DEAD_CHECKS[operator] ?? []).slice(operator === '*' && !skipsZero ? 1 : 0);
  return { operator, type, hasOwnCheck: index > 0 || checks.some((check) => !dead.includes(shapeOf(check, roles))) };
}

/** An expression in full parentheses, with `a` and `b` for the parameters and `c` for the result. */
function shapeOf(expression: Expression | null | undefined, roles: ReadonlyMap<string, string>): string {
  const node = expression && unwrap(expression);
  if (node?.type === 'BinaryOperation')
    return `(${shapeOf(node.left, roles)} ${node.operator} ${shapeOf(node.right, roles)})`;
  if (node?.type === 'NumberLiteral' && node.number === '0') return '0';
  return (node?.type === 'Identifier' ? roles.get(node.name) : undefined) ?? '?';
}

function returnsZeroForZero(statement: Statement | undefined, roles: ReadonlyMap<string, string>): boolean {
  if (statement?.type !== 'IfStatement' || statement.falseBody) return false;
  const [first] = statement.trueBody.type === 'Block' ? statement.trueBody.statements : [statement.trueBody];
  const value = first?.type === 'ReturnStatement' ? first.expression : undefined;
  return shapeOf(statement.condition, roles) === '(a == 0)' && shapeOf(value, roles) === '0';
}

/** The condition of a `require` or an `assert`. */
function checkIn(program: Program, statement: Statement): Expression | undefined {
  const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (call?.type !== 'FunctionCall' || !['require', 'assert'].includes(builtinCalledBy(program, call) ?? ''))
    return undefined;
  return call.arguments.slice(1).every((message) => isHarmless(program, message)) ? call.arguments[0] : undefined;
}

/** The value that a statement returns, or puts in the variable of that name. */
function resultOf(
  program: Program,
  definition: FunctionDefinition,
  statement: Statement | undefined,
  type: IntegerType,
): { value: Expression | null; name?: string } | undefined {
  if (statement?.type === 'ReturnStatement') return { value: statement.expression };
  const returned = definition.returnParameters[0]?.name;
  if (statement?.type === 'VariableDeclarationStatement') {
    const [variable] = statement.variables;
    const isFit =
      variable && variable.name !== returned && typeKey(typeOfVariable(program, variable)) === typeKey(type);
    return isFit ? { value: statement.initialValue, name: variable.name } : undefined;
  }
  const node = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (node?.type !== 'Assignment' || node.operator !== '=' || node.left.type !== 'Identifier') return undefined;
  return node.left.name === returned ? { value: node.right, name: returned } : undefined;
}
