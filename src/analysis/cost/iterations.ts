// What may be taken for granted about how often code runs.
import type { Callable, Expression, Loop, Node } from '../../syntax/nodes.js';
import { loopsAround } from '../../syntax/nesting.js';
import { callableOf, unwrap } from '../../syntax/walk.js';
import { isEntryPoint, namingsOf, provenanceOf } from '../effects/callers.js';
import { chainOf } from '../effects/storage-accesses.js';
import { mayAssign } from '../effects/effects.js';
import { stepOf } from '../flow/counters.js';
import { outcomesOf } from '../flow/paths.js';
import { firstTestOf, isEntered } from '../flow/loops.js';
import { memoized, type Program } from '../program/program.js';
import { integerValue } from '../semantics/constants.js';
import { typeOf } from '../semantics/expression-types.js';
import { variableOf } from '../semantics/references.js';
import { locationOf } from '../semantics/types.js';

/** The one assumption of the cost model: a list that the caller passed in has an item, so a loop over it is entered. */
export const isEnteredOrAssumed = memoized((program, loop: Loop): boolean => {
  const test = firstTestOf(program, loop);
  const isZero = (value: Expression | undefined): boolean => !value || integerValue(program, value) === 0n;
  const isUpward = !!test && ['<', '!='].includes(test.operator) && isZero(test.left);
  const isDownward = !!test && ['>', '!='].includes(test.operator) && isZero(test.right);
  const count = isUpward ? test.right : isDownward ? test.left : undefined;
  const isPassedLength = (node: Node): boolean =>
    node.type === 'MemberAccess' && node.memberName === 'length' && isPassedIn(program, node.expression);
  return (!!count && provenanceOf(program, count).every(isPassedLength)) || isEntered(program, loop);
});

/** Whether an array is, or is part of, an argument of the external call. */
function isPassedIn(program: Program, list: Expression): boolean {
  const location = locationOf(typeOf(program, list));
  if (location !== 'memory') return location === 'calldata';
  return provenanceOf(program, chainOf(unwrap(list))[0] ?? list).every((node) => {
    const [variable, owner] = [variableOf(program, node), callableOf(node)];
    if (locationOf(typeOf(program, node as Expression)) === 'calldata') return true;
    const isOpen =
      owner?.type === 'FunctionDefinition' && owner.visibility !== 'private' && owner.visibility !== 'internal';
    // An internal function that nothing in the project calls is there for callers elsewhere.
    return !!variable && !!owner?.parameters.includes(variable) && (isOpen || callersOf(program, owner).length === 0);
  });
}

/** Where a function is named within its own frame. */
export function callersOf(program: Program, callable: Callable): Node[] {
  if (callable.type === 'FunctionDefinition' && callable.visibility === 'external') return [];
  return namingsOf(program, callable).filter(
    (naming) =>
      !isEntryPoint(callable) ||
      naming.type === 'Identifier' ||
      typeOf(program, naming.expression)?.kind !== 'contract',
  );
}

/** Whether one external call may run a function any number of times: from a loop, or by recursion. */
export const mayRepeat = memoized((program, callable: Callable): boolean => {
  // A modifier may stand on any function.
  if (callable.type === 'ModifierDefinition') return true;
  // A library's function has callers all over the project, so the search ends at the first loop.
  const callees = new Set<Callable>([callable]);
  for (const callee of callees) {
    for (const site of callersOf(program, callee)) {
      const caller = callableOf(site);
      if (!caller) continue;
      if (caller === callable || loopsAround(caller, site).length > 0) return true;
      callees.add(caller);
    }
  }
  return false;
});

/** Whether a `for` loop between constants is sure to have a second iteration. */
export const isRepeated = memoized((program, loop: Loop): boolean => {
  const test = firstTestOf(program, loop);
  const step = loop.type === 'ForStatement' && loop.step ? stepOf(program, loop.step) : undefined;
  const counter = step && variableOf(program, unwrap(step.target));
  const [start, end] = [test?.left, test?.right].map((side) => (side ? integerValue(program, side) : 0n));
  if (!test || !counter || start === undefined || end === undefined || counter.parent?.parent !== loop) return false;
  if (!['<', '<='].includes(test.operator) || step.amount <= 0n || start + step.amount >= end) return false;
  const { jumps, halts } = outcomesOf(program, loop.body);
  return !jumps && !halts && !mayAssign(program, [loop.body], counter);
});
