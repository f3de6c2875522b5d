import type { VariableDeclaration } from '../../syntax/nodes.js';
import { contractOf } from '../../syntax/walk.js';
import { heirsOf } from '../semantics/inheritance.js';
import { layoutOf } from './packing.js';
import type { Program } from '../program/program.js';

/** Whether a state variable is known to share its slot with no other, in its contract and in each heir that ships. */
export function hasSlotToItself(program: Program, variable: VariableDeclaration): boolean {
  const contract = contractOf(variable);
  const heirs = contract ? heirsOf(program, contract) : [];
  return heirs
    .filter((heir) => heir === contract || program.sourceOf(heir.file).role !== 'support')
    .every((heir) => {
      const placements = layoutOf(program, heir)?.placements ?? [];
      const own = placements.find((placement) => placement.variable === variable);
      return own !== undefined && placements.every((other) => other === own || other.slot !== own.slot);
    });
}
