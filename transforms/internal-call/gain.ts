// Where a direct call makes some call dearer.
import { cost, effects, isRefusal, quote, semantics, tree } from '../../src/toolkit.js';
import type { ContractDefinition, FunctionCall, FunctionDefinition, Program } from '../../src/toolkit.js';
import { isOnlyAllocation, largeAllocationIn } from './memory.js';

export function lackOfGainAt(
  program: Program,
  call: FunctionCall,
  contract: ContractDefinition,
  target: FunctionDefinition,
): string | undefined {
  const reach = effects.reachOf(program, contract, target);
  if (isRefusal(reach)) return reach.message;
  const { callables } = reach;
  const large = largeAllocationIn(program, callables, target, contract);
  if (large && !isOnlyAllocation(program, call, contract))
    return `the memory for ${quote(large)} (${large.file.cite(large)}) may be large, and would pile up with the caller’s`;

  const isPlain =
    target.parameters.every((parameter) => semantics.isValueType(semantics.typeOfVariable(program, parameter))) &&
    !callables.some((callable) => tree.subtree(callable).some(tree.isLoop));
  if (isPlain || semantics.internalReferencesTo(program, target).length > 0) return undefined;
  return cost.lackOfGain(program, target.file, ({ optimizer, viaIR }) =>
    optimizer && viaIR
      ? {
          costs: `via IR a second caller stops \`${target.name}\` from being inlined, and calls from outside get dearer`,
        }
      : 'saves',
  );
}
