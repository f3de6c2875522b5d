import { defineAdvice, effects, heuristics, quote, semantics, tree } from '../../src/toolkit.js';
import type { Expression, IfStatement, Loop, Program } from '../../src/toolkit.js';

export default defineAdvice({
  id: 'array-as-mapping',
  summary: 'A transaction searches a storage array for one entry.',
  description: `
    A search reads a slot for each entry that it passes, at 2,100 gas each. A mapping finds the entry with one read.
    If the entries must also be listed, keep a mapping from key to position beside the array, as OpenZeppelin's
    \`EnumerableSet\` does. That costs one more slot for each entry, so a list of two or three may be better as it is.

    It keeps quiet about a view that no transaction uses, and a loop that goes on after a match.`,

  *run(file, program) {
    for (const { loop, array } of heuristics.arrayLoopsIn(program, file)) {
      const key = tree
        .findAll(loop.body, 'IfStatement')
        .filter((branch) => endsLoop(branch, loop))
        .flatMap(({ condition }) => tree.operandsOf(condition, '&&'))
        .map((test) => keyIn(program, test, array, loop))
        .find(Boolean);
      if (!key) continue;
      yield {
        at: loop,
        message:
          `this searches ${quote(array)} for ${quote(key)}, at 2,100 gas for each entry that it passes; ` +
          'a mapping from the key to the entry or its position finds it with one read',
      };
    }
  },
});

function endsLoop({ trueBody }: IfStatement, loop: Loop): boolean {
  const exits = tree.findAll(trueBody, 'ReturnStatement', 'RevertStatement', 'BreakStatement');
  return exits.some((exit) => exit.type !== 'BreakStatement' || tree.loopOf(exit) === loop);
}

/** The `key` of `array[i] == key` or `array[i].field == key`. */
function keyIn(program: Program, test: Expression, array: Expression, loop: Loop): Expression | undefined {
  if (test.type !== 'BinaryOperation' || test.operator !== '==') return undefined;
  const isEntry = (side: Expression): boolean =>
    [side, ...tree.findAll(side, 'Identifier').map((name) => heuristics.seenThroughLocal(program, name))]
      .flatMap((part) => tree.findAll(part, 'IndexAccess'))
      .some(({ base, start }) => start > loop.start && effects.isSameExpression(program, base, array));
  const [key, ...more] = [test.left, test.right].filter((side) => !isEntry(side));
  if (!key || more.length > 0) return undefined;
  // A comparison with a literal or an enum value looks for a state, which is no key.
  const isGiven = tree
    .findAll(key, 'Identifier')
    .some((name) => semantics.variableOf(program, name)?.mutability === 'mutable');
  return isGiven || semantics.tokenTextsOf(key).includes('msg') ? key : undefined;
}
