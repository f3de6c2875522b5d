// One point dominates another if every path from the entry to the second passes the first.
import type { Node } from '../../syntax/nodes.js';
import { memoized, type Program } from '../program/program.js';
import { verticesOf, type Graph, type Vertex } from './graph.js';
import { graphOf } from './graphs.js';
import { solve } from './solver.js';

/** For each vertex, the ids of its dominators as the bits of a number. */
const dominators = memoized((_, graph: Graph) =>
  solve<bigint>(graph, {
    starts: [[graph.entry, 0n]],
    transfer: ({ id }, bits) => bits | (1n << BigInt(id)),
    join: (known, arriving) => known & arriving,
  }),
);

/** False where no path leads to `vertex`. */
export function dominates(program: Program, graph: Graph, dominator: Vertex, vertex: Vertex): boolean {
  return (((dominators(program, graph).outOf(vertex) ?? 0n) >> BigInt(dominator.id)) & 1n) === 1n;
}

/** Whether a statement has run to its end whenever `node`, in the same function, is evaluated. */
export function completesBefore(program: Program, statement: Node, node: Node): boolean {
  const graph = graphOf(program, statement);
  const exit = graph.regions.get(statement)?.exit;
  const vertices = verticesOf(graph, node);
  return !!exit && vertices.length > 0 && vertices.every((vertex) => dominates(program, graph, exit, vertex));
}
