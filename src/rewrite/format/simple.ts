// prettier takes half a second to load and a millisecond or two for each statement, yet to most it does nothing but put
// the usual spaces between the tokens. Those are printed here. A test holds the results to prettier's own.
import type { BinaryOperation, Node } from '../../syntax/nodes.js';
import { tokenize } from '../../syntax/tokens.js';
import { tabOf, type Style } from './style.js';
import type { Unit } from './units.js';

const COMPARISONS = ['<', '>', '<=', '>=', '==', '!='];
const ARITHMETIC = ['+', '-', '*', '/', '%', '**'];

/** The operations that prettier leaves without parentheses as operands of each operator. It adds them in `a * b / c`. */
const BARE_OPERANDS: Record<string, readonly string[] | undefined> = {
  '||': ['||', ...COMPARISONS],
  '&&': ['&&', ...COMPARISONS],
  ...Object.fromEntries(COMPARISONS.map((operator) => [operator, ARITHMETIC])),
  '+': ['+', '-', '*', '/', '**'],
  '-': ['+', '-', '*', '/', '**'],
  '*': ['*', '**'],
  '/': ['**'],
};

function needsNoParentheses({ operator, left, right }: BinaryOperation): boolean {
  return [left, right].every(
    (operand) => operand.type !== 'BinaryOperation' || BARE_OPERANDS[operator]?.includes(operand.operator),
  );
}

const words = (...parts: (string | null)[]): string => parts.filter(Boolean).join(' ');

/** Leaves out what it does not know, such as the names in `f({a: 1})`. */
function print(node: Node, quote: string): string {
  const of = (part: Node | null | undefined, before = ''): string => (part ? before + print(part, quote) : '');
  const list = (parts: readonly (Node | null)[]): string => parts.map((part) => of(part)).join(', ');
  switch (node.type) {
    case 'Identifier':
      return node.name;
    case 'BooleanLiteral':
      return String(node.value);
    case 'NumberLiteral':
      return words(node.number, node.subdenomination);
    case 'StringLiteral':
      return /[^ -~]|["'\\]/.test(node.value) ? '' : quote + node.value + quote;
    case 'ElementaryTypeName':
      return words(node.name, node.stateMutability);
    case 'UserDefinedTypeName':
      return node.namePath;
    case 'ArrayTypeName':
      return `${of(node.baseTypeName)}[${of(node.length)}]`;
    case 'IndexAccess':
      return `${of(node.base)}[${of(node.index)}]`;
    case 'IndexRangeAccess':
      return `${of(node.base)}[${of(node.indexStart)}:${of(node.indexEnd)}]`;
    case 'MemberAccess':
      return `${of(node.expression)}.${node.memberName}`;
    case 'FunctionCall':
      return `${of(node.expression)}(${list(node.arguments)})`;
    case 'NewExpression':
      return `new ${of(node.typeName)}`;
    case 'TupleExpression':
      return `(${list(node.components)})`;
    case 'UnaryOperation':
      if (!node.isPrefix) return of(node.subExpression) + node.operator;
      return of(node.subExpression, node.operator === 'delete' ? 'delete ' : node.operator);
    case 'BinaryOperation':
      return needsNoParentheses(node) ? words(of(node.left), node.operator, of(node.right)) : '';
    case 'Conditional': {
      // One inside another is always broken, and `experimentalTernaries` drops the parentheses of a condition.
      const parts = [node.condition, node.trueExpression, node.falseExpression];
      if (node.condition.type === 'TupleExpression' || parts.some(({ type }) => type === 'Conditional')) return '';
      return words(of(node.condition), '?', of(node.trueExpression), ':', of(node.falseExpression));
    }
    case 'Assignment':
      return words(of(node.left), node.operator, of(node.right));
    case 'VariableDeclaration': {
      const attributes = [node.visibility, node.mutability].filter((word) => word !== 'default' && word !== 'mutable');
      const declared = words(of(node.typeName), ...attributes, node.storageLocation, node.name);
      return node.parent?.type === 'ContractDefinition' ? `${declared}${of(node.initialValue, ' = ')};` : declared;
    }
    case 'VariableDeclarationStatement': {
      const variables = node.variables.length > 1 ? `(${list(node.variables)})` : list(node.variables);
      return `${variables}${of(node.initialValue, ' = ')};`;
    }
    case 'CustomErrorDefinition':
      return `error ${node.name}(${list(node.parameters)});`;
    case 'ExpressionStatement':
      return `${of(node.expression)};`;
    case 'ReturnStatement':
      return `return${of(node.expression, ' ')};`;
    case 'EmitStatement':
      return `emit ${of(node.eventCall)};`;
    case 'RevertStatement':
      return `revert ${of(node.revertCall)};`;
    default:
      return '';
  }
}

/** What comes before the body of an `if` or a loop, and that body. */
function partsOf(node: Node, quote: string): [string, Node] | undefined {
  const of = (part: Node | null, before = ''): string => (part ? before + print(part, quote) : '');
  if (node.type === 'IfStatement') return [`if (${of(node.condition)})`, node.trueBody];
  if (node.type === 'WhileStatement') return [`while (${of(node.condition)})`, node.body];
  if (node.type !== 'ForStatement' || !node.condition) return undefined;
  return [`for (${of(node.init) || ';'} ${of(node.condition)};${of(node.step, ' ')})`, node.body];
}

function quoteOf({ singleQuote }: Style['options']): string {
  return singleQuote ? "'" : '"';
}

function spelling(text: string): string {
  return tokenize(text)
    .tokens.map((token) => token.text)
    .join(' ');
}

/** A unit's `text` as prettier prints it where the width has no limit. Undefined unless only white space differs. */
export function oneLineOf({ node, isHeader }: Unit, text: string, options: Style['options']): string | undefined {
  const quote = quoteOf(options);
  const [head, body] = partsOf(node, quote) ?? ['', node];
  const line = words(head, isHeader ? '{' : print(body, quote));
  return line === text || spelling(line) === spelling(text) ? line : undefined;
}

/** `a && b && c` as the lines `a &&`, `b &&` and `c`. */
function operandLines(node: Node, quote: string): string[] {
  if (node.type !== 'BinaryOperation' || !['&&', '||'].includes(node.operator)) return [print(node, quote)];
  const lines = operandLines(node.left, quote);
  return [...lines.slice(0, -1), words(...lines.slice(-1), node.operator), print(node.right, quote)];
}

/** The lines that prettier makes of a unit that fits on one, or of an `if` whose condition is simple to break. */
export function simpleLinesOf(
  unit: Unit,
  text: string,
  options: Style['options'],
  width: number,
): string[] | undefined {
  const { node, isHeader } = unit;
  const line = oneLineOf(unit, text, options);
  if (line === undefined) return undefined;
  if (line.length <= width) return [line];
  if (node.type !== 'IfStatement' || !isHeader || options.experimentalOperatorPosition === 'start') return undefined;
  const quote = quoteOf(options);
  const condition = [[print(node.condition, quote)], operandLines(node.condition, quote)].find((lines) =>
    lines.every(({ length }) => length + options.tabWidth <= width),
  );
  return condition && ['if (', ...condition.map((part) => tabOf(options) + part), ') {'];
}
