import { defineTransform, tree } from '../src/toolkit.js';
import { findingsOf } from './storage/plan.js';

export default defineTransform({
  id: 'cache-array-length',
  effect: 'none',
  summary: 'Read an array’s length once, before the loop.',
  description: `
    A loop's condition reads \`array.length\` in every iteration, which for a storage array is an \`SLOAD\` each time. The
    length moves into a local, or comes from one that already holds it. No other transform caches that length, so to
    turn this one off keeps it.

    It leaves a loop that may resize the array or point its name elsewhere, whether directly, through a storage
    pointer, a callee, an override, assembly, or re-entry from an external call. It also leaves a read that the
    condition guards, and a function whose stack may not have room for one more local. For an empty array the local
    costs a few gas, so it is left where one call could pay that again and again: in another loop, or in a function that
    a loop calls. Via IR it pays only where the loop writes to a mapping and does not index the array.`,
  lintRules: ['gas-length-in-loops'],

  *run(file, program) {
    if (!file.mentions('length')) return;
    const loops = file
      .find(['ForStatement', 'WhileStatement', 'DoWhileStatement'], ['for', 'while'])
      .filter(
        ({ condition }) =>
          condition && tree.findAll(condition, 'MemberAccess').some(({ memberName }) => memberName === 'length'),
      );
    for (const callable of new Set(loops.flatMap((loop) => tree.callableOf(loop) ?? [])))
      yield* findingsOf(program, callable, 'cache-array-length');
  },
});
