import { defineTransform, effects } from '../src/toolkit.js';
import { findingsOf } from './storage/plan.js';

export default defineTransform({
  id: 'cache-storage-reads',
  effect: 'none',
  summary: 'Read a value from storage once, and use a local from then on.',
  description: `
    Each further read of a state variable, a field or a mapping entry costs 100 gas, and more where a key has to be
    hashed. The value comes from a local that already holds it, from the value that was just assigned, or from a new
    local. One value gets one local, which is assigned again where storage may have changed. A struct that is looked up
    again and again in a mapping or an array gets a storage pointer, which for a mapping lasts across calls.

    It leaves a read if anything in between may write the place or change a key: an alias, a callee, an override,
    assembly, or re-entry from an external call. A read moves up only to where every successful path makes it, so it
    leaves a loop only if that is sure to have an iteration, runs over a list that the caller passed in, or saves
    enough in its first iteration to pay for an \`if\` around it. It never moves a read that can revert ahead of other code.

    A local costs a few gas on a path that does not read it again. It is left where that could add up to more than 25
    gas, as in a loop, unless the same run saves more on that path; and where the stack may have no room or the optimizer would merge the two reads by itself. The
    length that a loop's condition reads is left to [cache-array-length](cache-array-length.md).`,

  *run(file, program) {
    for (const callable of effects.mayRereadIn(program, file))
      yield* findingsOf(program, callable, 'cache-storage-reads');
  },
});
