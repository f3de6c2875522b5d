// The gas of a path: what a rewrite saves or costs on the worst successful path through a function.
import type { Loop, Node } from '../../syntax/nodes.js';
import { isLoop } from '../../syntax/nesting.js';
import { contains } from '../../syntax/text.js';
import { ancestors } from '../../syntax/walk.js';
import { isEnteredOrAssumed, isRepeated } from './iterations.js';
import { isInside, regionAround, verticesOf, type Graph, type Region, type Vertex } from '../flow/graph.js';
import { graphOf } from '../flow/graphs.js';
import { canSucceed } from '../flow/paths.js';
import { solve } from '../flow/solver.js';
import type { Program } from '../program/program.js';

/** A call may get dearer by this much and count as even, since the placement of code moves gas as far. */
export const TOLERANCE = 25;

/** Gas that is saved, or if negative spent, each time that an expression is evaluated or a statement starts. */
export interface Saving {
  readonly at: Node;
  readonly gas: number;
}

type IsEntered = (loop: Loop) => boolean;

/**
 * The least that the savings, all in one function, add up to on a successful path. It is -Infinity if some loop can lose
 * in each iteration. A loop may have any number of iterations, and none unless `isEntered` says otherwise.
 */
export function leastGain(program: Program, savings: readonly Saving[], isEntered?: IsEntered): number {
  if (!savings[0]) return 0;
  const graph = graphOf(program, savings[0].at);
  return leastGainIn(program, graph, { entry: graph.entry, exit: graph.reverted }, savings, isEntered);
}

/** The most that they may lose, as a gain of zero or less, each time that control passes the statements that hold them. */
export function worstCase(program: Program, savings: readonly Saving[], isEntered?: IsEntered): number {
  if (!savings[0]) return 0;
  const graph = graphOf(program, savings[0].at);
  const region = regionAround(
    graph,
    savings.map(({ at }) => at),
  );
  return Math.min(0, leastGainIn(program, graph, region, savings, isEntered));
}

function leastGainIn(
  program: Program,
  graph: Graph,
  region: Region,
  savings: readonly Saving[],
  isEntered: IsEntered = (loop) => isEnteredOrAssumed(program, loop),
): number {
  // The worst path takes one iteration of a loop, which stands for two where it is sure to have a second.
  const isDoubled = (loop: Loop, at: Node): boolean =>
    contains(loop.body, at) && (graph.regions.get(loop)?.entry.id ?? 0) >= region.entry.id && isRepeated(program, loop);
  const gains = gainsByVertex(
    graph,
    savings.map(({ at, gas }) => ({
      at,
      gas:
        gas *
        2 **
          ancestors(at)
            .filter(isLoop)
            .filter((loop) => isDoubled(loop, at)).length,
    })),
  );
  // Only a path that comes round a loop can get below the sum of all losses.
  const floor = [...gains.values()].reduce((sum, gas) => sum + Math.min(gas, 0), 0);
  const isEnd = (vertex: Vertex): boolean =>
    vertex === graph.returned || vertex === graph.halted || vertex === region.exit || !isInside(region, vertex);
  let least = Infinity;
  solve<number>(graph, {
    starts: [[region.entry, 0]],
    region,
    transfer(vertex, total) {
      if (vertex.skips && isEntered(vertex.skips)) return undefined;
      const sum = total + (gains.get(vertex) ?? 0);
      const next = sum < floor ? -Infinity : sum;
      if (vertex.successors.some((it) => isEnd(it) && canSucceed(program, graph)(it))) least = Math.min(least, next);
      return vertex === region.exit ? undefined : next;
    },
    join: (known, arriving) => Math.min(known, arriving),
  });
  return least;
}

/**
 * The same for one execution of a statement, with at most one iteration of each loop in it. It is for savings that have
 * been multiplied by their trip counts already.
 */
export function leastGainOfOnePass(program: Program, statement: Node, savings: readonly Saving[]): number {
  const graph = graphOf(program, statement);
  const region = graph.regions.get(statement);
  if (!region) return -Infinity;
  const gains = gainsByVertex(graph, savings);
  const isEnd = (vertex: Vertex): boolean =>
    vertex !== region.entry &&
    (vertex === region.exit || !isInside(region, vertex) || vertex.successors.some(({ id }) => id < vertex.id));
  const solution = solve<number>(graph, {
    starts: [[region.entry, 0]],
    transfer: (vertex, total) => (isEnd(vertex) ? undefined : total + (gains.get(vertex) ?? 0)),
    join: (known, arriving) => Math.min(known, arriving),
  });
  const ends = graph.vertices.filter((vertex) => vertex !== graph.reverted && isEnd(vertex));
  return ends.reduce((least, vertex) => Math.min(least, solution.into(vertex) ?? Infinity), Infinity);
}

function gainsByVertex(graph: Graph, savings: readonly Saving[]): Map<Vertex, number> {
  const gains = new Map<Vertex, number>();
  for (const { at, gas } of savings) {
    const entry = graph.regions.get(at)?.entry;
    for (const vertex of entry ? [entry] : verticesOf(graph, at)) gains.set(vertex, (gains.get(vertex) ?? 0) + gas);
  }
  return gains;
}
