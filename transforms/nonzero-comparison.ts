import { code, cost, defineTransform, edit, fix, quote, semantics, tree } from '../src/toolkit.js';
import type { Compiler, Verdict } from '../src/toolkit.js';

export default defineTransform({
  id: 'nonzero-comparison',
  effect: 'none',
  group: 'micro',
  summary: 'Write `require(x != 0)` for `require(x > 0)` where `x` is unsigned.',
  description: `
    Before 0.8.13 the legacy optimizer drops the comparison from \`require(x != 0)\` and keeps it in \`require(x > 0)\`.
    Nowhere else is there a saving, so nothing else is rewritten: not a signed value, and not one operand of \`&&\`.`,

  *run(file, program) {
    for (const call of file.find('FunctionCall', ['> 0', '0 <'])) {
      const test = call.arguments[0] && tree.unwrap(call.arguments[0]);
      if (test?.type !== 'BinaryOperation' || semantics.builtinCalledBy(program, call) !== 'require') continue;
      const [value, zero] = test.operator === '>' ? [test.left, test.right] : [test.right, test.left];
      const type = semantics.typeOf(program, value);
      const isZero = zero.type === 'NumberLiteral' && zero.number === '0';
      if (!['<', '>'].includes(test.operator) || !isZero || type?.kind !== 'integer' || type.isSigned) continue;
      const noGain = cost.lackOfGain(program, file, gainOf);
      yield fix(test, `write ${quote(test)} with \`!=\``, edit.replace(test, code`${value} != ${zero}`), { noGain });
    }
  },
});

function gainOf({ version, optimizer, viaIR }: Compiler): Verdict {
  if (viaIR || semantics.isAtLeast(version, '0.8.13')) return { even: 'from 0.8.13, and via IR, both cost the same' };
  return optimizer ? 'saves' : { costs: 'without the optimizer `!=` is the dearer' };
}
