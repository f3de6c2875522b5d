// The paths through a statement: how they may end, and what runs on the way from one point to another.
import type { Node } from '../../syntax/nodes.js';
import { ancestors, children } from '../../syntax/walk.js';
import { memoized, type Program } from '../program/program.js';
import { isInside, operandsBeside, regionAround, verticesOf, type Graph, type Vertex } from './graph.js';
import { graphOf } from './graphs.js';
import { reachable } from './solver.js';

/** The ways in which control may leave a statement, other than by reverting. */
export interface Outcomes {
  readonly completes: boolean;
  /** By `return`, `break` or `continue`. */
  readonly jumps: boolean;
  /** It ends the whole call with success. */
  readonly halts: boolean;
}

export const outcomesOf = memoized((program, statement: Node): Outcomes => {
  const graph = graphOf(program, statement);
  const region = graph.regions.get(statement);
  if (!region) return { completes: true, jumps: true, halts: true };
  const passes = (vertex: Vertex): boolean => isInside(region, vertex) && vertex !== region.exit;
  const isReached = reachable(graph, region.entry.successors, { passes });
  const isElsewhere = (vertex: Vertex): boolean =>
    !isInside(region, vertex) && vertex !== graph.halted && vertex !== graph.reverted;
  return {
    completes: isReached(region.exit),
    jumps: graph.vertices.some((vertex) => isElsewhere(vertex) && isReached(vertex)),
    halts: isReached(graph.halted),
  };
});

/** Whether control can reach the end of a statement. If in doubt, it can. */
export function canComplete(program: Program, statement: Node): boolean {
  return outcomesOf(program, statement).completes;
}

export function alwaysReverts(program: Program, statement: Node): boolean {
  return !Object.values(outcomesOf(program, statement)).includes(true);
}

/** Whether a statement ends the whole call, and not just its function, unless something leaves it earlier. */
export function halts(program: Program, node: Node): boolean {
  const { completes, jumps } = outcomesOf(program, node);
  return !completes && (!jumps || (node.type === 'Block' && children(node).some((inner) => halts(program, inner))));
}

/** Tells from which vertices some path ends without a revert. */
export const canSucceed = memoized((_, graph: Graph) =>
  reachable(graph, [graph.returned, graph.halted], { isBackward: true }),
);

/** Whether a node is evaluated only on the way to a revert. */
export function leadsToRevert(program: Program, node: Node): boolean {
  const graph = graphOf(program, node);
  const vertices = verticesOf(graph, node);
  return vertices.length > 0 && !vertices.some(canSucceed(program, graph));
}

/**
 * All that may run from the start or the end of `from` until `node` is evaluated. `from` is a statement, or an
 * expression around `node`.
 */
export function codeBetween(program: Program, from: Node, side: 'start' | 'end', node: Node): Node[] {
  const graph = graphOf(program, node);
  const region = graph.regions.get(from);
  const own = graph.regions.get(node)?.entry;
  const targets = own ? [own] : verticesOf(graph, node);
  const whole = own ? undefined : targets[0]?.node;
  const isLocal = !region && !!whole && [from, ...ancestors(from)].includes(whole);
  const beside = whole ? operandsBeside(node, isLocal ? from : whole) : [];
  const start = region ? region[side === 'start' ? 'entry' : 'exit'] : graph.entry;
  if (isLocal || own === start) return beside;

  const passes = (vertex: Vertex): boolean => vertex !== start;
  const isAfter = reachable(graph, start.successors, { passes });
  const leadsThere = reachable(graph, own ? [own] : targets.flatMap((it) => it.predecessors), {
    isBackward: true,
    passes,
  });
  const passed = graph.vertices.filter((vertex) => passes(vertex) && isAfter(vertex) && leadsThere(vertex));
  return [...new Set([...passed.flatMap(({ code }) => code), ...beside])];
}

/** Those of some expressions that may be evaluated after another of them, or twice, from one start of a statement. */
export function repeatsAmong<T extends Node>(program: Program, nodes: readonly T[], statement: Node): T[] {
  const graph = graphOf(program, statement);
  const start = graph.regions.get(statement)?.entry;
  const successors = nodes.flatMap((node) => verticesOf(graph, node)).flatMap((vertex) => vertex.successors);
  const isLater = reachable(graph, successors, {
    region: regionAround(graph, [statement, ...nodes]),
    passes: (vertex) => vertex !== start,
  });
  const seen = new Set<Vertex | undefined>();
  return nodes.filter((node) => {
    const vertices = verticesOf(graph, node);
    const isSecond = seen.has(vertices[0]);
    seen.add(vertices[0]);
    return isSecond || vertices.some(isLater);
  });
}
