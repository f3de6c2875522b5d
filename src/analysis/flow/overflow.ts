// Where checked arithmetic is, which `unchecked` would change.
import type { Callable, Expression, Node } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import type { Token } from '../../syntax/tokens.js';
import { findAll } from '../../syntax/walk.js';
import { definitionOfConstant, integerValue } from '../semantics/constants.js';
import { COMPARISONS, typeOf } from '../semantics/expression-types.js';
import { memoized, type Program } from '../program/program.js';
import { callablesWith, modifiersNamedBy, tokenTextsOf } from '../semantics/spelling.js';
import { closerOf } from '../../syntax/tokens.js';

/** An unsigned `a - b`, `a -= b` or, with no subtrahend, `a--`. */
export interface Subtraction {
  readonly node: Expression;
  readonly minuend: Expression;
  readonly subtrahend?: Expression;
}

export function subtractionAt(program: Program, node: Node): Subtraction | undefined {
  const isBinary = node.type === 'BinaryOperation' || node.type === 'Assignment';
  if ((!isBinary && node.type !== 'UnaryOperation') || !(isBinary ? ['-', '-='] : ['--']).includes(node.operator))
    return undefined;
  if (!isUnsigned(program, node) || integerValue(program, node) !== undefined) return undefined;
  return isBinary ? { node, minuend: node.left, subtrahend: node.right } : { node, minuend: node.subExpression };
}

function isUnsigned(program: Program, node: Expression): boolean {
  const type = typeOf(program, node);
  return type?.kind === 'integer' && !type.isSigned;
}

/** The expressions in some code that may revert on overflow, and would wrap round inside `unchecked`. */
export function overflowChecksIn(program: Program, code: Node): Expression[] {
  return findAll(code, 'Assignment', 'BinaryOperation', 'UnaryOperation', 'Identifier', 'MemberAccess').filter(
    (node) => {
      if (node.type === 'Identifier' || node.type === 'MemberAccess') {
        // A constant is evaluated at each use, in the mode of that place.
        const definition = definitionOfConstant(program, node);
        return (
          definition !== undefined && integerValue(program, node) === undefined && mayOverflow(program, definition)
        );
      }
      const operator = node.type === 'Assignment' ? node.operator.slice(0, -1) : node.operator;
      const canWrap =
        ['+', '-', '*', '**', '++', '--'].includes(operator) || (operator === '/' && !isUnsigned(program, node));
      return canWrap && typeOf(program, node)?.kind !== 'numberLiteral' && integerValue(program, node) === undefined;
    },
  );
}

const mayOverflow: (program: Program, definition: Expression) => boolean = memoized(
  (program, definition: Expression) => overflowChecksIn(program, definition).length > 0,
  () => true,
);

const SIGNS = ['-', '-=', '--'];

/** The checked subtractions of a file that may have a guard. Only functions that compare the minuend first are parsed. */
export function comparedSubtractionsIn(program: Program, file: SourceFile): Subtraction[] {
  const found = new Set<Node>();
  for (const callable of callablesWith(file, SIGNS)) {
    const tokens = file.tokensIn(callable);
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      if (token.text === 'unchecked' && tokens[index + 1]?.text === '{') index = closerOf(tokens, index + 1);
      else if (SIGNS.includes(token.text) && isMinuendCompared(program, callable, tokens, index))
        for (const node of file.nodesAt(token)) found.add(node);
    }
  }
  return [...found].flatMap((node) => subtractionAt(program, node) ?? []);
}

/** Earlier in the function, or by a modifier that names it or is given it. */
function isMinuendCompared(program: Program, callable: Callable, tokens: readonly Token[], sign: number): boolean {
  const isPrefix = tokens[sign]?.text === '--' && tokens[sign + 1]?.kind === 'word';
  const first = isPrefix ? sign + 1 : startOfOperand(tokens, sign - 1);
  const minuend = tokens.slice(first, isPrefix ? first + 1 : sign).map(({ text }) => text);
  const isIn = (others: readonly Token[], end = others.length): boolean => {
    const textAt = (index: number): string => others[index]?.text ?? '';
    for (let index = 0; index < end; index++) {
      if (minuend.some((text, offset) => text !== textAt(index + offset))) continue;
      const isPath = isPrefix && ['.', '['].includes(textAt(index + 1));
      if (isPath || COMPARISONS.has(textAt(index - 1)) || COMPARISONS.has(textAt(index + minuend.length))) return true;
    }
    return false;
  };
  return (
    isIn(tokens, first) ||
    callable.modifiers.some((use) => use.arguments.some((it) => tokenTextsOf(it).join() === minuend.join())) ||
    modifiersNamedBy(program, callable).some((modifier) => isIn(modifier.file.tokensIn(modifier)))
  );
}

/** The first token of the name, with any fields, keys and arguments, that ends at `last`. */
function startOfOperand(tokens: readonly Token[], last: number): number {
  let index = last;
  for (let depth = 0; index > 0; index--) {
    const text = tokens[index]?.text ?? '';
    if (text === ')' || text === ']') depth++;
    else if (text === '(' || text === '[') depth--;
    const before = tokens[index - 1];
    const continues =
      text === '.' ||
      text === '[' ||
      before?.text === '.' ||
      (text === '(' && before?.kind === 'word' && before.text !== 'return');
    if (depth <= 0 && !continues) break;
  }
  return index;
}
