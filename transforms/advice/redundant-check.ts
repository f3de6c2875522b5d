import { defineAdvice, heuristics, quote } from '../../src/toolkit.js';

export default defineAdvice({
  id: 'redundant-check',
  summary: 'A check that cannot fail.',
  description: `
    It costs code and gas, and often stands where another check was meant, which is why solfix does not remove it.
    These are found in \`require\`, \`assert\` and \`if (…) revert\`:

    - an unsigned value is at least zero;
    - \`msg.sender\` is not the zero address;
    - a sum has not overflowed, where the addition is checked already;
    - every path has passed the same condition or a stricter one, in the function or in a modifier, and nothing since
      can have changed it.`,

  *run(file, program) {
    for (const { condition, holds, reason } of heuristics.redundantChecksIn(program, file)) {
      const verdict = `${quote(condition)} is ${holds ? 'always' : 'never'} true here`;
      yield { at: condition, message: `${verdict}, since ${reason}; drop it, or write the check that was meant` };
    }
  },
});
