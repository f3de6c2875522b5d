import { effects, quote, refusal, semantics, tree } from '../src/toolkit.js';
import type { Expression, Program, Refusal } from '../src/toolkit.js';

/**
 * Whether assembly could tell that an operation has lost its check. `uint8(word)` leaves bits set beyond its type:
 * checked arithmetic cleans them, and `unchecked` passes them on.
 */
export function mayLeaveUnusedBits(program: Program, operation: Expression): Refusal | undefined {
  if (semantics.fillsWord(semantics.typeOf(program, operation))) return undefined;
  const target =
    operation.type === 'Assignment' ? operation.left : operation.type === 'UnaryOperation' && operation.subExpression;
  const variable = target ? semantics.variableOf(program, tree.unwrap(target)) : undefined;
  const uses = variable && tree.isLocal(variable) ? semantics.referencesTo(program, variable) : [];
  const isSeen = [operation, ...uses].some(
    (use) => use.type === 'AssemblyIdentifier' || effects.mayShowUnusedBits(program, use),
  );
  const message = `assembly may see the unused bits of ${quote(target || operation)}, which checked arithmetic cleans`;
  return isSeen ? refusal('observed', message) : undefined;
}
