// The condition that a claim rests on: the nearest one that every path has passed, and whether it still holds.
import type { Expression, Node } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { ancestors } from '../../syntax/walk.js';
import { mayChange } from '../effects/effects.js';
import { memoized, type Program } from '../program/program.js';
import { firstRefusal, quote } from '../semantics/causes.js';
import { boundsOf } from '../semantics/constants.js';
import { within, type Refusal } from '../semantics/refusals.js';
import { availability, killerOf } from './availability.js';
import { dominates } from './dominance.js';
import { verticesOf, type Graph, type Vertex } from './graph.js';
import { graphOf } from './graphs.js';
import { ZERO } from './ranges/constraints.js';
import { comparisonOf, supposing } from './ranges/evaluation.js';
import { keyOf } from './ranges/terms.js';

export interface Guard {
  /** With the `&&`, `||` and `!` around it. */
  readonly condition: Expression;
  /** Why it may have ceased to hold. */
  readonly stale: Refusal | undefined;
}

/** The operands that must keep their values for an outcome to show the claim. Undefined if it does not show it. */
type Shows = (condition: Expression, holds: boolean) => readonly Expression[] | undefined;

const outcomesIn = memoized((_, { vertices }: Graph) =>
  vertices.flatMap((vertex) => (vertex.assumes ? { vertex, ...vertex.assumes } : [])),
);

/** `operands` are evaluated as part of `at`. */
export function guardOf(program: Program, at: Node, operands: readonly Node[], shows: Shows): Guard | undefined {
  const graph = graphOf(program, at);
  const start = graph.regions.get(at)?.entry;
  const targets = start ? [start] : verticesOf(graph, at);
  const outcomes = outcomesIn(program, graph);
  const isPassed = (vertex: Vertex): boolean => targets.every((target) => dominates(program, graph, vertex, target));
  for (const { vertex, condition, holds } of outcomes.toReversed()) {
    const subjects = vertex.id <= (targets[0]?.id ?? 0) && isPassed(vertex) ? shows(condition, holds) : undefined;
    if (!subjects) continue;
    const mayUndo = (code: readonly Node[]): Refusal | undefined =>
      firstRefusal(subjects, (subject) => mayChange(program, code, subject));
    // Each test of a loop establishes its condition anew.
    const origins = outcomes.flatMap((it) => (it.condition === condition && it.holds === holds ? it.vertex : []));
    const change =
      availability(graph, origins, killerOf(program, subjects, mayUndo))(at) ?? mayUndo([condition, ...operands]);
    const whole = wholeOf(condition, at);
    return { condition: whole, stale: within(`${quote(whole)} may no longer hold`, change) };
  }
  return undefined;
}

function wholeOf(condition: Expression, at: Node): Expression {
  const isBeyond = (node: Node): boolean =>
    !['BinaryOperation', 'UnaryOperation', 'TupleExpression'].includes(node.type) || contains(node, at);
  const around = ancestors(condition);
  return (around[around.findIndex(isBeyond) - 1] as Expression | undefined) ?? condition;
}

/** The guard that by itself shows `minuend` to be at least `subtrahend`, or at least 1 without one. */
export function guardOfSubtraction(
  program: Program,
  at: Node,
  minuend: Expression,
  subtrahend?: Expression,
): Guard | undefined {
  const operands = subtrahend ? [minuend, subtrahend] : [minuend];
  const most = subtrahend ? boundsOf(program, subtrahend)?.max : 1n;
  return guardOf(program, at, operands, (condition, holds) => {
    const [left, , right] = comparisonOf(condition, holds) ?? [];
    if (![left, right].some((side) => side && keyOf(program, side) === keyOf(program, minuend))) return undefined;
    const evaluation = supposing(program, [condition], holds);
    const [greater, lesser] = operands.map((operand) => evaluation.valueOf(operand));
    if (greater && most !== undefined && evaluation.known.margin(greater, ZERO) >= most) return [minuend];
    return greater && lesser && evaluation.known.margin(greater, lesser) >= 0n ? operands : undefined;
  });
}
