// Gas that depends on how much data a value holds.
import type { VariableDeclaration } from '../../syntax/nodes.js';
import type { Program } from '../program/program.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import type { Type } from '../semantics/types.js';

/**
 * A linear function of the sizes of a value. For `Order[] orders`, the term `[]` is the gas for each order, and
 * `[].note[]` that for each byte of all their notes. `FIXED` is the constant term.
 */
export type SizedGas = ReadonlyMap<string, number>;

export const FIXED = '';
export const ITEM = '[]';

export function fixedGas(gas: number): SizedGas {
  return new Map([[FIXED, gas]]);
}

function combined(terms: readonly (readonly [string, number])[], combine: (a: number, b: number) => number): SizedGas {
  const all = new Map<string, number>();
  for (const [size, gas] of terms) all.set(size, combine(all.get(size) ?? 0, gas));
  return all;
}

export function sumOf(...parts: readonly SizedGas[]): SizedGas {
  const terms = parts.flatMap((part) => [...part]);
  return combined(terms, (a, b) => a + b);
}

/** A cost that none of the alternatives exceeds. */
export function highestOf(alternatives: readonly SizedGas[]): SizedGas {
  const terms = alternatives.flatMap((alternative) => [...alternative]);
  return combined(terms, Math.max);
}

/** A value, or a field or an element of it at any depth. */
export interface Part {
  readonly type: Type | undefined;
  /** Undefined for the value itself. */
  readonly holder?: Part;
  readonly field?: VariableDeclaration;
  /** The way to it from the value, such as `[].note`. */
  readonly path: string;
}

/** The gas of doing something to all of a value, given the price of each part without the parts inside it. */
export function gasOver(
  program: Program,
  type: Type | undefined,
  priceOf: (part: Part) => number,
  perByte: number,
): SizedGas {
  const isInside = (part: Part | undefined, definition: unknown): boolean =>
    !!part &&
    ((part.type?.kind === 'struct' && part.type.definition === definition) || isInside(part.holder, definition));
  // The part occurs `count` times for each unit of `size`.
  const gasOf = (part: Part, size: string, count: number): SizedGas => {
    const { type, holder, path } = part;
    const own = new Map([[size, count * priceOf(part)]]);
    if (type?.kind === 'bytes' || type?.kind === 'string') return sumOf(own, new Map([[path + ITEM, perByte]]));
    if (type?.kind === 'array') {
      const item = { type: type.element, holder: part, path: path + ITEM };
      return sumOf(own, type.length ? gasOf(item, size, count * Number(type.length)) : gasOf(item, item.path, 1));
    }
    // A struct may hold a list of its own kind.
    const fields = type?.kind === 'struct' && !isInside(holder, type.definition) ? type.definition.members : [];
    const partFor = (field: VariableDeclaration): Part => ({
      type: typeOfVariable(program, field),
      holder: part,
      field,
      path: `${path}.${field.name}`,
    });
    return sumOf(own, ...fields.map((field) => gasOf(partFor(field), size, count)));
  };
  return gasOf({ type, path: '' }, FIXED, 1);
}
