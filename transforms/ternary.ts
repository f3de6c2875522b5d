import { code, cost, defineTransform, edit, effects, fix, refusal, semantics, skip, tree } from '../src/toolkit.js';
import type { Compiler, Expression, Statement, Verdict } from '../src/toolkit.js';

/** A branch that only assigns a value to `target`, or with no target returns it. */
interface Branch {
  readonly target?: Expression;
  readonly value: Expression;
}

export default defineTransform({
  id: 'ternary',
  effect: 'none',
  group: 'micro',
  summary: 'Write `c ? a : b` for an `if` and `else` that only assign or return.',
  description: `
    The two branches share one assignment. The true branch gets cheaper by more than the false one gets dearer, so the
    figures are for one call of each.

    It leaves values that are not of a value type or that have no common type, such as \`1\` and \`-1\`; values that would
    need a conversion afterwards, such as two small literals; and \`else if\` chains and nested conditionals.`,

  *run(file, program) {
    for (const node of file.find('IfStatement', ['else'])) {
      const [yes, no] = [branchOf(node.trueBody), node.falseBody && branchOf(node.falseBody)];
      const isChained = node.parent?.type === 'IfStatement' && node.parent.falseBody === node;
      if (!yes || !no || isChained || tree.findAll(node, 'Conditional').length > 0) continue;
      const { target } = yes;
      if (target && no.target ? !effects.isSameExpression(program, target, no.target) : target !== no.target) continue;
      if (node.condition.type === 'Assignment') continue;

      const [result, ...more] = tree.callableOf(node)?.returnParameters ?? [];
      const wanted = target ? semantics.typeOf(program, target) : result && semantics.typeOfVariable(program, result);
      if (!semantics.isValueType(wanted) || (!target && more.length > 0)) continue;
      const [first, second] = [yes, no].map(({ value }) => semantics.mobileType(semantics.typeOf(program, value)));
      const common = semantics.commonType(program, first, second);
      if (!semantics.converts(program, common, wanted)) {
        yield skip(node, refusal('compile', 'the two values have no common type that suits'));
        continue;
      }
      const isExact =
        semantics.typeKey(common).replace(' payable', '') === semantics.typeKey(wanted).replace(' payable', '');
      const noGain = cost.lackOfGain(program, file, (compiler) => gainOf(!target, isExact, compiler));
      const choice = code`${target ? [target, ' ='] : 'return'} ${node.condition} ? ${yes.value} : ${no.value};`;
      yield fix(node, 'write the `if` and `else` as a conditional', edit.replace(node, choice), { noGain });
    }
  },
});

function branchOf(body: Statement): Branch | undefined {
  const [statement, ...more] = body.type === 'Block' ? body.statements : [body];
  if (more.length > 0) return undefined;
  if (statement?.type === 'ReturnStatement') return statement.expression ? { value: statement.expression } : undefined;
  const node = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  const isPlain = node?.type === 'Assignment' && node.operator === '=' && node.right.type !== 'Assignment';
  return isPlain ? { target: node.left, value: node.right } : undefined;
}

function gainOf(returns: boolean, isExact: boolean, { viaIR }: Compiler): Verdict {
  if (!isExact) return { costs: 'the conditional has a narrower type, and would have to be converted' };
  return viaIR && !returns ? { costs: 'via IR, a conditional assignment saves nothing' } : 'saves';
}
