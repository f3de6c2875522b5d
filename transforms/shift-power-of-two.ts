import { code, cost, defineTransform, edit, fix, quote, refusal, semantics, skip, tree } from '../src/toolkit.js';
import type { Compiler, Expression, Program, Verdict } from '../src/toolkit.js';

const WITHOUT_SHIFTS = ['homestead', 'tangerineWhistle', 'spuriousDragon', 'byzantium'];

export default defineTransform({
  id: 'shift-power-of-two',
  effect: 'none',
  group: 'micro',
  summary: 'Shift in place of dividing or multiplying by a power of two.',
  description: `
    A checked division calls a function that tests for zero; a shift is one instruction. The power must be written as a
    literal. For an unchecked multiplication, and an unchecked division that the optimizer sees, the difference is a few
    gas either way, so those are only rewritten with \`--ignore-gain\`.

    It leaves signed values, which a shift rounds the other way; a multiplication that is checked for overflow, which a
    shift is not; and a literal that widens the type of the result, as in \`small * 256\`.`,

  *run(file, program) {
    for (const node of file.find(['BinaryOperation', 'Assignment'], ['/', '*', '/=', '*='])) {
      const divides = node.operator.startsWith('/');
      if (!['/', '*', '/=', '*='].includes(node.operator) || semantics.integerValue(program, node) !== undefined)
        continue;
      const isSwapped = node.operator === '*' && exponentOf(program, node.right) === undefined;
      const [value, power] = isSwapped ? [node.right, node.left] : [node.left, node.right];
      const [exponent, type] = [exponentOf(program, power), semantics.typeOf(program, value)];
      const wraps =
        tree.closest(node, 'UncheckedStatement') !== undefined || !semantics.versionsOf(program, file).anyFrom('0.8.0');
      if (!exponent || type?.kind !== 'integer' || type.isSigned || !(divides || wraps)) continue;
      if (2n ** BigInt(exponent) > semantics.rangeOfType(type).max) {
        yield skip(node, refusal('overflow', `${quote(power)} widens the result, which a shift would not`, power));
        continue;
      }
      const sign = (divides ? '>>' : '<<') + (node.type === 'Assignment' ? '=' : '');
      // Few readers know how tightly a shift binds.
      const shift = code`${value.type === 'BinaryOperation' ? ['(', value, ')'] : value} ${sign} ${String(exponent)}`;
      const change = edit.replace(node, node.parent?.type === 'BinaryOperation' ? code`(${shift})` : shift);
      const noGain = cost.lackOfGain(program, file, (compiler) => gainOf(divides, wraps, compiler));
      yield fix(node, `write ${quote(node)} with \`${sign}\``, change, { noGain });
    }
  },
});

function exponentOf(program: Program, node: Expression): number | undefined {
  const value =
    semantics.typeOf(program, node)?.kind === 'numberLiteral' ? semantics.integerValue(program, node) : undefined;
  return value && value > 1n && (value & (value - 1n)) === 0n ? value.toString(2).length - 1 : undefined;
}

function gainOf(divides: boolean, wraps: boolean, { version, optimizer, viaIR, evmVersion }: Compiler): Verdict {
  if (!semantics.isAtLeast(version, '0.5.5') || WITHOUT_SHIFTS.includes(evmVersion ?? ''))
    return { costs: 'before Constantinople a shift is compiled as an exponentiation' };
  if (viaIR) return { even: 'the via-IR optimizer makes the shift by itself' };
  const isChecked = !wraps && semantics.isAtLeast(version, '0.8.0');
  return divides && (isChecked || !optimizer)
    ? 'saves'
    : { costs: 'the shift saves no more than the swap that it may need' };
}
