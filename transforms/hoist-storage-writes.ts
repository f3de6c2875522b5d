import { defineTransform, effects } from '../src/toolkit.js';
import { findingsOf } from './storage/plan.js';

export default defineTransform({
  id: 'hoist-storage-writes',
  effect: 'none',
  summary: 'Update a local in the loop, and write it to storage once.',
  description: `
    A state variable, field or mapping entry that a loop updates costs a read and a write in every iteration. The loop
    works on a local instead, which is stored afterwards. Unless the loop is sure to have an iteration, the read, the loop
    and the write go in an \`if\` with its first test, so that a call which skips the loop touches nothing more.

    It leaves a loop in which anything else may read or write the place: an alias, a callee, an override, assembly, or
    any external call, since even a static one can call back and look. It also leaves a loop that may \`return\` or that
    watches \`gasleft()\`, an array element that may be out of bounds, and an update that some iterations skip.

    A single iteration gains nothing, and pays for the \`if\` and for a mapping's second hash. Where that comes to more than
    25 gas, as it mostly does via IR and without the optimizer, the loop is left; \`--ignore-gain\` takes it. A
    length in storage that the same run caches pays for the \`if\`.`,

  *run(file, program) {
    for (const callable of effects.mayRewriteIn(program, file))
      yield* findingsOf(program, callable, 'hoist-storage-writes');
  },
});
