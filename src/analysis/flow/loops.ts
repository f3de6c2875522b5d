// The first test of a loop, which decides whether it has an iteration at all.
import type { Expression, Loop } from '../../syntax/nodes.js';
import { callableOf, unwrap } from '../../syntax/walk.js';
import { memoized, type Program } from '../program/program.js';
import { versionsOf } from '../semantics/compilers.js';
import { variableOf } from '../semantics/references.js';
import type { Vertex } from './graph.js';
import { rangesIn } from './ranges/analysis.js';
import { Evaluation } from './ranges/evaluation.js';

/** A comparison of two values. An undefined side is zero. */
export interface FirstTest {
  readonly left: Expression | undefined;
  readonly operator: string;
  readonly right: Expression | undefined;
}

/** With the counter's first value in its place: `0 < n` for `for (uint i; i < n; ++i)`. */
export function firstTestOf(program: Program, loop: Loop): FirstTest | undefined {
  const test = loop.type !== 'DoWhileStatement' && loop.condition ? unwrap(loop.condition) : undefined;
  if (test?.type !== 'BinaryOperation' || !['<', '<=', '>', '>=', '!='].includes(test.operator)) return undefined;
  const init = loop.type === 'ForStatement' ? loop.init : null;
  if (!init) return test;
  if (init.type !== 'VariableDeclarationStatement' || init.variables.length > 1) return undefined;
  // Before 0.5.0 a declaration without a value leaves the counter as it was.
  if (!init.initialValue && !versionsOf(program, loop.file).allFrom('0.5.0')) return undefined;
  const [left, right] = [test.left, test.right].map((side) =>
    variableOf(program, unwrap(side)) === init.variables[0] ? (init.initialValue ?? undefined) : side,
  );
  return { left, operator: test.operator, right };
}

/** Whether a loop is sure to have an iteration: no way in which its first test could fail is open. */
export const isEntered = memoized((program, loop: Loop): boolean => {
  const callable = callableOf(loop);
  if (!callable) return false;
  const { graph, terms, solution } = rangesIn(program, callable);
  const isClosed = (vertex: Vertex): boolean => {
    const known = solution.into(vertex);
    if (!known || !vertex.assumes) return !known;
    const { condition, holds } = vertex.assumes;
    return new Evaluation(known, { terms, meanwhile: [condition], haveCompleted: true }).proves(condition, !holds);
  };
  const start = graph.regions.get(loop)?.entry;
  const skip = graph.vertices.find(({ skips }) => skips === loop);
  return !!start && !!solution.outOf(start) && (skip?.predecessors ?? []).every(isClosed);
});
