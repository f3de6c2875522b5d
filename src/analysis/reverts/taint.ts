// What is known about a value, and about a frame, on the paths that follow one failed call.
import type { Node, VariableDeclaration } from '../../syntax/nodes.js';

export type Taint =
  /** It is the same whichever error the call failed with. */
  | { readonly kind: 'clean' }
  | { readonly kind: 'constant'; readonly value: bigint }
  /**
   * - `whole`: the revert data, or something that holds all of it.
   * - `content`: in assembly, the address of its first byte.
   * - `size`: its length.
   * - `extent`: a length or an address that leaves room for it, such as `add(pointer, size)`.
   * - `derived`: anything else that was worked out from it.
   */
  | { readonly kind: 'whole' | 'content' | 'size' | 'extent' | 'derived' }
  | { readonly kind: 'tuple'; readonly parts: readonly Taint[] };

export const CLEAN: Taint = { kind: 'clean' };
export const WHOLE: Taint = { kind: 'whole' };
export const CONTENT: Taint = { kind: 'content' };
export const SIZE: Taint = { kind: 'size' };
export const EXTENT: Taint = { kind: 'extent' };
export const DERIVED: Taint = { kind: 'derived' };

export function constant(value: bigint | boolean): Taint {
  return { kind: 'constant', value: BigInt(value) };
}

export function tuple(parts: readonly Taint[]): Taint {
  return parts.length === 1 && parts[0] ? parts[0] : { kind: 'tuple', parts };
}

export function partOf(taint: Taint, index: number): Taint {
  return taint.kind === 'tuple' ? (taint.parts[index] ?? CLEAN) : taint;
}

export function valueOf(taint: Taint): bigint | undefined {
  return taint.kind === 'constant' ? taint.value : undefined;
}

/** Whether a value is clean, or else of one of these kinds. */
export function isAtMost(taint: Taint, ...kinds: Taint['kind'][]): boolean {
  if (taint.kind === 'tuple') return taint.parts.every((part) => isAtMost(part, ...kinds));
  return taint.kind === 'clean' || taint.kind === 'constant' || kinds.includes(taint.kind);
}

export function isClean(taint: Taint): boolean {
  return isAtMost(taint);
}

export function keyOf(taint: Taint): string {
  return taint.kind === 'tuple' ? `(${taint.parts.map(keyOf).join()})` : String(valueOf(taint) ?? taint.kind);
}

/** What a value is if it may be either. */
export function either(a: Taint, b: Taint): Taint {
  if (keyOf(a) === keyOf(b)) return a;
  const [some] = [a, b].filter((taint) => taint.kind === 'tuple');
  if (some) return tuple(some.parts.map((_, index) => either(partOf(a, index), partOf(b, index))));
  if (isClean(a)) return isClean(b) ? CLEAN : b;
  return isClean(b) ? a : DERIVED;
}

/** A string's encoding and a custom error both have at least a selector. */
const SHORTEST_ERROR = 4n;

/** The outcome of `left operator right`. A comparison of the size is clean if it cannot tell one error from another. */
export function compared(left: Taint, operator: string, right: Taint): Taint {
  if (right.kind === 'size' && left.kind !== 'size')
    return compared(
      right,
      operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<')),
      left,
    );
  const [a, b] = [valueOf(left), valueOf(right)];
  if (a !== undefined && b !== undefined) {
    const outcomes = { '==': a === b, '!=': a !== b, '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b };
    return constant(outcomes[operator as keyof typeof outcomes]);
  }
  if (isClean(left) && isClean(right)) return CLEAN;
  const bound = operator === '<' || operator === '>=' ? SHORTEST_ERROR : SHORTEST_ERROR - 1n;
  return left.kind === 'size' && b !== undefined && b <= bound ? CLEAN : DERIVED;
}

/** Memory that may hold revert data. `at` and `size` are given where they are constants. */
export interface Region {
  readonly at?: bigint | undefined;
  readonly size?: bigint | undefined;
}

/** A variable of Solidity, or the name of one of assembly. */
export type Variable = VariableDeclaration | string;

/** What a failed call leaves outside any variable. All code that runs in the same message call can see it. */
export interface Residue {
  /** Whether `returndatasize` and `returndatacopy` may still see the failure. */
  readonly hasReturnData: boolean;
  /** By the instruction that wrote each. */
  readonly regions: ReadonlyMap<Node, Region>;
}

export const NO_RESIDUE: Residue = { hasReturnData: false, regions: new Map() };
export const RETURN_DATA: Residue = { ...NO_RESIDUE, hasReturnData: true };

/** What is left if it may be any of these. */
export function joined(...residues: Residue[]): Residue {
  return {
    hasReturnData: residues.some(({ hasReturnData }) => hasReturnData),
    regions: new Map(residues.flatMap(({ regions }) => [...regions])),
  };
}

export function keyOfResidue({ hasReturnData, regions }: Residue): string {
  return [hasReturnData, ...[...regions.keys()].map(({ file, start }) => `${file.path}@${start}`).sort()].join();
}

export interface State extends Residue {
  /** False on the way to the call, where nothing else is tracked. */
  readonly hasFailed: boolean;
  /** A variable that is absent is clean. */
  readonly variables: ReadonlyMap<Variable, Taint>;
}

export const BEFORE_FAILURE: State = { ...NO_RESIDUE, hasFailed: false, variables: new Map() };

/** The state where paths meet. Undefined stands for a path that is never taken. */
export function merged(...states: (State | undefined)[]): State | undefined {
  const failed = states.filter((state): state is State => state?.hasFailed === true);
  if (failed.length < 2) return failed[0] ?? states.find(Boolean);
  const names = new Set(failed.flatMap(({ variables }) => [...variables.keys()]));
  const taintOf = (name: Variable): Taint => failed.map(({ variables }) => variables.get(name) ?? CLEAN).reduce(either);
  return {
    hasFailed: true,
    variables: new Map([...names].map((name) => [name, taintOf(name)] as const).filter(([, it]) => it !== CLEAN)),
    ...joined(...failed),
  };
}

export function isSameState(a: State | undefined, b: State | undefined): boolean {
  if (!a || !b) return a === b;
  const sizes = ({ hasFailed, hasReturnData, variables, regions }: State): string =>
    [hasFailed, hasReturnData, variables.size, regions.size].join();
  return (
    sizes(a) === sizes(b) && [...a.variables].every(([name, it]) => keyOf(it) === keyOf(b.variables.get(name) ?? CLEAN))
  );
}
