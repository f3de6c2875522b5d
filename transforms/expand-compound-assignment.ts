import { canSwap, code, defineTransform, fix, integerValue, isChecked, isStateVariable } from '../src/toolkit.js';
import { lackOfGain, operand, quote, refusal, replace, skip, variableOf } from '../src/toolkit.js';

export default defineTransform({
  id: 'expand-compound-assignment',
  effect: 'none',
  group: 'micro',
  summary: 'Write `n = n + x` for `n += x` where `n` is a state variable.',
  description: `
    For a plain state variable the legacy code generator shuffles the stack less in the long form. For an element or a
    mapping entry the long form works out the slot twice and costs more, so those are not touched. It leaves an amount
    that may itself write the variable, and a step of one, which is cheaper still as \`++n\`.`,

  *run(file, program) {
    for (const node of file.find('Assignment', ['+=', '-='])) {
      const { left, right } = node;
      const variable = left.type === 'Identifier' ? variableOf(program, left) : undefined;
      if (!['+=', '-='].includes(node.operator) || variable?.mutability !== 'mutable') continue;
      if (!isStateVariable(variable) || integerValue(program, right) === 1n) continue;
      if (!canSwap(program, left, right)) {
        yield skip(
          node,
          refusal(
            'order',
            `${quote(right)} may write \`${variable.name}\`, which would be read before it, not after`,
            right,
          ),
        );
        continue;
      }
      const sign = node.operator.charAt(0);
      const noGain = lackOfGain(program, file, ({ optimizer, viaIR }) =>
        viaIR || (optimizer && !isChecked(program, node)) ? { even: 'both forms compile to the same code' } : 'saves',
      );
      const edit = replace(node, code`${left} = ${left} ${sign} ${operand(right, sign, 'right')}`);
      yield fix(node, `write out ${quote(node)}`, edit, { noGain });
    }
  },
});
