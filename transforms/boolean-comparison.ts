import { code, defineTransform, edit, fix, quote, tree } from '../src/toolkit.js';
import type { BinaryOperation, Code, Expression, Program } from '../src/toolkit.js';

export default defineTransform({
  id: 'boolean-comparison',
  effect: 'none',
  group: 'micro',
  summary: 'Write `b` for `b == true`, and `!b` for `b == false`.',
  description: `
    A comparison with a boolean literal cleans both sides and compares them. The optimizer removes some of that, and the
    short form is never dearer.`,

  *run(file, program) {
    for (const node of file.find('BinaryOperation', ['true', 'false'])) {
      const [value, literal] = node.right.type === 'BooleanLiteral' ? [node.left, node.right] : [node.right, node.left];
      if (!['==', '!='].includes(node.operator) || literal.type !== 'BooleanLiteral') continue;
      const isNegated = literal.value !== (node.operator === '==');
      // Parentheses around the comparison go with it, if what is left needs none.
      const { parent } = node;
      const isWrapped = parent?.type === 'TupleExpression' && tree.unwrap(parent) === node;
      const isSimple = ['Identifier', 'MemberAccess', 'IndexAccess', 'FunctionCall'].includes(value.type);
      const staysSimple = isSimple && (!isNegated || parent?.parent?.type === 'BinaryOperation');
      const change = edit.replace(isWrapped && staysSimple ? parent : node, shortened(program, node, value, isNegated));
      yield fix(node, `write ${quote(node)} without the comparison`, change);
    }
  },
});

function shortened(program: Program, { parent }: BinaryOperation, value: Expression, isNegated: boolean): Code {
  const isOperand = parent?.type === 'BinaryOperation' || parent?.type === 'Conditional';
  if (!isNegated) return isOperand ? value : tree.unwrap(value);
  if (!isOperand) return edit.negation(program, value);
  const operator = parent.type === 'BinaryOperation' ? parent.operator : '&&';
  return operator === '&&' || operator === '||'
    ? edit.negation(program, value, operator)
    : code`(${edit.negation(program, value)})`;
}
