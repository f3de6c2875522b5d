// Where a direct call makes some call dearer.
import { effects, internalReferencesTo, isLoop, isRefusal, isValueType, lackOfGain } from '../../src/toolkit.js';
import { quote, subtree, typeOfVariable } from '../../src/toolkit.js';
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
    target.parameters.every((parameter) => isValueType(typeOfVariable(program, parameter))) &&
    !callables.some((callable) => subtree(callable).some(isLoop));
  if (isPlain || internalReferencesTo(program, target).length > 0) return undefined;
  return lackOfGain(program, target.file, ({ optimizer, viaIR }) =>
    optimizer && viaIR
      ? {
          costs: `via IR a second caller stops \`${target.name}\` from being inlined, and calls from outside get dearer`,
        }
      : 'saves',
  );
}
