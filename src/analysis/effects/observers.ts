// Whether anything could tell that a write to storage has been put off.
import type { Expression, FunctionCall, Node } from '../../syntax/nodes.js';
import { isLocal, isStateVariable, subtree } from '../../syntax/walk.js';
import { builtinCalledBy, calleeOf } from '../semantics/calls.js';
import { blame, opacityOf } from '../semantics/causes.js';
import type { Refusal } from '../semantics/refusals.js';
import { isConstruction } from './effects.js';
import { typeOf } from '../semantics/expression-types.js';
import { mayHold, placesOf, type Place } from './places.js';
import type { Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { looseFormulaOf, trace } from './trace.js';
import { locationOf } from '../semantics/types.js';
import { ownerOf } from './storage-accesses.js';

/**
 * Whether running `code` may read or write a value other than by the expressions in `known`, let other code do so, or
 * come to an end that skips what follows it, short of reverting.
 */
export function mayObserve(program: Program, code: Node, known: readonly Expression[]): Refusal | undefined {
  const places = known.slice(0, 1).flatMap((value) => placesOf(program, value));
  const search = (root: Node, via?: Node): Refusal | undefined => {
    for (const node of subtree(root)) {
      if (!via && node.type === 'ReturnStatement')
        return blame('observed', { node, via: node }, 'would skip the write');
      const predicate = !via && known.includes(node as Expression) ? undefined : doingOf(program, node, places);
      if (predicate) return blame('observed', { node, via: via ?? node }, predicate);
    }
    return undefined;
  };
  let cause = search(code);
  for (const effect of cause ? [] : trace(program, [code])) {
    const formula = effect.kind === 'uses' && looseFormulaOf(program, effect.variable);
    if (formula) cause = search(formula, effect.via);
    else if (effect.kind === 'calls') cause = search(effect.callable, effect.via);
    else if (effect.kind === 'delegates') cause = blame('unresolved', effect, 'runs other code on this storage');
    else if (effect.kind === 'calls-pointer') cause = blame('unresolved', effect, 'calls a function pointer');
    // Even a static call, or the little gas of `transfer`, is enough to call back and read.
    else if (effect.kind === 'calls-out' && !isConstruction([code]))
      cause = blame('re-entry', effect, 'is an external call, which may re-enter and read it');
    else cause = opacityOf(effect);
    if (cause) break;
  }
  return cause;
}

const INSTRUCTIONS = new Map([
  ['sload', 'may read any slot'],
  ['sstore', 'may write any slot'],
  ...['return', 'stop', 'selfdestruct', 'suicide'].map((name) => [name, 'would skip the write'] as const),
  ...['gas', 'gasleft'].map((name) => [name, 'may be budgeting gas, and would leave none for the write'] as const),
]);

function doingOf(program: Program, node: Node, places: readonly Place[]): string | undefined {
  switch (node.type) {
    case 'AssemblyCall':
      return INSTRUCTIONS.get(node.functionName);
    case 'AssemblyIdentifier':
      // Before 0.5.0 an instruction could stand bare.
      return variableOf(program, node) ? undefined : INSTRUCTIONS.get(node.name);
    case 'FunctionCall':
      if (givesPointerAmongOthers(program, node)) return 'gives a pointer that may be to the same place';
      return INSTRUCTIONS.get(builtinCalledBy(program, node) ?? '') ?? accessOf(program, node, places);
    case 'MemberAccess':
      if (node.memberName === 'gas' && typeOf(program, node.expression)?.kind === 'global')
        return INSTRUCTIONS.get('gas');
      return accessOf(program, node, places);
    case 'Identifier':
    case 'IndexAccess':
      return accessOf(program, node, places);
    default:
      return undefined;
  }
}

/** Such a result has no type of its own to go by, and may be copied whole. */
function givesPointerAmongOthers(program: Program, call: FunctionCall): boolean {
  const [type, callee] = [typeOf(program, call), calleeOf(program, call)];
  if (type) return type.kind === 'tuple' && type.components.some((part) => locationOf(part) === 'storage');
  const results =
    callee.kind === 'internal' ? callee.functions.flatMap((next) => next.declaration.returnParameters) : [];
  return results.some(({ storageLocation }) => storageLocation === 'storage');
}

function accessOf(program: Program, node: Expression, places: readonly Place[]): string | undefined {
  const [variable, owner, type] = [variableOf(program, node), ownerOf(node), typeOf(program, node)];
  const ownerType = owner && typeOf(program, owner);
  if (owner ? !ownerType : variable && isLocal(variable) && !type)
    return 'is of an unknown type, so it may be the same place';
  const isStored =
    variable && isStateVariable(variable)
      ? variable.mutability === 'mutable'
      : locationOf(type) === 'storage' || (locationOf(ownerType) === 'storage' && isPart(program, node));
  const { parent } = node;
  // Of `pool.total` or `list.length`, the owner is not itself read. Of `hash[0]` it is.
  const isOwner =
    parent && ownerOf(parent) === node && locationOf(type) && (isPart(program, parent) || isLength(parent));
  if (!isStored || isOwner) return undefined;
  const overlaps = (other: Place): boolean =>
    places.some((place) => mayHold(program, place, other) || mayHold(program, other, place));
  return placesOf(program, node).some(overlaps) ? 'may be the same place' : undefined;
}

function isPart(program: Program, node: Node): boolean {
  return node.type === 'IndexAccess' || (node.type === 'MemberAccess' && variableOf(program, node) !== undefined);
}

function isLength(node: Node): boolean {
  const isCalled = node.parent?.type === 'FunctionCall' && node.parent.expression === node;
  return node.type === 'MemberAccess' && node.memberName === 'length' && !isCalled;
}
