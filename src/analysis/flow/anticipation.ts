// An access is anticipated at a point if every successful path from there makes it. To move it up to that point adds it
// to no path, and so makes no call pay for a cold slot that it did not touch before.
import type { Loop, Node } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { isInside, verticesOf, type Graph, type Region, type Vertex } from './graph.js';
import { graphOf } from './graphs.js';
import type { Program } from '../program/program.js';
import { reachable } from './solver.js';

export interface Assumptions {
  /** Whether a loop may be taken to have at least one iteration. */
  readonly isEntered?: (loop: Loop) => boolean;
}

/** Whether every successful path from the start of `region` evaluates one of `nodes` before it leaves `scope`. */
export function isAnticipated(
  graph: Graph,
  nodes: readonly Node[],
  region: Region,
  { isEntered, scope = region }: Assumptions & { readonly scope?: Region } = {},
): boolean {
  const sure = new Set(nodes.flatMap((node) => verticesOf(graph, node).filter((vertex) => isSureAt(vertex, node))));
  // The dual question is the easier one: does some path get out without the access?
  let escapes = false as boolean;
  const passes = (vertex: Vertex): boolean => {
    if (sure.has(vertex) || vertex === graph.reverted || (vertex.skips && isEntered?.(vertex.skips))) return false;
    escapes ||= vertex === scope.exit || !isInside(scope, vertex);
    return !escapes;
  };
  reachable(graph, region.entry.successors, { passes });
  return !escapes;
}

/** In `x + done()` the call may end before `x` is read. In `done(x)` it cannot. */
function isSureAt({ halts = [] }: Vertex, node: Node): boolean {
  return halts.every((call) => contains(call, node));
}

/** The same for a statement of a function. By default the access must be made within that statement. */
export function isAnticipatedIn(
  program: Program,
  nodes: readonly Node[],
  statement: Node,
  isEntered?: (loop: Loop) => boolean,
  scope: Node = statement,
): boolean {
  const graph = graphOf(program, statement);
  const [region, around] = [graph.regions.get(statement), graph.regions.get(scope)];
  return !!region && !!around && isAnticipated(graph, nodes, region, { isEntered, scope: around });
}
