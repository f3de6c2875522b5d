// What single steps cost, in gas. The figures that depend on the compiler are measured by the samples in bench/gas.
import type { Expression } from '../../syntax/nodes.js';
import { chainOf, isEntry, ownerOf } from '../effects/storage-accesses.js';
import type { Program } from '../program/program.js';
import type { Compiler } from '../semantics/compilers.js';
import { typeOf } from '../semantics/expression-types.js';
import { locationOf } from '../semantics/types.js';
import { lookupsFor } from './reloads.js';

/** An `SLOAD` of a slot that the transaction has touched, and an `SSTORE` to one that it has written. */
export const WARM_READ = 100;
export const COLD_READ = 2100;
const LOOKUP = 60;

const OVERHEADS = {
  /** To declare a local, take a value from it and pop it. */
  local: { plain: 13, optimized: 8, viaIR: 3 },
  /** The same for an entry or an element, whose lookup the legacy optimizer then merges with other code. */
  localOfEntry: { plain: 13, optimized: 18, viaIR: 3 },
  /** To assign through a local: `x = y` as `T n = y; x = n`. */
  assignment: { plain: 13, optimized: 16, viaIR: 3 },
  /** To update a local and store it afterwards. */
  writeBack: { plain: 10, optimized: -4, viaIR: 16 },
  /** To carry a local through a loop other than a `for` or a `while` up to a bound, where via IR shuffles the stack. */
  carry: { plain: 0, optimized: 0, viaIR: 130 },
  /** To make a loop's first test once more, in an `if` around it. */
  guard: { plain: 32, optimized: 20, viaIR: 90 },
};

export type Overhead = keyof typeof OVERHEADS;

export function overheadOf(kind: Overhead, { optimizer, viaIR }: Compiler): number {
  return OVERHEADS[kind][!optimizer ? 'plain' : viaIR ? 'viaIR' : 'optimized'];
}

/** What it costs to keep a value that has been read in a local. */
export function priceOfLocal(program: Program, value: Expression, compiler: Compiler): number {
  return overheadOf(lookupsFor(program, value) > 0 && !isEntry(program, value) ? 'localOfEntry' : 'local', compiler);
}

/** What it costs to find the slot of a value, by hashes and bounds checks. */
export function priceOfAddress(program: Program, value: Expression): number {
  return LOOKUP * lookupsFor(program, value);
}

/** What a warm read of a value, of a length, or the lookup of a struct costs beyond the read of a local. */
export function priceOfRead(program: Program, value: Expression): number {
  if (isEntry(program, value)) return priceOfAddress(program, value);
  const location = locationOf(typeOf(program, ownerOf(value) ?? value)) ?? 'storage';
  // In memory and in calldata each step on the way is a load.
  return priceOfAddress(program, value) + (location === 'storage' ? WARM_READ : 3 * (chainOf(value).length - 1));
}
