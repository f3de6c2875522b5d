// Whether the values of fields and state variables depend on the order in which those are declared.
import type { Expression, VariableDeclaration } from '../../syntax/nodes.js';
import { contractOf, unwrap } from '../../syntax/walk.js';
import { calleeOf, convertedValue } from '../semantics/calls.js';
import { isHarmless } from '../effects/effects.js';
import { typeOf } from '../semantics/expression-types.js';
import { cannotRevert } from './immutables.js';
import { derivedContractsOf } from '../semantics/inheritance.js';
import type { Program } from '../program/program.js';
import { canSwap, changesNothing } from '../effects/reordering.js';
import { trace } from '../effects/trace.js';
import { locationOf } from '../semantics/types.js';

/** Whether two values, each copied as it is evaluated, can change places. */
export function commute(program: Program, first: Expression, second: Expression): boolean {
  const both = [first, second];
  if (both.some((value) => cannotRevert(program, value))) return true;
  if (both.every((value) => canOnlyOverflow(program, value))) return true;
  // A write to any part of a struct or array would show in its copy.
  const isCopy = both.some((value) => locationOf(typeOf(program, value)) === 'storage');
  return canSwap(program, first, second) && (!isCopy || both.every((value) => changesNothing(program, value)));
}

/** Such expressions change nothing, and all fail with the same panic. */
function canOnlyOverflow(program: Program, expression: Expression): boolean {
  const node = unwrap(expression);
  if (cannotRevert(program, node) || isHarmless(program, node)) return true;
  const kind = typeOf(program, node)?.kind;
  const converted = convertedValue(program, node);
  if (converted) return kind !== 'enum' && canOnlyOverflow(program, converted);
  if (node.type === 'FunctionCall' && calleeOf(program, node).kind === 'struct') {
    return node.arguments.every((argument) => canOnlyOverflow(program, argument));
  }
  const isArithmetic = node.type === 'BinaryOperation' && kind === 'integer' && ['+', '-', '*'].includes(node.operator);
  return isArithmetic && canOnlyOverflow(program, node.left) && canOnlyOverflow(program, node.right);
}

/** Whether two state variables of a contract end up with the same values whichever is declared first. */
export function initializersCommute(program: Program, a: VariableDeclaration, b: VariableDeclaration): boolean {
  if (!a.initialValue || !b.initialValue) return true;
  const contract = contractOf(a);
  const contexts = contract ? derivedContractsOf(program, contract) : [];
  const mayTouch = (value: Expression, variable: VariableDeclaration): boolean =>
    [...trace(program, [value], { contexts, followNames: true })].some((effect) =>
      effect.kind === 'uses'
        ? effect.variable === variable
        : ['unresolved', 'overridable', 'calls-pointer'].includes(effect.kind),
    );
  return (
    !mayTouch(a.initialValue, b) && !mayTouch(b.initialValue, a) && commute(program, a.initialValue, b.initialValue)
  );
}
