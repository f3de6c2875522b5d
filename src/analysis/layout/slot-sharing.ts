import type { VariableDeclaration } from '../../syntax/nodes.js';
import { contractOf } from '../../syntax/walk.js';
import { derivedContractsOf } from '../semantics/inheritance.js';
import { layoutOf } from './packing.js';
import type { Program } from '../program/program.js';

/**
 * Whether a state variable is known to share its slot with no other, in its contract and in each derived contract that
 * ships.
 */
export function hasSlotToItself(program: Program, variable: VariableDeclaration): boolean {
  const contract = contractOf(variable);
  const derivedContracts = contract ? derivedContractsOf(program, contract) : [];
  return derivedContracts
    .filter((derived) => derived === contract || program.sourceOf(derived.file).role !== 'support')
    .every((derived) => {
      const placements = layoutOf(program, derived)?.placements ?? [];
      const own = placements.find((placement) => placement.variable === variable);
      return own !== undefined && placements.every((other) => other === own || other.slot !== own.slot);
    });
}
