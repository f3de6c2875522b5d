import {
  cost,
  defineTransform,
  edit,
  fix,
  flow,
  isRefusal,
  quote,
  refusal,
  semantics,
  skip,
  tree,
} from '../src/toolkit.js';
import type { Callable, Program } from '../src/toolkit.js';

export default defineTransform({
  id: 'storage-pointer',
  effect: 'none',
  summary: 'Point at a stored struct or array instead of copying all of it to memory.',
  description: `
    \`T memory x = stored\` reads every slot of the value, at 2,100 gas each when cold, however few the function goes on
    to use. With \`storage\` in place of \`memory\`, only those are read.

    It leaves a copy that is written, passed on or used in assembly, and one whose original may change before the last
    read: directly, through an alias, in a callee, or by re-entry. Before 0.8.15 it leaves a copy whose string or
    \`bytes\` is encoded or logged, since from storage it can get an extra word, or stray bytes as padding.

    It also leaves a copy that is cheaper than the reads would be on some path, or for some length of its arrays: one
    whose field is read in a loop, an array of values that is read from end to end, or, from Cancun on and not via IR,
    one whose string is encoded or logged. A slot that is no longer read counts as cold only if nothing else in the call
    can touch it.`,

  *run(file, program) {
    for (const copy of flow.copiesIn(program, file)) {
      const { variable, original } = copy;
      const [callable, reads] = [tree.callableOf(variable) as Callable, flow.readsOfCopy(program, variable)];
      if (isRefusal(reads)) {
        yield skip(variable, reads);
        continue;
      }
      const obstacle = mustBePure(program, callable)
        ? refusal('compile', 'a `pure` function may not read through a storage pointer')
        : flow.mayReadOtherValue(program, copy, reads);
      const keyword = file.tokensIn(variable).findLast(({ text }) => text === 'memory');
      if (obstacle) yield skip(variable, obstacle);
      else if (keyword && reads.length > 0) {
        const noGain = cost.lackOfGain(program, file, cost.verdictOnPointer(program, copy, reads));
        const change = edit.replace({ file, ...keyword }, 'storage');
        // No pointer changes what another one reads or saves, so all of a function's are made in one pass.
        const options = { noGain, claims: [callable], plan: 'storage-pointer' };
        yield fix(variable, `point at ${quote(original)} instead of copying it`, change, options);
      }
    }
  },
});

function mustBePure(program: Program, callable: Callable): boolean {
  if (callable.type === 'FunctionDefinition') return callable.stateMutability === 'pure';
  const contract = tree.contractOf(callable);
  return (contract ? semantics.derivedContractsOf(program, contract) : [])
    .flatMap(({ members }) => tree.ofType(members, 'FunctionDefinition'))
    .filter(({ stateMutability }) => stateMutability === 'pure')
    .some(({ modifiers }) => modifiers.some(({ name }) => name === callable.name));
}
