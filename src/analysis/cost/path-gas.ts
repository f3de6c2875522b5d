// The gas of a path: what a rewrite saves or costs on the worst successful path through a function.
import type { Loop, Node } from '../../syntax/nodes.js';
import { isLoop } from '../../syntax/nesting.js';
import { contains } from '../../syntax/text.js';
import { ancestors } from '../../syntax/walk.js';
import { isEnteredOrAssumed, isRepeated } from './iterations.js';
import { verticesOf, type Vertex } from '../flow/graph.js';
import { graphOf } from '../flow/graphs.js';
import { solve } from '../flow/solver.js';
import type { Program } from '../program/program.js';

/** A call may get dearer by this much and count as even, since the placement of code moves gas as far. */
export const TOLERANCE = 25;

/** Gas that is saved, or if negative spent, each time that an expression is evaluated or a statement starts. */
export interface Saving {
  readonly at: Node;
  readonly gas: number;
}

/**
 * The least that the savings, all in one function, add up to on a successful path. It is -Infinity if some loop can lose
 * in each iteration. A loop may have any number of iterations, and none unless `isEntered` says otherwise.
 */
export function leastGain(
  program: Program,
  savings: readonly Saving[],
  isEntered: (loop: Loop) => boolean = (loop) => isEnteredOrAssumed(program, loop),
): number {
  if (!savings[0]) return 0;
  const graph = graphOf(program, savings[0].at);
  const gains = new Map<Vertex, number>();
  for (const { at, gas: once } of savings) {
    // The worst path takes one iteration of a loop, which stands for two where it is sure to have a second.
    const loops = ancestors(at).filter(isLoop).filter((loop) => contains(loop.body, at) && isRepeated(program, loop));
    const gas = once * 2 ** loops.length;
    const entry = graph.regions.get(at)?.entry;
    for (const vertex of entry ? [entry] : verticesOf(graph, at)) gains.set(vertex, (gains.get(vertex) ?? 0) + gas);
  }
  // Only a path that comes round a loop can get below the sum of all losses.
  const floor = [...gains.values()].reduce((sum, gas) => sum + Math.min(gas, 0), 0);
  const solution = solve<number>(graph, {
    starts: [[graph.entry, 0]],
    transfer(vertex, total) {
      if (vertex.skips && isEntered(vertex.skips)) return undefined;
      const next = total + (gains.get(vertex) ?? 0);
      return next < floor ? -Infinity : next;
    },
    join: (known, arriving) => Math.min(known, arriving),
  });
  return Math.min(...[graph.returned, graph.halted].map((exit) => solution.into(exit) ?? Infinity));
}
