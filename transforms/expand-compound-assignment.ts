import {
  code,
  cost,
  defineTransform,
  edit,
  effects,
  fix,
  quote,
  refusal,
  semantics,
  skip,
  tree,
} from '../src/toolkit.js';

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
      const variable = left.type === 'Identifier' ? semantics.variableOf(program, left) : undefined;
      if (!['+=', '-='].includes(node.operator) || variable?.mutability !== 'mutable') continue;
      if (!tree.isStateVariable(variable) || semantics.integerValue(program, right) === 1n) continue;
      if (!effects.canSwap(program, left, right)) {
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
      const noGain = cost.lackOfGain(program, file, ({ optimizer, viaIR }) =>
        viaIR || (optimizer && !semantics.isChecked(program, node))
          ? { even: 'both forms compile to the same code' }
          : 'saves',
      );
      const change = edit.replace(node, code`${left} = ${left} ${sign} ${edit.operand(right, sign, 'right')}`);
      yield fix(node, `write out ${quote(node)}`, change, { noGain });
    }
  },
});
