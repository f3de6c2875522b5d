// A copy costs gas once, and a reference to the original costs it at each use. This weighs the one against the other,
// for every path and every size of the data.
import type { Expression, Loop, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { ancestors, callableOf } from '../../syntax/walk.js';
import { holderOf, rootOf } from '../effects/data-uses.js';
import { verticesOf } from '../flow/graph.js';
import { graphOf } from '../flow/graphs.js';
import { leadsToRevert } from '../flow/paths.js';
import type { Program } from '../program/program.js';
import { integerValue } from '../semantics/constants.js';
import { typeOf } from '../semantics/expression-types.js';
import { variableOf } from '../semantics/references.js';
import type { Type } from '../semantics/types.js';
import { leastGain, leastGainOfOnePass } from './path-gas.js';
import { FIXED, highestOf, ITEM, sumOf, type SizedGas } from './sized-gas.js';
import { loopsRepeating, tripCountOf, variesWith } from './trip-counts.js';

/** What the uses of a local or a parameter cost once it refers to the original. */
export interface Usage {
  readonly variable: VariableDeclaration;
  readonly uses: readonly Use[];
}

export interface Use {
  /** The part that is used, such as `orders[i].note`. */
  readonly node: Expression;
  /** Beyond the same use of a copy, by the sizes of that part. */
  readonly cost: SizedGas;
  /** The variable that the part is bound to. Several if overrides may receive it. */
  readonly bindings?: readonly Usage[];
}

/** The gain of dropping a copy. */
export interface Gain {
  /** On the worst successful path with the worst sizes. It is -Infinity if more items or iterations lose ever more. */
  readonly least: number;
  /** Whether it grows with some size on every path. */
  readonly grows: boolean;
}

/** `saved` is the price of the copy. `hasItem` says that the value is a list which may be taken not to be empty. */
export function gainOfDropping(program: Program, saved: SizedGas, usage: Usage, hasItem = false): Gain {
  const spent = worstCost(program, usage, Infinity);
  const slopeOf = (size: string): number => (saved.get(size) ?? 0) - (spent.get(size) ?? 0);
  const slopes = [...saved.keys(), ...spent.keys()].filter((size) => size !== FIXED).map(slopeOf);
  if (slopes.some((slope) => slope < 0)) return { least: -Infinity, grows: false };

  // No size loses, so the worst are the smallest. But a path that reads `list[2]` only succeeds with three items.
  const indexed = indexedLists(program, usage);
  const slope = Math.min(...[...indexed.keys()].map(slopeOf));
  const gainUpTo = (length: number): number =>
    (saved.get(FIXED) ?? 0) -
    (worstCost(program, usage, length).get(FIXED) ?? 0) +
    Math.max(length > 0 ? length * slope : 0, hasItem ? slopeOf(ITEM) : 0);
  const lengths = new Set([0, ...[...indexed.values()].flat()]);
  return { least: Math.min(...[...lengths].map(gainUpTo)), grows: slopes.some((each) => each > 0) };
}

/** A field or an element on the way from a variable to a part of it. */
export interface Selection {
  readonly node: Expression;
  readonly holder: Type | undefined;
  readonly index: Expression | undefined;
  /** As in `Part`. */
  readonly path: string;
}

/** For `orders[i].note.length`, those of `orders[i]` and `orders[i].note`. */
export function selectionsOf(program: Program, node: Expression): Selection[] {
  const owner = holderOf(program, node);
  if (!owner) return [];
  const [before, holder] = [selectionsOf(program, owner), typeOf(program, owner)];
  const index = node.type === 'IndexAccess' ? node.index : undefined;
  const field = node.type === 'MemberAccess' && variableOf(program, node) ? `.${node.memberName}` : '';
  const path = (before.at(-1)?.path ?? '') + (index ? ITEM : field);
  return index || field ? [...before, { node, holder, index, path }] : before;
}

/** How long a dynamic list must be for a selection to succeed; 0 for any other selection. */
function lengthNeeded(program: Program, { index, holder }: Selection): number {
  return index && !fixedLengthOf(holder) ? Number(integerValue(program, index) ?? 0) + 1 : 0;
}

function fixedLengthOf(type: Type | undefined): number | undefined {
  if (type?.kind === 'fixedBytes') return type.size;
  return type?.kind === 'array' && type.length ? Number(type.length) : undefined;
}

/** The dynamic lists that are indexed, by the size that counts their items, with the lengths that this takes. */
function indexedLists(program: Program, usage: Usage, prefix = '', found = new Map<string, number[]>()): typeof found {
  for (const { node, bindings = [] } of usage.uses) {
    const selections = selectionsOf(program, node);
    for (const selection of selections) {
      const [size, length] = [prefix + selection.path, lengthNeeded(program, selection)];
      if (length > 0) found.set(size, [...(found.get(size) ?? []), length]);
    }
    for (const bound of bindings) indexedLists(program, bound, prefix + (selections.at(-1)?.path ?? ''), found);
  }
  return found;
}

/** Gas of one size that is spent where an expression is evaluated or a statement starts. */
interface Charge {
  readonly at: Node;
  readonly size: string;
  readonly gas: number;
}

/** The most that the uses cost while the variable holds one value, in which no list is longer than `longest`. */
function worstCost(program: Program, { variable, uses }: Usage, longest: number): SizedGas {
  const [owner, live] = [callableOf(variable), uses.filter(({ node }) => !leadsToRevert(program, node))];
  const body = owner?.body;
  if (!body || live.length === 0) return new Map();
  const isParameter = owner.parameters.includes(variable);
  const holdsAll = (node: Node): boolean => live.every((use) => contains(node, use.node));
  const scope = isParameter ? body : (ancestors(variable.parent ?? variable).find(holdsAll) ?? body);
  const graph = graphOf(program, body);
  // A modifier may run the body again.
  const isRepeated = isParameter && leastGain(program, [{ at: body, gas: -1 }]) === -Infinity;

  const charges = live.flatMap(({ node, cost, bindings = [] }): Charge[] => {
    if (selectionsOf(program, node).some((selection) => lengthNeeded(program, selection) > longest))
      return [{ at: node, size: FIXED, gas: -Infinity }];
    const total = sumOf(cost, highestOf(bindings.map((bound) => worstCost(program, bound, longest))));
    const terms = [...total].filter(([, gas]) => gas > 0);
    if (isRepeated && terms.length > 0) return [{ at: node, size: FIXED, gas: Infinity }];
    return evaluationsOf(program, scope, node).flatMap(({ at, loops }) =>
      terms.map(([size, gas]) => ({ at, ...repeated(program, node, loops, size, gas) })),
    );
  });
  // The arguments of a modifier are evaluated outside the body.
  const isPlaced = ({ at }: Charge): boolean => graph.regions.has(at) || verticesOf(graph, at).length > 0;
  const mostOf = (size: string): number => {
    const own = charges.filter((charge) => charge.size === size);
    if (own.some(({ gas }) => gas === Infinity)) return Infinity;
    const savings = own.filter(isPlaced).map(({ at, gas }) => ({ at, gas: -gas }));
    const outside = own.filter((charge) => !isPlaced(charge)).reduce((sum, { gas }) => sum + gas, 0);
    return outside - leastGainOfOnePass(program, scope, savings);
  };
  return new Map([...new Set(charges.map(({ size }) => size))].map((size) => [size, mostOf(size)]));
}

/** A loop's condition is evaluated as the loop starts, and once more for each iteration. */
function evaluationsOf(program: Program, scope: Node, node: Node): { at: Node; loops: Loop[] }[] {
  const loops = loopsRepeating(program, scope, node);
  const [loop, ...outer] = loops;
  if (!loop?.condition || loop.type === 'DoWhileStatement' || !contains(loop.condition, node))
    return [{ at: node, loops }];
  return [
    { at: loop, loops: outer },
    { at: loop.body, loops },
  ];
}

/** An element that is selected, with the loops in which it is another one in each iteration. */
interface Sweep extends Pick<Selection, 'holder' | 'path'> {
  readonly loops: readonly Loop[];
}

/** One term of the cost of a use, over all iterations of `loops` and by the sizes of the whole variable. */
function repeated(program: Program, node: Expression, loops: Loop[], size: string, gas: number): Omit<Charge, 'at'> {
  const sweepsTo = (part: Expression): Sweep[] =>
    selectionsOf(program, part)
      .map((it) => ({ ...it, loops: loops.filter((loop) => it.index && variesWith(program, it.index, loop)) }))
      .filter((sweep) => sweep.loops.length > 0);
  const pathOf = (part: Expression): string => selectionsOf(program, part).at(-1)?.path ?? '';
  /** How often the loops that are left over can repeat the sweeps. */
  const repeatsOf = (sweeps: readonly Sweep[]): number =>
    loops
      .filter((loop) => !sweeps.some((sweep) => sweep.loops.includes(loop)))
      .map((loop) => tripCountOf(program, loop))
      .reduce<number>((product, count) => product * (typeof count === 'number' ? Math.max(count, 1) : Infinity), 1);

  // `list[i]` is evaluated at most once for each item, whatever the loop's condition, or else the call fails.
  const own = sweepsTo(node);
  if (size !== FIXED) return { size: pathOf(node) + size, gas: gas * repeatsOf(own) };
  // Any other part is, in a loop over the list's length.
  const counted = loops.flatMap((loop): Sweep[][] => {
    const list = tripCountOf(program, loop);
    if (typeof list !== 'object' || rootOf(program, list) !== rootOf(program, node)) return [];
    return [[...sweepsTo(list), { holder: typeOf(program, list), path: pathOf(list) + ITEM, loops: [loop] }]];
  });
  const sweeps = [own, ...counted].find((candidate) => repeatsOf(candidate) < Infinity) ?? own;
  const last = sweeps.findLastIndex(({ holder }) => !fixedLengthOf(holder));
  const times = sweeps.slice(last + 1).reduce((product, { holder }) => product * (fixedLengthOf(holder) ?? 1), 1);
  return { size: sweeps[last]?.path ?? FIXED, gas: gas * times * repeatsOf(sweeps) };
}
