import { cost, defineTransform, edit, effects, fix, flow, quote, refusal, semantics, skip } from '../src/toolkit.js';
import type { BinaryOperation, Expression, Program } from '../src/toolkit.js';

export default defineTransform({
  id: 'short-circuit-order',
  effect: 'none',
  group: 'micro',
  summary: 'In `&&` and `||`, test what is on the stack before what is in storage.',
  description: `
    When the cheap operand settles the result, the storage read is skipped. When it does not, and the read would have,
    the call pays some twenty gas more, so this pays unless the cheap operand almost never decides.

    An operand only moves past others that can neither revert nor change anything, so a guard stays in front of what it
    guards. It leaves a condition that only a reverting call cuts short, such as \`require(a && b)\`, except via IR,
    where the new order also spares a few stack moves.`,

  *run(file, program) {
    for (const node of file.find('BinaryOperation', ['&&', '||'])) {
      const { operator, parent } = node;
      const isInner = parent?.type === 'BinaryOperation' && parent.operator === operator;
      if ((operator !== '&&' && operator !== '||') || isInner) continue;
      const operands = chainOf(node, operator);
      const sorted = cheapFirst(program, operands);
      const edits = operands.flatMap((old, index) =>
        sorted[index] === old ? [] : edit.replace(old, sorted[index] ?? old),
      );
      if (edits.length === 0) continue;
      if (file.commentsIn({ start: node.start, end: file.tokenAfter(node.end)?.start ?? node.end }).length > 0) {
        yield skip(node, refusal('comment', 'a comment would be parted from its operand'));
        continue;
      }
      const noGain = cost.lackOfGain(program, file, ({ viaIR }) =>
        !viaIR && onlyHastensRevert(program, node) ? { costs: 'only a call that reverts would be cut short' } : 'saves',
      );
      yield fix(node, `put the storage reads in ${quote(node)} last`, edits, { noGain });
    }
  },
});

function chainOf(node: Expression, operator: string): Expression[] {
  const isLink = node.type === 'BinaryOperation' && node.operator === operator;
  return isLink ? [...chainOf(node.left, operator), node.right] : [node];
}

function cheapFirst(program: Program, operands: readonly Expression[]): Expression[] {
  const isDear = (node: Expression): boolean => effects.isHarmless(program, node) && effects.readsState(program, node);
  const sorted: Expression[] = [];
  for (const next of operands) {
    const isCheap = effects.isHarmless(program, next) && !effects.readsState(program, next);
    sorted.splice(isCheap ? sorted.findLastIndex((earlier) => !isDear(earlier)) + 1 : sorted.length, 0, next);
  }
  return sorted;
}

function onlyHastensRevert(program: Program, { parent, operator }: BinaryOperation): boolean {
  if (parent?.type === 'IfStatement') return operator === '||' && flow.alwaysReverts(program, parent.trueBody);
  const check = parent?.type === 'FunctionCall' ? semantics.builtinCalledBy(program, parent) : undefined;
  return operator === '&&' && (check === 'require' || check === 'assert');
}
