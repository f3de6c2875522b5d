import { defineAdvice, heuristics, quote, semantics } from '../../src/toolkit.js';

export default defineAdvice({
  id: 'unbounded-loop',
  summary: 'A transaction loops over a storage array that anyone can grow.',
  description: `
    Each iteration reads storage, so whoever lengthens the array raises the price of the loop, until it no longer fits
    in a transaction and the function is lost for good. Let each user claim their own share, cap the array, or work in
    batches that stop before the gas does:

    \`\`\`solidity
    uint256 i = nextIndex;
    for (; i < members.length && gasleft() > 100_000; ++i) _pay(members[i]);
    nextIndex = i;
    \`\`\`

    It keeps quiet about a view that no transaction uses, a loop with a second bound, an array that is capped or that
    only its own user can grow, and one whose \`push\` lies behind a check of the caller.`,

  *run(file, program) {
    for (const { loop, array } of heuristics.arrayLoopsIn(program, file)) {
      const grower = semantics.tokenTextsOf(loop).includes('gasleft')
        ? undefined
        : heuristics.openGrowerOf(program, array);
      if (!grower) continue;
      const entry = `\`${grower.name || 'a plain call'}\` (${grower.file.cite(grower)})`;
      yield {
        at: loop,
        message:
          `anyone can lengthen ${quote(array)} through ${entry}, until this loop runs out of gas; ` +
          'cap the array, or keep an index and stop each batch while `gasleft()` is enough',
      };
    }
  },
});
