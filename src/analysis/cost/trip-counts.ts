// The most iterations that a loop can have, where it counts.
import type { Expression, Loop, Node, VariableDeclaration } from '../../syntax/nodes.js';
import { continuesOf, loopsAround } from '../../syntax/nesting.js';
import { isLocal, unwrap } from '../../syntax/walk.js';
import { actionsOf } from '../effects/actions.js';
import { provenanceOf } from '../effects/callers.js';
import { stepOf } from '../flow/counters.js';
import { isInside, verticesOf, type Vertex } from '../flow/graph.js';
import { graphOf } from '../flow/graphs.js';
import { reachable } from '../flow/solver.js';
import { memoized, type Program } from '../program/program.js';
import { integerValue } from '../semantics/constants.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { variableOf } from '../semantics/references.js';

/** An unsigned local that has another value in each iteration. */
interface Counter {
  readonly variable: VariableDeclaration;
  readonly isRising: boolean;
}

/** It is stepped in the loop's header or by the last statement of its body, and assigned nowhere else in the loop. */
const counterOf = memoized((program, loop: Loop): Counter | undefined => {
  const header = loop.type === 'ForStatement' ? loop.step : null;
  const last = header ?? (continuesOf(loop).length === 0 ? lastExpressionOf(loop.body) : undefined);
  const step = last && stepOf(program, last);
  const variable = step && step.amount !== 0n ? variableOf(program, unwrap(step.target)) : undefined;
  const type = variable && typeOfVariable(program, variable);
  if (!step || !variable || !isLocal(variable) || type?.kind !== 'integer' || type.isSigned) return undefined;
  if (!loop.condition || unwrap(loop.condition).type === 'BooleanLiteral' || variable.start > loop.body.start)
    return undefined;
  const writes = [loop.condition, loop.body, header ?? []]
    .flat()
    .flatMap((code) => actionsOf(program, code))
    .filter((action) => action.kind === 'writes-local' && action.variable === variable);
  return writes.length === 1 ? { variable, isRising: step.amount > 0n } : undefined;
});

function lastExpressionOf(node: Node | undefined): Expression | undefined {
  if (node?.type === 'Block') return lastExpressionOf(node.statements.at(-1));
  if (node?.type === 'UncheckedStatement') return lastExpressionOf(node.block);
  return node?.type === 'ExpressionStatement' ? node.expression : undefined;
}

/** Whether an index differs between any two iterations of a loop, as `i` and `i - 1` do. */
export function variesWith(program: Program, index: Expression, loop: Loop): boolean {
  const node = unwrap(index);
  if (node.type === 'BinaryOperation' && (node.operator === '+' || node.operator === '-'))
    return integerValue(program, node.right) !== undefined && variesWith(program, node.left, loop);
  const counter = counterOf(program, loop);
  return !!counter && variableOf(program, node) === counter.variable;
}

/** A number that a loop's iterations cannot exceed, or a list whose length they cannot. */
export function tripCountOf(program: Program, loop: Loop): number | Expression | undefined {
  const counter = counterOf(program, loop);
  const test = loop.type !== 'DoWhileStatement' && loop.condition ? unwrap(loop.condition) : undefined;
  if (!counter || test?.type !== 'BinaryOperation') return undefined;
  const isMirrored = variableOf(program, unwrap(test.right)) === counter.variable;
  if (!isMirrored && variableOf(program, unwrap(test.left)) !== counter.variable) return undefined;
  if (!counter.isRising) {
    const { parent } = counter.variable;
    const isOwn = parent?.type === 'VariableDeclarationStatement' && parent.parent === loop;
    const isStrict = ['<', '>', '!='].includes(test.operator);
    return isOwn && isStrict && parent.initialValue ? limitOf(program, parent.initialValue) : undefined;
  }
  const limit = limitOf(program, isMirrored ? test.left : test.right);
  if (test.operator === (isMirrored ? '>' : '<') || test.operator === '!=') return limit;
  return test.operator === (isMirrored ? '>=' : '<=') && typeof limit === 'number' ? limit + 1 : undefined;
}

/** The `a` of `a.length` and `a.length - 1`, also through a local, or the value of a constant. */
function limitOf(program: Program, bound: Expression): number | Expression | undefined {
  const value = integerValue(program, bound);
  if (value !== undefined) return Number(value);
  const [source, ...others] = provenanceOf(program, bound);
  if (!source || others.length > 0) return undefined;
  if (source.type === 'BinaryOperation' && source.operator === '-') return limitOf(program, source.left);
  if (source.type === 'MemberAccess' && source.memberName === 'length' && !variableOf(program, source))
    return source.expression;
  const constant = integerValue(program, source as Expression);
  return constant === undefined ? undefined : Number(constant);
}

/** The vertices from which a loop can go on to its next iteration. */
const iterationOf = memoized((program, loop: Loop): ((vertex: Vertex) => boolean) => {
  const graph = graphOf(program, loop);
  const [region, head] = [graph.regions.get(loop), graph.regions.get(loop.body)?.entry];
  if (!region || !head) return () => true;
  const latches = head.predecessors.filter(({ id }) => id > head.id);
  return reachable(graph, latches, {
    isBackward: true,
    passes: (vertex) => vertex !== head && isInside(region, vertex),
  });
});

/** The loops in `scope` that may evaluate `node` again, innermost first. One that returns after it does not. */
export function loopsRepeating(program: Program, scope: Node, node: Node): Loop[] {
  const vertices = verticesOf(graphOf(program, node), node);
  return loopsAround(scope, node).filter((loop) => vertices.length === 0 || vertices.some(iterationOf(program, loop)));
}
