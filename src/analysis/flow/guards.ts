// What the conditions on the way to a piece of code prove about its operands.
import type { Expression, Node } from '../../syntax/nodes.js';
import { callableOf, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy } from '../semantics/calls.js';
import { boundsOf, integerValue } from '../semantics/constants.js';
import { quote } from '../semantics/causes.js';
import { isSameExpression, mayChange } from '../effects/effects.js';
import { canComplete, codeBetween } from './paths.js';
import { branchTo, pathTo } from '../../syntax/nesting.js';
import type { Program } from '../program/program.js';

/** A condition that had the value `holds`, and the code that may have run since it began to be evaluated. */
interface Guard {
  readonly condition: Expression;
  readonly holds: boolean;
  readonly since: () => Node[];
}

/** `greater - lesser` is at least `margin`. */
interface Inequality {
  readonly greater: Expression;
  readonly lesser: Expression;
  readonly margin: bigint;
}

/** The guards that every path to a node has passed, nearest first. */
function guardsOver(program: Program, node: Node): Guard[] {
  return pathTo(callableOf(node) ?? node, node).flatMap((child): Guard[] => {
    const parent = child.parent as Node;
    const branch = branchTo(child);
    if (branch) return [{ ...branch, since: () => codeBetween(program, parent, 'start', node) }];
    if ((parent.type === 'ForStatement' || parent.type === 'WhileStatement') && child === parent.body) {
      // The condition is tested again before each round, so earlier rounds do not matter.
      const { condition } = parent;
      return condition
        ? [{ condition, holds: true, since: () => [condition, ...codeBetween(program, child, 'start', node)] }]
        : [];
    }
    const earlier = parent.type === 'Block' ? parent.statements.filter(({ end }) => end <= child.start) : [];
    return earlier.reverse().flatMap((statement) =>
      checksIn(program, statement).map((check) => ({
        ...check,
        since: () => codeBetween(program, statement, 'start', node),
      })),
    );
  });
}

/** What must have been so for control to get past a statement. */
function checksIn(program: Program, statement: Node): Omit<Guard, 'since'>[] {
  if (statement.type === 'ExpressionStatement' && statement.expression.type === 'FunctionCall') {
    const isCheck = ['require', 'assert'].includes(builtinCalledBy(program, statement.expression) ?? '');
    const [condition] = statement.expression.arguments;
    return isCheck && condition ? [{ condition, holds: true }] : [];
  }
  if (statement.type !== 'IfStatement') return [];
  const { condition, trueBody, falseBody } = statement;
  if (!canComplete(program, trueBody))
    return [{ condition, holds: false }, ...(falseBody ? checksIn(program, falseBody) : [])];
  return falseBody && !canComplete(program, falseBody) ? [{ condition, holds: true }] : [];
}

const OPPOSITES: Record<string, string> = { '==': '!=', '!=': '==', '<': '>=', '>=': '<', '>': '<=', '<=': '>' };

function inequalitiesIn(program: Program, condition: Expression, holds: boolean): Inequality[] {
  const node = unwrap(condition);
  if (node.type === 'UnaryOperation' && node.operator === '!')
    return inequalitiesIn(program, node.subExpression, !holds);
  if (node.type !== 'BinaryOperation') return [];
  const { left, right } = node;
  if (node.operator === (holds ? '&&' : '||'))
    return [left, right].flatMap((part) => inequalitiesIn(program, part, holds));
  const operator = holds ? node.operator : OPPOSITES[node.operator];
  const both = (margin: bigint): Inequality[] => [
    { greater: left, lesser: right, margin },
    { greater: right, lesser: left, margin },
  ];
  switch (operator) {
    case '>':
    case '>=':
      return [{ greater: left, lesser: right, margin: operator === '>' ? 1n : 0n }];
    case '<':
    case '<=':
      return [{ greater: right, lesser: left, margin: operator === '<' ? 1n : 0n }];
    case '==':
      return both(0n);
    case '!=':
      return both(1n).filter(
        ({ greater, lesser }) => integerValue(program, lesser) === 0n && boundsOf(program, greater)?.min === 0n,
      );
    default:
      return [];
  }
}

/** The condition that proves a claim, or why the nearest that would has gone stale. */
export type Proof = { readonly guard: Expression; readonly stale?: undefined } | { readonly stale: string };

/** Whether a guard shows that, as `at` is evaluated, `minuend` is at least `subtrahend`, or at least 1 without one. */
export function proofOfAtLeast(
  program: Program,
  at: Node,
  minuend: Expression,
  subtrahend?: Expression,
): Proof | undefined {
  const most = subtrahend ? boundsOf(program, subtrahend)?.max : 1n;
  const operands = subtrahend ? [minuend, subtrahend] : [minuend];
  let stale: string | undefined;
  for (const { condition, holds, since } of guardsOver(program, at)) {
    for (const { greater, lesser, margin } of inequalitiesIn(program, condition, holds)) {
      if (!isSameExpression(program, greater, minuend)) continue;
      const least = boundsOf(program, lesser)?.min;
      const isAbove = least !== undefined && most !== undefined && least + margin >= most;
      if (!isAbove && !(subtrahend && isSameExpression(program, lesser, subtrahend))) continue;
      const code = [...since(), ...operands];
      const change =
        mayChange(program, code, minuend) ??
        (subtrahend && !isAbove ? mayChange(program, code, subtrahend) : undefined);
      if (!change) return { guard: condition };
      stale ??= `${quote(condition)} may no longer hold: ${change.message}`;
    }
  }
  return stale ? { stale } : undefined;
}
