import { defineAdvice, effects, heuristics, quote, semantics, tree } from '../../src/toolkit.js';
import type { Expression, Loop, Program } from '../../src/toolkit.js';

const JOINERS = ['string.concat', 'bytes.concat', 'abi.encodePacked'];

export default defineAdvice({
  id: 'resize-in-loop',
  summary: 'Each iteration of a loop changes the length of one array.',
  description: `
    Each \`push\` or \`pop\` reads and writes the array's length in storage, which is at least 200 gas on top of the
    entry. Assign or \`delete\` the array as a whole, or keep the entries in a mapping and store their count once.

    In memory, \`text = string.concat(text, part)\` copies all that it has so far, so the cost grows with the square of
    the length. Allocate the result once and fill it.

    It keeps quiet about set-up code, a view that no transaction uses, a resize under a condition, and one of another
    array in each iteration.`,

  *run(file, program) {
    for (const callable of semantics.callablesWith(file, ['for', 'while'], ['push', 'pop', 'concat', 'encodePacked'])) {
      if (!heuristics.runsInTransactions(program, callable)) continue;
      for (const statement of tree.findAll(callable, 'ExpressionStatement')) {
        const loop = tree.loopOf(statement);
        if (!loop || (loop.body !== statement && loop.body !== statement.parent)) continue;
        const { expression } = statement;
        const message = inStorage(program, expression, loop) ?? inMemory(program, expression, loop);
        if (message) yield { at: statement, message };
      }
    }
  },
});

function isSameEachIteration(program: Program, array: Expression, loop: Loop): boolean {
  return tree
    .findAll(array, 'Identifier')
    .flatMap((name) => semantics.variableOf(program, name) ?? [])
    .every((variable) => !tree.contains(loop, variable) && !effects.mayAssign(program, [loop], variable));
}

function inStorage(program: Program, call: Expression, loop: Loop): string | undefined {
  if (call.type !== 'FunctionCall' || call.expression.type !== 'MemberAccess') return undefined;
  const { expression: array, memberName } = call.expression;
  const isResize = ['array.push', 'array.pop'].includes(semantics.builtinCalledBy(program, call) ?? '');
  if (!isResize || !isSameEachIteration(program, array, loop)) return undefined;
  const whole = memberName === 'push' ? 'assign the array as a whole' : '`delete` the array if it is to end up empty';
  return (
    `each iteration reads and writes the length of ${quote(array)}; ` +
    `${whole}, or use a mapping and store the count once`
  );
}

function inMemory(program: Program, assignment: Expression, loop: Loop): string | undefined {
  if (assignment.type !== 'Assignment' || semantics.locationOf(semantics.typeOf(program, assignment.left)) !== 'memory')
    return undefined;
  const result = semantics.variableOf(program, assignment.left);
  const joining = semantics.convertedValue(program, assignment.right) ?? assignment.right;
  if (!result || tree.contains(loop, result) || joining.type !== 'FunctionCall') return undefined;
  const isJoiner = JOINERS.includes(semantics.builtinCalledBy(program, joining) ?? '');
  return isJoiner && joining.arguments.some((part) => semantics.variableOf(program, part) === result)
    ? `each iteration copies all of ${quote(assignment.left)}, so the cost grows with the square of its length; ` +
        'allocate it once and fill it'
    : undefined;
}
