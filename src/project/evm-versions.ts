import { isAtLeast } from './versions.js';

/** Newest first, each with the first solc that knows it. */
export const EVM_VERSIONS = [
  ['osaka', '0.8.29'],
  ['prague', '0.8.27'],
  ['cancun', '0.8.24'],
  ['shanghai', '0.8.20'],
  ['paris', '0.8.18'],
  ['london', '0.8.7'],
  ['berlin', '0.8.5'],
  ['istanbul', '0.5.14'],
  ['petersburg', '0.5.5'],
  ['constantinople', '0.4.21'],
  ['byzantium', '0.4.21'],
  ['spuriousDragon', '0.4.21'],
  ['tangerineWhistle', '0.4.21'],
  ['homestead', '0.4.21'],
] as const;

/** `wanted` as solc spells it or, as Foundry has it, the newest before it that this compiler knows. */
export function evmVersionFor(solc: string, wanted: string | undefined): string | undefined {
  const index = EVM_VERSIONS.findIndex(([name]) => name.toLowerCase() === wanted?.toLowerCase());
  if (index < 0) return wanted;
  return EVM_VERSIONS.slice(index).find(([, floor]) => isAtLeast(solc, floor))?.[0];
}
