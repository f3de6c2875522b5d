// The compiler refuses a zero divisor or an overflow among the constants of a division, even in code that never runs.
import type { Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { ancestors, children, closest, findAll, isStateVariable, ofType, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy } from './calls.js';
import { refusal, type Refusal } from './refusals.js';
import { integerValue } from './constants.js';
import { typeOf } from './expression-types.js';
import { closure, type Program } from '../program/program.js';
import { asWhole, calculate, whole } from './rational.js';
import { referencesTo, variableOf } from './references.js';
import { fits } from './types.js';

/**
 * A division that would stop compiling if the compiler could work out the value of `constant`. Unlike the compiler and
 * `breaksDivision`, this sees through conversions, since folding removes them.
 */
export function failingDivision(program: Program, constant: VariableDeclaration): Refusal | undefined {
  const usesOf = (variable: VariableDeclaration): Node[] => referencesTo(program, variable);
  const dependents = closure([constant], (variable) =>
    usesOf(variable).flatMap((use) => {
      const owner = closest(use, 'VariableDeclaration');
      return owner?.mutability === 'constant' ? owner : [];
    }),
  );
  const division = dependents
    .flatMap(usesOf)
    .flatMap(ancestors)
    .find((node) => {
      const [divisor] = divisionAt(program, node);
      return divisor && (integerValue(program, divisor) === 0n || overflows(program, node));
    });
  return (
    division &&
    refusal(
      'compile',
      `the compiler would refuse the divisor or the overflow at ${division.file.cite(division)}`,
      division,
    )
  );
}

/** Whether some step has known operands and no result. */
function overflows(program: Program, code: Node): boolean {
  const isKnown = (node: Expression): boolean => integerValue(program, node) !== undefined;
  return findAll(code, 'BinaryOperation', 'UnaryOperation').some((node) => {
    const operands = node.type === 'BinaryOperation' ? [node.left, node.right] : [node.subExpression];
    return typeOf(program, node)?.kind === 'integer' && operands.every(isKnown) && !isKnown(node);
  });
}

const MAX_DEPTH = 32;

/**
 * The compiler works out all that is made of constants on both sides of a division, even in a branch that never runs,
 * and stops at an overflow or a zero divisor. `mayTurn` says which other variables may become constants too.
 */
export function breaksDivision(
  program: Program,
  read: Node,
  mayTurn: (variable: VariableDeclaration) => boolean,
): boolean {
  const definitionOf = (node: Node): Expression | undefined => {
    const variable = node.type === 'Identifier' || node.type === 'MemberAccess' ? variableOf(program, node) : undefined;
    if (!variable?.initialValue) return undefined;
    const isFixed = variable.mutability === 'constant' || (isStateVariable(variable) && mayTurn(variable));
    return isFixed ? variable.initialValue : undefined;
  };
  const valueOf = (expression: Expression, depth = 0): bigint | 'fails' | undefined => {
    const node = unwrap(expression);
    const type = typeOf(program, node);
    if (type?.kind === 'numberLiteral') return asWhole(type.value);
    if (depth > MAX_DEPTH) return 'fails';
    const definition = definitionOf(node);
    if (definition) return valueOf(definition, depth + 1);
    if (node.type !== 'BinaryOperation' && node.type !== 'UnaryOperation') return undefined;
    if (type && type.kind !== 'integer') return undefined;
    const operands = node.type === 'BinaryOperation' ? [node.left, node.right] : [node.subExpression];
    const values = operands.map((operand) => valueOf(operand, depth));
    if (values.includes(undefined)) return undefined;
    const [a, b] = values;
    if (typeof a !== 'bigint' || b === 'fails') return 'fails';
    const exact =
      b === undefined ? whole(node.operator === '~' ? ~a : -a) : calculate(node.operator, whole(a), whole(b));
    const value = exact && exact.numerator / exact.denominator;
    return value !== undefined && type && fits(value, type) ? value : 'fails';
  };
  return ancestors(read).some((node) => {
    const operands = divisionAt(program, node);
    if (!operands[0]) return false;
    const parts = closure<Node>(operands, (part) => [children(part), definitionOf(part) ?? []].flat());
    const operations = ofType(parts, 'BinaryOperation', 'UnaryOperation');
    return valueOf(operands[0]) === 0n || operations.some((operation) => valueOf(operation) === 'fails');
  });
}

/** The operands that the compiler looks at, the divisor first. There are none if `node` is no division. */
export function divisionAt(program: Program, node: Node): Expression[] {
  if (node.type === 'BinaryOperation') return ['/', '%'].includes(node.operator) ? [node.right, node.left] : [];
  if (node.type !== 'FunctionCall') return [];
  return ['addmod', 'mulmod'].includes(builtinCalledBy(program, node) ?? '') ? node.arguments.slice(2) : [];
}
