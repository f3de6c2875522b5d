// Loops that walk a whole array in storage.
import type { Expression, Loop } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { contractOf, findAll, unwrap } from '../../syntax/walk.js';
import { integerValue } from '../semantics/constants.js';
import { measuredBy, runsInTransactions } from './open-entries.js';
import { memoized, type Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { callablesWith } from '../semantics/spelling.js';

export interface ArrayLoop {
  readonly loop: Loop;
  readonly array: Expression;
}

/** Those of a file's contracts that transactions pay for. A loop with a second bound is not one. */
export const arrayLoopsIn = memoized((program, file: SourceFile): ArrayLoop[] =>
  callablesWith(file, ['for', 'while'], ['length'])
    .filter((callable) => contractOf(callable)?.kind !== 'library' && runsInTransactions(program, callable))
    .flatMap((callable) => findAll(callable, 'ForStatement', 'WhileStatement', 'DoWhileStatement'))
    .flatMap((loop) => {
      const array = walkedBy(program, loop);
      return array ? { loop, array } : [];
    }),
);

function walkedBy(program: Program, loop: Loop): Expression | undefined {
  const condition = loop.condition && unwrap(loop.condition);
  if (condition?.type !== 'BinaryOperation' || !['<', '<=', '>', '>=', '!='].includes(condition.operator))
    return undefined;
  const lengthIn = (side: Expression): Expression | undefined => {
    const bound = unwrap(side);
    const isOffset = bound.type === 'BinaryOperation' && integerValue(program, bound.right) !== undefined;
    const length = isOffset && bound.operator === '-' ? bound.left : bound;
    return isLowered(program, loop, length) ? undefined : measuredBy(program, length);
  };
  return lengthIn(condition.right) ?? lengthIn(condition.left);
}

/** Whether a local bound is assigned again, as the end of a batch or of a binary search is. */
function isLowered(program: Program, loop: Loop, bound: Expression): boolean {
  const variable = variableOf(program, bound);
  const scope = variable?.parent?.parent ?? loop;
  const isSet = ({ operator, left }: { operator: string; left: Expression }): boolean =>
    operator === '=' && variableOf(program, left) === variable;
  return variable?.parent?.type === 'VariableDeclarationStatement' && findAll(scope, 'Assignment').some(isSet);
}
