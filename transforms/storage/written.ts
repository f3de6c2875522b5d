// The value comes from the statement that has just written it.
import { code, cost, edit, effects, semantics } from '../../src/toolkit.js';
import type { Access, Compiler, Edit, Expression, Program } from '../../src/toolkit.js';
import type { Local, Site } from './proposal.js';
import { obstacleToParting, WRITE_RULES } from '../comments/directives.js';
import { freshAt, isShift, type Supply } from './supply.js';

/** A statement that writes the value: it becomes the local's assignment, and the write follows it. */
export function writtenAt(site: Site, origin: Access): Supply[] {
  const { program } = site;
  const { node, by } = origin;
  const statement = by?.parent;
  if (!by || statement?.type !== 'ExpressionStatement' || statement.parent?.type !== 'Block') return [];
  if (by.operator === 'delete' || isShift(by)) return [];
  if ((by.type === 'Assignment' ? by.left : by.subExpression) !== node) return [];
  if (effects.mayMove(program, [statement], node)) return [];
  const operator = by.type === 'Assignment' ? by.operator.slice(0, -1) : by.operator.charAt(0);
  if (by.type === 'Assignment') {
    // A local for a constant would look odd, and the constant itself may have another type.
    if (!operator && (by.right.type.endsWith('Literal') || semantics.integerValue(program, by.right) !== undefined))
      return [];
    // In `x += f()` the call comes first, but in `x + f()` it need not.
    const isOrderFree = effects.isHarmless(program, node) || effects.isHarmless(program, by.right);
    if (operator && (!isOrderFree || effects.mayChange(program, [by.right], node))) return [];
  }
  // To turn `x++` into `++x` is for pre-increment.
  const isPrefix = by.type === 'UnaryOperation' && by.isPrefix;
  const edits = ({ name, target }: Local): Edit[] => {
    if (isPrefix) return [edit.replace(by, code`${target} = ${by.operator}${node}`)];
    const store = edit.insertAfter(statement, code`${node} = ${name};`);
    if (by.type === 'UnaryOperation') return [edit.replace(by, code`${target} = ${node} ${operator} 1`), store];
    const head = { file: node.file, start: by.start, end: by.right.start };
    const step = target === name && !operator ? stepOfLocal(program, by.right, name) : undefined;
    if (step) return [edit.replace({ ...head, end: step.right.start }, `${name} ${step.operator}= `), store];
    if (!operator) return [edit.replace(head, `${target} = `), store];
    const [open, close] = edit.piecesOf(edit.operand(by.right, operator, 'right')).length > 1 ? ['(', ')'] : ['', ''];
    const closing = close ? [edit.insert(node.file, by.right.end, close)] : [];
    return [edit.replace(head, code`${target} = ${node} ${operator} ${open}`), ...closing, store];
  };
  // An update that is split finds its slot twice.
  const price = (compiler: Compiler): number =>
    cost.overheadOf(operator ? 'local' : 'assignment', compiler) +
    (operator && !isPrefix ? cost.priceOfAddress(program, node) : 0);
  const obstacle = isPrefix ? undefined : obstacleToParting(node, statement, WRITE_RULES);
  return [{ ...freshAt(site, origin, statement, 'exit'), obstacle, price, edits }];
}

/** `name + y`, which assigned to `name` is `name += y`. */
function stepOfLocal(
  program: Program,
  value: Expression,
  name: string,
): { operator: string; right: Expression } | undefined {
  if (value.type !== 'BinaryOperation' || !['+', '-', '*', '/'].includes(value.operator)) return undefined;
  const isOwn =
    value.left.type === 'Identifier' &&
    value.left.name === name &&
    semantics.typeOf(program, value.left)?.kind === 'integer';
  const local = semantics.variableOf(program, value.left);
  return isOwn && local && !effects.mayAssign(program, [value.right], local) ? value : undefined;
}
