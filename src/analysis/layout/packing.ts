// How much storage a type takes, and which variables share a slot.
import type { ContractDefinition, VariableDeclaration } from '../../syntax/nodes.js';
import { ofType } from '../../syntax/walk.js';
import { typeOfName, typeOfVariable } from '../semantics/declared-types.js';
import { lineageOf, shippedDerivedContractsOf } from '../semantics/inheritance.js';
import { memoized, type Program } from '../program/program.js';
import type { Type } from '../semantics/types.js';
import { identifiersByFunction } from '../semantics/identifiers.js';

export const SLOT_BYTES = 32;

/** The bytes that a type takes in storage. A struct, an array or a mapping always takes whole slots. */
export function storageBytesOf(program: Program, type: Type | undefined): number | undefined {
  switch (type?.kind) {
    case 'bool':
      return 1;
    case 'enum':
      return type.definition.members.length > 256 ? 2 : 1;
    case 'integer':
      return type.bits / 8;
    case 'fixedBytes':
      return type.size;
    case 'address':
    case 'contract':
      return 20;
    case 'function':
      return type.isExternal ? 24 : 8;
    case 'valueType':
      return storageBytesOf(program, typeOfName(program, type.definition.definition, 'storage'));
    case 'bytes':
    case 'string':
    case 'mapping':
      return SLOT_BYTES;
    case 'array': {
      if (type.length === undefined) return SLOT_BYTES;
      const element = storageBytesOf(program, type.element);
      if (element === undefined) return undefined;
      if (element >= SLOT_BYTES) return Number(type.length) * element;
      return Math.ceil(Number(type.length) / Math.floor(SLOT_BYTES / element)) * SLOT_BYTES;
    }
    case 'struct': {
      const layout = layOut(program, type.definition.members);
      return layout && layout.slots * SLOT_BYTES;
    }
    default:
      return undefined;
  }
}

/** Unknown for a struct that holds itself, which does not compile. */
const bytesOfVariable: (program: Program, variable: VariableDeclaration) => number | undefined = memoized(
  (program, variable: VariableDeclaration) => storageBytesOf(program, typeOfVariable(program, variable)),
  () => undefined,
);

export interface Placement {
  readonly variable: VariableDeclaration;
  readonly slot: number;
  /** In bytes, from the low end of the slot. */
  readonly offset: number;
  readonly bytes: number;
}

export interface Layout {
  readonly placements: readonly Placement[];
  readonly slots: number;
}

/** Where the compiler puts state variables or fields that are declared in this order. Undefined if a size is unknown. */
export function layOut(program: Program, variables: readonly VariableDeclaration[]): Layout | undefined {
  const placements: Placement[] = [];
  let end = 0;
  for (const variable of variables) {
    const bytes = bytesOfVariable(program, variable);
    if (bytes === undefined) return undefined;
    const start = startAfter(end, bytes);
    placements.push({ variable, slot: Math.floor(start / SLOT_BYTES), offset: start % SLOT_BYTES, bytes });
    end = start + bytes;
  }
  return { placements, slots: Math.ceil(end / SLOT_BYTES) };
}

/** The byte at which an item starts when those before it reach to `end`. */
function startAfter(end: number, bytes: number): number {
  const used = end % SLOT_BYTES;
  return used > 0 && used + bytes > SLOT_BYTES ? end - used + SLOT_BYTES : end;
}

/** The variables that a contract itself keeps in storage: not constants, immutables or transient ones. */
export function storedVariablesOf(contract: ContractDefinition): VariableDeclaration[] {
  return ofType(contract.members, 'VariableDeclaration').filter(({ mutability }) => mutability === 'mutable');
}

/** The storage of a contract with its bases, counted from its first slot. Undefined if part of it is out of sight. */
export const layoutOf = memoized((program, contract: ContractDefinition): Layout | undefined => {
  const { contracts, unresolved } = lineageOf(program, contract);
  return unresolved ? undefined : layOut(program, contracts.toReversed().flatMap(storedVariablesOf));
});

export type Pair = readonly [VariableDeclaration, VariableDeclaration];

/** The pairs that share a slot in one layout, and lie in different slots of the other. */
export function pairsParted(together: Layout, apart: Layout): Pair[] {
  const slots = new Map(apart.placements.map(({ variable, slot }) => [variable, slot]));
  return together.placements.flatMap(({ variable, slot }, index) =>
    together.placements
      .slice(index + 1, index + SLOT_BYTES)
      .filter((other) => other.slot === slot && slots.has(variable) && slots.has(other.variable))
      .filter((other) => slots.get(other.variable) !== slots.get(variable))
      .map((other): Pair => [variable, other.variable]),
  );
}

/** Whether one call may touch both state variables, which is when sharing a slot pays. */
export function areUsedTogether(program: Program, deployed: ContractDefinition, pair: Pair): boolean {
  return identifiersByFunction(program, deployed).some((words) => pair.every(({ name }) => words.has(name)));
}

/** The storage of each contract that ships with `contract` in it, as it is and with `own` as that one's variables. */
function layoutsWith(
  program: Program,
  contract: ContractDefinition,
  own: readonly VariableDeclaration[],
): { readonly derived: ContractDefinition; readonly before: Layout; readonly after: Layout }[] {
  return shippedDerivedContractsOf(program, contract).flatMap((derived) => {
    const parts = lineageOf(program, derived).contracts.toReversed();
    const variables = parts.flatMap((part) => (part === contract ? own : storedVariablesOf(part)));
    const [before, after] = [layoutOf(program, derived), layOut(program, variables)];
    return before && after ? { derived, before, after } : [];
  });
}

/** What it would cost if a contract stored `own`, in that order, in place of its present variables. */
export function costOfLayout(
  program: Program,
  contract: ContractDefinition,
  own: readonly VariableDeclaration[],
): string | undefined {
  for (const { derived, before, after } of layoutsWith(program, contract, own)) {
    if (after.slots > before.slots) return `${derived.name} would take more slots`;
    const [a, b] = pairsParted(before, after).find((pair) => areUsedTogether(program, derived, pair)) ?? [];
    if (a && b) return `\`${a.name}\` and \`${b.name}\`, which are used together, would no longer share a slot`;
  }
  return undefined;
}
