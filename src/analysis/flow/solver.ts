// The one data-flow solver. Each question about a function is an `Analysis`, which is iterated to a fixed point.
import type { Graph, Region, Vertex } from './graph.js';

export interface Analysis<State> {
  /** By default, with the flow of control. */
  readonly isBackward?: boolean;
  /** The vertices at which it starts, and the state that goes into each. */
  readonly starts: readonly (readonly [Vertex, State])[];
  /** It is not followed beyond this part of the graph. */
  readonly region?: Region | undefined;
  /** The state once a vertex has been passed. Undefined if no path goes on from it. */
  readonly transfer: (vertex: Vertex, state: State) => State | undefined;
  /** Where paths meet. It must give `known` itself if `arriving` adds nothing, since that ends the iteration. */
  readonly join: (known: State, arriving: State, vertex: Vertex) => State;
}

/** In the direction of the analysis: going backward, `into` is the state after the vertex has run. */
export interface Solution<State> {
  /** Undefined where no path leads. */
  into(vertex: Vertex): State | undefined;
  outOf(vertex: Vertex): State | undefined;
}

export function solve<State>({ vertices }: Graph, analysis: Analysis<State>): Solution<State> {
  const { isBackward = false, starts, region, transfer, join } = analysis;
  const into = new Array<State | undefined>(vertices.length);
  const outOf = new Array<State | undefined>(vertices.length);
  // The earliest pending vertex goes first, so a loop settles before the code after it is looked at.
  const rankOf = (id: number): number => (isBackward ? vertices.length - 1 - id : id);
  const pending = new Uint8Array(vertices.length);
  let rank = vertices.length;
  const arrive = (vertex: Vertex, state: State): void => {
    if (region && (vertex.id < region.entry.id || vertex.id > region.exit.id)) return;
    const known = into[vertex.id];
    const joined = known === undefined ? state : join(known, state, vertex);
    if (joined === known) return;
    into[vertex.id] = joined;
    pending[rankOf(vertex.id)] = 1;
    rank = Math.min(rank, rankOf(vertex.id));
  };

  for (const [vertex, state] of starts) arrive(vertex, state);
  while ((rank = pending.indexOf(1, rank)) >= 0) {
    pending[rank] = 0;
    const vertex = vertices[rankOf(rank)] as Vertex;
    const state = (outOf[vertex.id] = transfer(vertex, into[vertex.id] as State));
    if (state !== undefined)
      for (const next of isBackward ? vertex.predecessors : vertex.successors) arrive(next, state);
  }
  return { into: ({ id }) => into[id], outOf: ({ id }) => outOf[id] };
}

/** Which vertices a path from `starts` leads to, if it goes on only through those that `passes`. */
export function reachable(
  graph: Graph,
  starts: readonly Vertex[],
  {
    isBackward = false,
    region,
    passes,
  }: { isBackward?: boolean; region?: Region; passes?: (vertex: Vertex) => boolean } = {},
): (vertex: Vertex) => boolean {
  const solution = solve<true>(graph, {
    isBackward,
    region,
    starts: starts.map((vertex) => [vertex, true]),
    transfer: (vertex) => (!passes || passes(vertex) ? true : undefined),
    join: (known) => known,
  });
  return (vertex) => solution.into(vertex) === true;
}
