// The control-flow graph of a function, with its modifiers. builder.ts makes it, and solver.ts answers questions on it.
import type { Expression, Loop, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { ancestors, children } from '../../syntax/walk.js';

/**
 * Code without a branch. Solidity leaves the order of operands open, and its two code generators differ, so the graph
 * does not order them: `f(a) + g(b)` is one vertex. Only `&&`, `||` and `?:` split an expression.
 */
export interface Vertex {
  /** Rises along every edge other than one that goes back to the head of a loop. */
  readonly id: number;
  /** All that may run here. Empty where the vertex only marks a position. */
  readonly code: readonly Node[];
  /** What is sure to be evaluated here. Undefined where `code` only may run, as an operand beside a branch does. */
  readonly node?: Node;
  /** The variables that get a fresh value here, once `code` has run. */
  readonly declares?: readonly VariableDeclaration[];
  /** Control comes here only if `condition`, evaluated by the vertex before, had the value `holds`. */
  readonly assumes?: { readonly condition: Expression; readonly holds: boolean };
  /** Control comes here if the first test of this loop fails. */
  readonly skips?: Loop;
  /** The calls and the assembly in `node` that may end the whole call without reverting. */
  readonly halts?: readonly Node[];
  readonly successors: Vertex[];
  readonly predecessors: Vertex[];
}

/** A statement starts once `entry` has run, and has completed at `exit`. Its own vertices have the ids in between. */
export interface Region {
  readonly entry: Vertex;
  readonly exit: Vertex;
}

export interface Graph {
  readonly vertices: readonly Vertex[];
  readonly entry: Vertex;
  /** The function returns to its caller. */
  readonly returned: Vertex;
  /** The whole call ends with success, as by `return` in assembly. */
  readonly halted: Vertex;
  /** By `revert`, `require` or `assert`. A check that the compiler adds, as for overflow, has no edge. */
  readonly reverted: Vertex;
  /** For each statement of the function's own body. */
  readonly regions: ReadonlyMap<Node, Region>;
  /** By their `node`. A loop's condition has two: one for its first test, and one for the later ones. */
  readonly evaluations: ReadonlyMap<Node, readonly Vertex[]>;
}

/** The vertices that evaluate an expression of the function's own body, or a statement without a branch. */
export function verticesOf({ evaluations }: Graph, node: Node): readonly Vertex[] {
  for (let next: Node | null = node; next; next = next.parent) {
    const found = evaluations.get(next);
    if (found) return found;
  }
  return [];
}

export function isInside({ entry, exit }: Region, { id }: Vertex): boolean {
  return entry.id < id && id <= exit.id;
}

/** The other operands in `whole`, any of which may be evaluated before `node`: `f()` for the `x` of `x + f()`. */
export function operandsBeside(node: Node, whole: Node | undefined): Node[] {
  const found: Node[] = [];
  for (let child = node; child !== whole && child.parent; child = child.parent) {
    found.push(...children(child.parent).filter((other) => other !== child && other.type !== 'VariableDeclaration'));
  }
  return found;
}

/**
 * The shortest run of statements in one block that holds all of `nodes`. A question about them need look no further, so
 * the time for a long function grows with its length and not with the square of it.
 */
export function regionAround(graph: Graph, nodes: readonly Node[]): Region {
  const start = nodes.reduce((least, node) => Math.min(least, node.start), Infinity);
  const end = nodes.reduce((most, node) => Math.max(most, node.end), 0);
  const [first, last] = [nodes.find((node) => node.start === start), nodes.find((node) => node.end === end)].map(
    (node) =>
      (node ? [node, ...ancestors(node)] : []).find(
        ({ parent }) => parent?.type === 'Block' && contains(parent, { start, end }),
      ),
  );
  const [entry, exit] = [first && graph.regions.get(first)?.entry, last && graph.regions.get(last)?.exit];
  return entry && exit ? { entry, exit } : { entry: graph.entry, exit: graph.reverted };
}
