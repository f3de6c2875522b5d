// A local is live at a point if some path from there may read it before it is assigned.
import type { Node, VariableDeclaration } from '../../syntax/nodes.js';
import { callableOf, findAll, unwrap } from '../../syntax/walk.js';
import { memoized, type Program } from '../program/program.js';
import { versionsOf } from '../semantics/compilers.js';
import { referencesTo } from '../semantics/references.js';
import type { Region, Vertex } from './graph.js';
import { graphOf } from './graphs.js';
import { solve } from './solver.js';

/** Whether a local of the function may still be read with the value that it has at one side of a statement. */
export function isLiveAt(program: Program, local: VariableDeclaration, statement: Node, side: keyof Region): boolean {
  const region = graphOf(program, statement).regions.get(statement);
  return !region || liveness(program, local).into(region[side]) === true;
}

const namesAt = memoized((_, { code }: Vertex) =>
  code.flatMap((node) => findAll(node, 'Identifier', 'AssemblyIdentifier')),
);

const liveness = memoized((program, local: VariableDeclaration) => {
  const graph = graphOf(program, local);
  const references = new Set<Node>(referencesTo(program, local));
  const isResult = callableOf(local)?.returnParameters.includes(local) ?? false;
  // Before 0.5.0 a declaration without a value leaves the local as it was.
  const isReset = versionsOf(program, local.file).allFrom('0.5.0');
  return solve<boolean>(graph, {
    isBackward: true,
    starts: graph.vertices.map((vertex) => [vertex, vertex === graph.returned && isResult]),
    transfer(vertex, isLive) {
      const names = namesAt(program, vertex).filter((node) => references.has(node));
      const { node, declares } = vertex;
      const target = node?.type === 'Assignment' && node.operator === '=' ? unwrap(node.left) : undefined;
      if (names.some((name) => name !== target)) return true;
      return isLive && names.length === 0 && !(isReset && declares?.includes(local));
    },
    join: (known, arriving) => known || arriving,
  });
});
