// Finds an order of variables that takes fewer slots, and moves as few of them as it can.
import type { VariableDeclaration } from '../../syntax/nodes.js';
import { layOut, pairsParted, SLOT_BYTES, type Pair, type Placement } from './packing.js';
import type { Program } from '../program/program.js';

export interface Packing {
  /** What comes before the variables and cannot move: the storage of the bases. */
  readonly fixed?: readonly VariableDeclaration[];
  /** Whether two variables are worth bringing into one slot. */
  readonly gains: (pair: Pair) => boolean;
  /** Whether two variables that share a slot must go on doing so. */
  readonly needs: (pair: Pair) => boolean;
}

/** A tighter order for the variables, if there is one. */
export function tighterOrder(
  program: Program,
  variables: readonly VariableDeclaration[],
  { fixed = [], gains, needs }: Packing,
): VariableDeclaration[] | undefined {
  const present = layOut(program, [...fixed, ...variables]);
  const bytes = present?.placements.reduce((sum, item) => sum + item.bytes, 0) ?? 0;
  if (!present || present.slots <= Math.ceil(bytes / SLOT_BYTES)) return undefined;
  const bySlot = new Map<number, Placement[]>();
  for (const item of present.placements) bySlot.set(item.slot, [...(bySlot.get(item.slot) ?? []), item]);
  const isOwn = ({ variable }: Placement): boolean => variables.includes(variable);
  const lastFixed = present.placements[fixed.length - 1]?.slot ?? 0;
  const slots = [...bySlot].flatMap(([slot, items]) => (slot >= lastFixed ? [items] : []));
  // Merging whole slots keeps neighbours together. Taking them apart first can be tighter.
  const singles = slots.flatMap((items) => [
    items.filter((item) => !isOwn(item)),
    ...items.filter(isOwn).map((i) => [i]),
  ]);

  let best: VariableDeclaration[] | undefined;
  let fewest = present.slots;
  for (const groups of [slots, singles.filter((items) => items.length > 0)]) {
    const order = merged(groups, gains, isOwn).flatMap((item) => (isOwn(item) ? item.variable : []));
    const layout = layOut(program, [...fixed, ...order]);
    if (!layout || layout.slots >= fewest || pairsParted(present, layout).some(needs)) continue;
    [best, fewest] = [order, layout.slots];
  }
  return best;
}

/** First fit, largest first. Each slot then stands where its earliest variable did. */
function merged(
  groups: readonly Placement[][],
  gains: Packing['gains'],
  isOwn: (item: Placement) => boolean,
): Placement[] {
  const bytesOf = (items: readonly Placement[]): number => items.reduce((sum, item) => sum + item.bytes, 0);
  const rankOf = (items: readonly Placement[]): number => (items.every(isOwn) ? bytesOf(items) : Number.MAX_VALUE);
  const byPlace = (a?: Placement, b?: Placement): number => (a && b ? a.slot - b.slot || a.offset - b.offset : 0);
  const bins: Placement[][] = [];
  for (const group of groups.toSorted((a, b) => rankOf(b) - rankOf(a))) {
    const fitting = bins.filter(
      (bin) =>
        bytesOf(bin) + bytesOf(group) <= SLOT_BYTES &&
        bin.some((a) => group.some((b) => gains([a.variable, b.variable]))),
    );
    const bin = fitting.find((items) => items.some(({ slot }) => slot === group[0]?.slot)) ?? fitting[0];
    if (bin) bin.push(...group);
    else bins.push([...group]);
  }
  return bins
    .map((bin) => bin.sort(byPlace))
    .sort((a, b) => byPlace(a[0], b[0]))
    .flat();
}

/** The pairs that a new order puts the other way round. */
export function swappedPairs<T>(before: readonly T[], after: readonly T[]): (readonly [T, T])[] {
  const places = new Map(after.map((item, index) => [item, index]));
  return before.flatMap((first, index) =>
    before
      .slice(index + 1)
      .filter((second) => (places.get(second) ?? Infinity) < (places.get(first) ?? -1))
      .map((second) => [first, second] as const),
  );
}
