import { code, cost, defineTransform, edit, fix, quote, semantics, tree } from '../src/toolkit.js';
import type { Assignment, Expression, Program, UnaryOperation } from '../src/toolkit.js';
import { gainOf } from './pre-increment/gain.js';

export default defineTransform({
  id: 'pre-increment',
  effect: 'none',
  summary: 'Write `++x` for `x++` and `x += 1` where the value is unused.',
  description: `
    \`x++\` keeps a copy of the old value and \`x += 1\` runs a general checked addition; \`++x\` does neither.
    The same goes for decrements, and for any integer that can be assigned: a local, a field, a mapping entry.

    It leaves a step whose value is used, such as \`a[i++]\`, and an amount that only happens to be one, such as
    \`1 wei\` or a named constant.

    Where both spellings cost the same it still writes \`++x\`, which linters ask for. It leaves the shapes in which
    \`++x\` can cost more, if only by a few gas, since a loop multiplies that. With the optimizer, the main ones
    are \`x++\` on a narrow state variable and, via IR, a checked and unsigned \`x += 1\`, unless that steps a loop from
    which the compiler would then drop the check.`,
  lintRules: ['gas-increment-by-one'],

  *run(file, program) {
    for (const node of file.find(['UnaryOperation', 'Assignment'], ['++', '--', '+= 1', '-= 1'])) {
      const target = tree.isValueUnused(node) ? steppedBy(program, node) : undefined;
      if (!target) continue;
      const operator = node.operator.startsWith('+') ? '++' : '--';
      const change = edit.replace(node, code`${operator}${target}`);
      const noGain = cost.lackOfGain(program, file, gainOf(program, node, target));
      yield fix(node, `write ${quote(node)} with a leading \`${operator}\``, change, { noGain });
    }
  },
});

function steppedBy(program: Program, node: UnaryOperation | Assignment): Expression | undefined {
  if (node.type === 'UnaryOperation') return node.isPrefix ? undefined : node.subExpression;
  const amount = tree.unwrap(node.right);
  const isOne = amount.type === 'NumberLiteral' && amount.number === '1' && !amount.subdenomination;
  // Only an integer can have 1 added to it, so a type that is not known is one too.
  const isInteger = (semantics.typeOf(program, node.left)?.kind ?? 'integer') === 'integer';
  return isOne && isInteger && (node.operator === '+=' || node.operator === '-=') ? node.left : undefined;
}
