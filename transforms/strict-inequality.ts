import { code, cost, defineTransform, edit, fix, quote, semantics } from '../src/toolkit.js';
import type { Compiler, Node, Program, Verdict } from '../src/toolkit.js';

export default defineTransform({
  id: 'strict-inequality',
  effect: 'none',
  group: 'micro',
  summary: 'Write `x > 1` for `x >= 2`.',
  description: `
    The EVM has no \`>=\`: it is a \`<\` and a negation. That is a saving only where the result is not negated again, as
    the condition of an \`if\` or a loop is, so those are left.

    The bound must be a plain decimal number other than zero, and the next number must fit the other operand's type.`,
  lintRules: ['gas-strict-inequalities'],

  *run(file, program) {
    for (const node of file.find('BinaryOperation', ['>=', '<='])) {
      if (node.operator !== '>=' && node.operator !== '<=') continue;
      const [value, bound] = node.right.type === 'NumberLiteral' ? [node.left, node.right] : [node.right, node.left];
      const type = semantics.typeOf(program, value);
      if (bound.type !== 'NumberLiteral' || bound.subdenomination || !/^[1-9][\d_]*$/.test(bound.number)) continue;
      const isUpper = (node.operator === '<=') === (bound === node.right);
      const next = BigInt(bound.number.replaceAll('_', '')) + (isUpper ? 1n : -1n);
      if (type?.kind !== 'integer' || next > semantics.rangeOfType(type).max) continue;
      const literal = bound.number.includes('_') ? String(next).replace(/\B(?=(\d{3})+$)/g, '_') : String(next);
      const [left, right] = bound === node.right ? [value, literal] : [literal, value];
      const change = edit.replace(node, code`${left} ${node.operator.charAt(0)} ${right}`);
      const noGain = cost.lackOfGain(program, file, (compiler) => gainOf(program, node, compiler));
      yield fix(node, `write ${quote(node)} as a strict comparison`, change, { noGain });
    }
  },
});

function gainOf(program: Program, node: Node, compiler: Compiler): Verdict {
  const { parent } = node;
  if (parent?.type === 'TupleExpression') return gainOf(program, parent, compiler);
  const isAlwaysNegated = ['IfStatement', 'ForStatement', 'WhileStatement', 'DoWhileStatement', 'UnaryOperation'];
  const isTested =
    parent?.type === 'Conditional' ||
    (parent?.type === 'FunctionCall' &&
      ['require', 'assert'].includes(semantics.builtinCalledBy(program, parent) ?? ''));
  const isNegated = isAlwaysNegated.includes(parent?.type ?? '') || (compiler.viaIR && isTested);
  return isNegated ? { costs: 'the result is negated, which cancels the negation in `>=` and `<=`' } : 'saves';
}
