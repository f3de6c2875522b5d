// A read that is dropped saves the price of a cold slot only if nothing else in the call touches that slot.
import type { Callable, Expression, Node } from '../../syntax/nodes.js';
import { loopsAround } from '../../syntax/nesting.js';
import { callableOf, findAll, isLocal, isStateVariable } from '../../syntax/walk.js';
import { isEntryPoint } from '../effects/callers.js';
import { ANYWHERE, mayHold, placesOf, type Place } from '../effects/places.js';
import { chainOf, ownerOf } from '../effects/storage-accesses.js';
import { trace } from '../effects/trace.js';
import { closure, memoized, type Program } from '../program/program.js';
import { typeOf } from '../semantics/expression-types.js';
import { callOf, variableOf } from '../semantics/references.js';
import { locationOf } from '../semantics/types.js';
import { callersOf, mayRepeat } from './iterations.js';
import { variesWith } from './trip-counts.js';

/** An expression that reads or writes some storage, or takes a pointer to it. */
interface Touch {
  readonly node: Node;
  readonly place: Place;
  /** Of a list, it takes only the length. */
  readonly isLength?: boolean;
}

/** Whether anything but `access` may touch a place, in any call that evaluates `access`. */
export function isTouchedElsewhere(program: Program, access: Expression, place: Place): boolean {
  const callable = callableOf(access);
  return (
    !callable ||
    touchesAround(program, callable).some(
      (touch) =>
        touch.node !== access &&
        (mayHold(program, place, touch.place) || (!touch.isLength && mayHold(program, touch.place, place))),
    )
  );
}

/** How often one call may evaluate an expression in storage and get the same place. Infinity where that is not known. */
export function visitsOf(program: Program, access: Expression): number {
  const callable = callableOf(access);
  if (!callable || mayRepeat(program, callable)) return Infinity;
  const indices = chainOf(access).flatMap((part) => (part.type === 'IndexAccess' ? part.index : []));
  const isMoving = loopsAround(callable, access).every((loop) => indices.some((it) => variesWith(program, it, loop)));
  return isMoving ? callsOf(program, callable) : Infinity;
}

/** For a function that neither a loop nor recursion repeats. With no caller in the project, it has them elsewhere. */
const callsOf: (program: Program, callable: Callable | undefined) => number = memoized(
  (program, callable: Callable | undefined): number => {
    // Before a constructor run those of its bases, and the initializers.
    if (callable?.type !== 'FunctionDefinition' || callable.kind === 'constructor') return Infinity;
    const sites = callersOf(program, callable);
    if (sites.length === 0) return isEntryPoint(callable) || callable.kind !== 'function' ? 1 : Infinity;
    return sites.reduce((calls, site) => calls + (callOf(site) ? callsOf(program, callableOf(site)) : Infinity), 0);
  },
  () => Infinity,
);

/** The effects whose accesses can be seen. Any other, such as an external call that comes back, may touch any slot. */
const IN_SIGHT = ['calls', 'uses', 'writes-local', 'writes-memory', 'writes-raw-memory', 'writes-storage'];

const touchesAround = memoized((program, callable: Callable): Touch[] => {
  const callers = closure([callable], (next) => callersOf(program, next).flatMap((site) => callableOf(site) ?? []));
  const effects = callers.flatMap((caller) => [...trace(program, [caller])]);
  if (effects.some(({ kind }) => !IN_SIGHT.includes(kind))) return [{ node: callable, place: ANYWHERE }];
  const callees = effects.flatMap((effect) => (effect.kind === 'calls' ? effect.callable : []));
  return [...new Set([...callers, ...callees])].flatMap((code) => touchesIn(program, code));
});

const touchesIn = memoized((program, callable: Callable): Touch[] =>
  findAll(callable, 'Identifier', 'MemberAccess', 'IndexAccess', 'AssemblyCall').flatMap((node): Touch[] => {
    if (node.type === 'AssemblyCall')
      return ['sload', 'sstore'].includes(node.functionName) ? [{ node, place: ANYWHERE }] : [];
    const [variable, owner] = [variableOf(program, node), ownerOf(node)];
    if (variable && !typeOf(program, node)) return [{ node, place: ANYWHERE }];
    const isStored =
      variable && isStateVariable(variable)
        ? variable.mutability === 'mutable'
        : (variable ? isLocal(variable) || isSelection(program, node) : isSelection(program, node)) &&
          locationOf(typeOf(program, owner ?? node)) === 'storage';
    const outer = node.parent && ownerOf(node.parent) === node ? node.parent : undefined;
    // Of `pool.total`, all of `pool` is not touched. `list[i]` takes the length of `list`, to check the index.
    if (!isStored || (outer?.type === 'MemberAccess' && isSelection(program, outer))) return [];
    if (outer?.type === 'IndexAccess' && typeOf(program, node)?.kind === 'mapping') return [];
    const isLength =
      typeOf(program, node)?.kind === 'array' &&
      (outer?.type === 'IndexAccess' || (outer?.type === 'MemberAccess' && outer.memberName === 'length'));
    return placesOf(program, node).map((place) => ({ node, place, isLength }));
  }),
);

function isSelection(program: Program, node: Node): boolean {
  return node.type === 'IndexAccess' || variableOf(program, node)?.parent?.type === 'StructDefinition';
}
