import { code, defineTransform, fix, isValueUnused, quote, replace, typeOf, unwrap } from '../src/toolkit.js';
import type { Assignment, Expression, Program, UnaryOperation } from '../src/toolkit.js';

export default defineTransform({
  id: 'pre-increment',
  effect: 'none',
  summary: 'Write `++x` for `x++` and `x += 1` where the value is unused.',
  description: `
    \`x++\` keeps a copy of the old value and \`x += 1\` runs a general checked addition; \`++x\` does neither.
    The same goes for decrements, and for any integer that can be assigned: a local, a field, a mapping entry.

    It leaves a step whose value is used, such as \`a[i++]\`, and an amount that only happens to be one, such as
    \`1 wei\` or a named constant.`,
  lintRules: ['gas-increment-by-one'],

  *run(file, program) {
    for (const node of file.find(['UnaryOperation', 'Assignment'], ['++', '--', '+= 1', '-= 1'])) {
      const target = isValueUnused(node) ? steppedBy(program, node) : undefined;
      if (!target) continue;
      const operator = node.operator.startsWith('+') ? '++' : '--';
      yield fix(node, `write ${quote(node)} with a leading \`${operator}\``, replace(node, code`${operator}${target}`));
    }
  },
});

function steppedBy(program: Program, node: UnaryOperation | Assignment): Expression | undefined {
  if (node.type === 'UnaryOperation') return node.isPrefix ? undefined : node.subExpression;
  const amount = unwrap(node.right);
  const isOne = amount.type === 'NumberLiteral' && amount.number === '1' && !amount.subdenomination;
  // Only an integer can have 1 added to it, so a type that is not known is one too.
  const isInteger = (typeOf(program, node.left)?.kind ?? 'integer') === 'integer';
  return isOne && isInteger && (node.operator === '+=' || node.operator === '-=') ? node.left : undefined;
}
