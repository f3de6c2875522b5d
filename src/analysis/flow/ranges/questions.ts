// What range an integer has at a point, and what it is at most. Of code that no path leads to, nothing is known.
import type { Expression, IndexAccess, Node } from '../../../syntax/nodes.js';
import { callableOf, unwrap } from '../../../syntax/walk.js';
import type { Program } from '../../program/program.js';
import type { Bounds } from '../../semantics/constants.js';
import { operandsBeside, verticesOf } from '../graph.js';
import { graphOf } from '../graphs.js';
import { rangesIn } from './analysis.js';
import { larger, ZERO } from './constraints.js';
import { Evaluation, fixedLengthOf } from './evaluation.js';

/**
 * One for each vertex of `at`. At a statement, `operands` are taken as they would be just before it. At an expression
 * they are evaluated as part of it.
 */
function evaluationsAt(program: Program, at: Node, operands: readonly Expression[]): Evaluation[] {
  const callable = callableOf(at);
  if (!callable) return [];
  const { graph, terms, solution } = rangesIn(program, callable);
  const entry = graph.regions.get(at)?.entry;
  if (entry) {
    const known = solution.outOf(entry);
    return known ? [new Evaluation(known, { terms, meanwhile: operands, haveCompleted: false })] : [];
  }
  const node = at.type === 'TupleExpression' ? unwrap(at) : at;
  return verticesOf(graph, node).flatMap((vertex) => {
    const known = solution.into(vertex);
    const meanwhile = [...operandsBeside(node, vertex.node ?? node), ...operands];
    return known ? new Evaluation(known, { terms, meanwhile, haveCompleted: true }) : [];
  });
}

/** The bounds of the integer `a`, or of the exact `a - b`, as a statement starts or an expression is evaluated. */
export function boundsAt(program: Program, at: Node, a: Expression, b?: Expression): Bounds | undefined {
  const found = evaluationsAt(program, at, b ? [a, b] : [a]).map((evaluation) => {
    const [first, second] = [evaluation.valueOf(a), b ? evaluation.valueOf(b) : ZERO];
    return first && second && evaluation.known.difference(first, second);
  });
  if (found.length === 0) return undefined;
  return found.reduce((x, y) => x && y && { min: -larger(-x.min, -y.min), max: larger(x.max, y.max) });
}

/** Whether a comparison of integers has the value `holds` each time it is evaluated. */
export function isAlways(program: Program, condition: Expression, holds: boolean): boolean {
  const evaluations = evaluationsAt(program, condition, [condition]);
  return evaluations.length > 0 && evaluations.every((evaluation) => evaluation.proves(condition, holds));
}

/** Whether `element` is within its array's bounds where `statement` starts. */
export function isInBoundsAt(program: Program, statement: Node, { base, index }: IndexAccess): boolean {
  const [evaluation] = graphOf(program, statement).regions.has(statement)
    ? evaluationsAt(program, statement, [index])
    : [];
  const position = evaluation?.valueOf(index);
  if (!evaluation || !position) return false;
  const fixed = fixedLengthOf(program, base);
  const length = fixed === undefined ? evaluation.setting.terms.lengthOf(base) : { min: fixed, max: fixed };
  const { known } = evaluation;
  return !!length && known.margin(length, position) > 0n && known.margin(position, ZERO) >= 0n;
}
