import { defineTransform, fix, isRefusal, refusal, reverts, skip } from '../src/toolkit.js';
import { editsFor } from './custom-errors/edits.js';
import { planOf } from './custom-errors/plan.js';

export default defineTransform({
  id: 'custom-errors',
  effect: 'revert-data',
  isDefault: true,
  summary: 'Revert with a custom error in place of a string.',
  description: `
    A revert string is stored in the bytecode and ABI-encoded when it is raised; a custom error is four bytes. The error
    is named after the message or the constant that holds it. Its NatSpec is that constant's, or else the message. Callers
    and front ends that read the string get the error's selector instead. It needs 0.8.4, and raises a pragma such as
    \`^0.8.0\` where every importer can follow.

    The error goes beside the contract's other errors, wherever those are: in the contract, at the top of its file, in
    its interface, or in a library or file of errors that it imports. Such a library also gets the error for a message
    that it holds. Otherwise, or if this run may not change that place, the error goes into the contract. A constant or
    an import that is [left unused](../command-line.md#what-a-fix-leaves-unused) is removed or reported.

    The condition is negated as a person would do it, so \`n > 0 && used == false\` gives \`n == 0 || used\`. It is wrapped
    in \`!(…)\` only where that form would cost more gas in code that a loop repeats, or over 18 gas more for all the
    checks of a function.

    [Tests are updated](../verification.md#tests-that-expect-a-revert-string) in the same diff: \`vm.expectRevert\` in
    Foundry, and under Hardhat its own \`revertedWith\`, Waffle's, and OpenZeppelin's \`expectRevert\`. A message that a
    test expects is converted everywhere or nowhere. A contract among the tests that raises it too gets the same
    error. It stays if some mention of it cannot be updated, or if a dependency or a mock raises it too.

    It also leaves a message that is computed, empty or not ASCII, and one that project code may read. The data of a
    failed call counts as unread only where it is ignored, tested for being empty, or passed on whole: thrown again,
    returned, logged or stored. \`catch Error\` and any other use, in a helper or in assembly too, keep every string that
    can reach that call. No error gets a name whose selector project code looks for.`,
  lintRules: ['gas-custom-errors', 'custom-errors'],
  isIndependent: true,

  *run(file, program) {
    for (const site of reverts.revertSitesIn(program, file)) {
      const conversion = planOf(program).get(site) ?? refusal('scope', 'the file is not one of the targets');
      if (isRefusal(conversion)) {
        yield skip(site.call, conversion);
        continue;
      }
      const { error, updates, bundle } = conversion;
      const edits = [...editsFor(program, site, error), ...updates];
      yield fix(site.call, `${JSON.stringify(error.message)} becomes ${error.name}()`, edits, { bundle });
    }
  },
});
