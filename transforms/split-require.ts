import { code, cost, defineTransform, edit, fix, quote, refusal, semantics, skip, tree } from '../src/toolkit.js';
import type { Expression, Program } from '../src/toolkit.js';

export default defineTransform({
  id: 'split-require',
  effect: 'none',
  group: 'micro',
  summary: 'Write a `require` for each operand of `&&`.',
  description: `
    Two \`require\`s need one jump fewer than \`require(a && b)\`. Each repeats the message, so with one the code grows:
    it takes over a thousand calls to earn back the deployment. It leaves a message that is computed.`,

  *run(file, program) {
    if (!file.mentions('require')) return;
    for (const statement of file.find('ExpressionStatement', ['&&'])) {
      const call = statement.expression;
      if (call.type !== 'FunctionCall' || semantics.builtinCalledBy(program, call) !== 'require') continue;
      const [condition, message] = call.arguments;
      const operands = condition ? tree.operandsOf(condition, '&&') : [];
      const { parent } = statement;
      if (operands.length < 2 || (parent?.type === 'ForStatement' && parent.init === statement)) continue;
      if (message && !isFixed(program, message)) {
        yield skip(call, refusal('order', `${quote(message)} would be evaluated more than once`, message));
        continue;
      }
      const checks = operands.map((operand) => code`require(${operand}${message ? [', ', message] : ''});`);
      const edits =
        parent?.type === 'Block'
          ? edit.replace(
              statement,
              edit.indented(
                file,
                file.indentAt(statement.start),
                edit.joined(checks, file.startsLine(statement.start) ? '\n' : ' '),
              ),
            )
          : edit.inBraces(statement, edit.joined(checks, '\n'));
      const noGain = cost.lackOfGain(program, file, ({ viaIR }) =>
        viaIR && message ? { costs: 'via IR, a repeated message costs more than the jump' } : 'saves',
      );
      yield fix(call, `split ${quote(call)} in ${checks.length}`, edits, { noGain });
    }
  },
});

/** A constant string, or an error without arguments. */
function isFixed(program: Program, message: Expression): boolean {
  const isError = message.type === 'FunctionCall' && semantics.calleeOf(program, message).kind === 'inert';
  return isError ? message.arguments.length === 0 : semantics.bytesValue(program, message) !== undefined;
}
