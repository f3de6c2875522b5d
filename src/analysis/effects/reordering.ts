// Whether expressions can be evaluated in another order, or another number of times.
import type { Callable, Expression, Node } from '../../syntax/nodes.js';
import { findAll, isStateVariable } from '../../syntax/walk.js';
import { builtinCalledBy } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { isHarmless, mayChange } from './effects.js';
import { typeOf } from '../semantics/expression-types.js';
import type { Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { trace } from './trace.js';
import { locationOf } from '../semantics/types.js';

/** Whether evaluating an expression leaves no trace, though it may revert. */
export function changesNothing(program: Program, expression: Expression): boolean {
  for (const effect of trace(program, [expression])) {
    if (effect.kind === 'uses') continue;
    if (effect.kind === 'calls-out' && !effect.canWrite && !sendsEther(program, effect.node)) continue;
    if (effect.kind === 'calls' && isReadOnly(program, effect.callable)) continue;
    // An override is bound by `view` too, but not from writing the memory that it is given.
    const isBound = effect.kind === 'overridable' && isReadOnly(program, effect.callable);
    if (!isBound || effect.callable.parameters.some(({ storageLocation }) => storageLocation === 'memory'))
      return false;
  }
  return true;
}

/** `transfer` and `send` cannot write storage, but they move ether. */
function sendsEther(program: Program, call: Node): boolean {
  return (
    call.type === 'FunctionCall' && ['address.transfer', 'address.send'].includes(builtinCalledBy(program, call) ?? '')
  );
}

function isReadOnly(program: Program, callable: Callable): boolean {
  if (callable.type === 'ModifierDefinition') return true;
  return ['view', 'pure'].includes(callable.stateMutability) && versionsOf(program, callable.file).allFrom('0.5.0');
}

/** Whether two expressions give the same values, effects and revert data whichever is evaluated first. */
export function canSwap(program: Program, first: Expression, second: Expression): boolean {
  const isUntouched = (quiet: Expression, other: Expression): boolean =>
    isHarmless(program, quiet) && (changesNothing(program, other) || !mayChange(program, [other], quiet));
  return isUntouched(first, second) || isUntouched(second, first);
}

/** Whether an expression without calls reads storage or an account. */
export function readsState(program: Program, expression: Expression): boolean {
  return findAll(expression, 'Identifier', 'MemberAccess').some((node) => {
    const variable = variableOf(program, node);
    if (!variable) return node.type === 'MemberAccess' && ['balance', 'code', 'codehash'].includes(node.memberName);
    if (isStateVariable(variable)) return variable.mutability === 'mutable' || variable.mutability === 'transient';
    return locationOf(typeOf(program, node)) === 'storage';
  });
}
