// What `require`, `assert` and `if (…) revert` demand, and which of those demands cannot fail.
import type { Expression, Statement } from '../../syntax/nodes.js';
import { closest, unwrap } from '../../syntax/walk.js';
import { isSameExpression } from '../effects/effects.js';
import type { Program } from '../program/program.js';
import { builtinCalledBy } from '../semantics/calls.js';
import { quote } from '../semantics/causes.js';
import { integerValue, isChecked } from '../semantics/constants.js';
import { typeOf } from '../semantics/expression-types.js';
import { variableOf } from '../semantics/references.js';
import { tokenTextsOf } from '../semantics/spelling.js';
import { guardOf } from './guards.js';
import { comparisonOf, supposing } from './ranges/evaluation.js';
import { isAlways } from './ranges/questions.js';

/** Execution goes on only if `condition` has the value `holds`. */
export interface Requirement {
  readonly statement: Statement;
  readonly condition: Expression;
  readonly holds: boolean;
}

function reverts(program: Program, statement: Statement | undefined): boolean {
  if (statement?.type === 'Block') return reverts(program, statement.statements[0]);
  if (statement?.type === 'ExpressionStatement') return builtinCalledBy(program, statement.expression) === 'revert';
  return statement?.type === 'RevertStatement' || statement?.type === 'ThrowStatement';
}

/** The parts of a condition that must each hold. With `orAny`, also those of which one would do. */
export function partsOf({ statement, condition: whole, holds }: Requirement, orAny: boolean): Requirement[] {
  const condition = unwrap(whole);
  if (condition.type === 'UnaryOperation' && condition.operator === '!')
    return partsOf({ statement, condition: condition.subExpression, holds: !holds }, orAny);
  const joints = orAny ? ['&&', '||'] : [holds ? '&&' : '||'];
  return condition.type === 'BinaryOperation' && joints.includes(condition.operator)
    ? [condition.left, condition.right].flatMap((side) => partsOf({ statement, condition: side, holds }, orAny))
    : [{ statement, condition, holds }];
}

export function requirementsOf(program: Program, statement: Statement, orAny = false): Requirement[] {
  if (statement.type === 'IfStatement') {
    const { condition, trueBody } = statement;
    return reverts(program, trueBody) ? partsOf({ statement, condition, holds: false }, orAny) : [];
  }
  const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  const condition = call?.type === 'FunctionCall' ? call.arguments[0] : undefined;
  const isCheck = call && ['require', 'assert'].includes(builtinCalledBy(program, call) ?? '');
  return condition && isCheck ? partsOf({ statement, condition, holds: true }, orAny) : [];
}

/** Why a requirement is met whenever it is reached, as a clause. */
export function whyAlwaysMet(program: Program, requirement: Requirement): string | undefined {
  return tautology(program, requirement) ?? repetition(program, requirement);
}

function tautology(program: Program, { condition, holds }: Requirement): string | undefined {
  const [left, operator, right] = comparisonOf(condition, holds) ?? [];
  if (!left || !right) return undefined;
  const isZero = tokenTextsOf(right).includes('0') && integerValue(program, right) === 0n;
  if (operator === '!=' && isZero && tokenTextsOf(left).join('') === 'msg.sender')
    return 'no call comes from address zero';
  const type = typeOf(program, left);
  if (operator !== '>=' || type?.kind !== 'integer' || type.isSigned) return undefined;
  if (isZero) return `${quote(left)} is unsigned`;
  const declaration = variableOf(program, left)?.parent;
  const sum = unwrap((declaration?.type === 'VariableDeclarationStatement' && declaration.initialValue) || left);
  const isCheckedSum = sum.type === 'BinaryOperation' && sum.operator === '+' && isChecked(program, sum);
  const isTerm = isCheckedSum && [sum.left, sum.right].some((term) => isSameExpression(program, term, right));
  return isTerm && isAlways(program, condition, holds) ? `${quote(sum)} reverts by itself on overflow` : undefined;
}

function repetition(program: Program, { condition, holds }: Requirement): string | undefined {
  const [left, , right] = comparisonOf(condition, holds) ?? [];
  const follows = (earlier: Expression[], outcome: boolean): boolean =>
    supposing(program, earlier, outcome).proves(condition, holds);
  const isOpen = !!left && !follows([], true);
  const guard = guardOf(program, condition, [condition], (earlier, outcome) => {
    // An override may drop a virtual modifier's check.
    const modifier = closest(earlier, 'ModifierDefinition');
    if (modifier?.isVirtual && modifier !== closest(condition, 'ModifierDefinition')) return undefined;
    if (outcome === holds && isSameExpression(program, earlier, condition)) return [condition];
    return isOpen && right && follows([earlier], outcome) ? [left, right] : undefined;
  });
  const check = guard?.stale ? undefined : guard?.condition;
  return check && `the check at ${check.file.cite(check)} has made sure of it`;
}
