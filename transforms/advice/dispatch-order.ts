import { cost, defineAdvice, heuristics, semantics } from '../../src/toolkit.js';

// Twenty comparisons. A dispatcher that halves its list never comes near.
const NOTABLE_GAS = 440;

export default defineAdvice({
  id: 'dispatch-order',
  summary: 'A function pays much for the position of its selector.',
  description: `
    A contract compares the selector of a call with its own in numerical order, at 22 gas each. The legacy pipeline
    halves the list first, which keeps that small, but not before 0.5.2 or at very low \`runs\`. The IR pipeline never
    does. Each getter and each rarely used function then makes the functions after it dearer.

    Make getters that nobody reads \`private\`, or merge them into one view. solfix does not rename functions for a
    lower selector, since that breaks every caller.

    It names the dearest function of a contract that changes state and is open to all, from ${NOTABLE_GAS} gas on.`,

  *run(file, program) {
    const contracts = file.contracts.filter(({ kind }) => kind === 'contract');
    // What a selector costs depends on the optimizer and the pipeline.
    const isKnown = !program.sourceOf(file).build.guess;
    const compiler = contracts.length > 0 && isKnown ? semantics.compilersOf(program, file).at(-1) : undefined;
    if (!compiler) return;
    for (const contract of contracts) {
      const all = cost.dispatchOf(program, contract, compiler, NOTABLE_GAS);
      const dearest = all
        .filter(
          ({ member }) =>
            member.type === 'FunctionDefinition' &&
            !heuristics.isReadOnlyFunction(member) &&
            !heuristics.looksRestricted(program, member),
        )
        .sort((a, b) => b.gas - a.gas)[0];
      if (!dearest || dearest.gas < NOTABLE_GAS) continue;
      const isBase = semantics
        .derivedContractsOf(program, contract)
        .some((derived) => derived !== contract && program.sourceOf(derived.file).role === 'source');
      if (isBase) continue;
      const getters = all.slice(0, all.indexOf(dearest)).filter(({ member }) => member.type === 'VariableDeclaration');
      const remedies = [
        getters.length > 0
          ? `make unread getters private (${getters.length} come before it)`
          : 'merge or drop rarely used functions',
        ...(compiler.viaIR || compiler.runs >= 200 ? [] : ['raise the optimizer’s runs']),
      ];
      yield {
        at: contract,
        message:
          `each call of \`${dearest.signature}\` pays ${dearest.gas} gas to be found among the ${all.length} selectors ` +
          `of ${contract.name}; ${remedies.join(', or ')}`,
      };
    }
  },
});
