// What `require`, `assert` and `if (…) revert` demand, and which of those demands cannot fail.
import type { Callable, Expression, Node, Statement } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { contains } from '../../syntax/text.js';
import { findAll, ofType, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy } from '../semantics/calls.js';
import { boundsOf, integerValue, isChecked } from '../semantics/constants.js';
import { quote } from '../semantics/causes.js';
import { isSameExpression, mayChange } from '../effects/effects.js';
import { typeOf } from '../semantics/expression-types.js';
import { canComplete } from './paths.js';
import type { Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { lookup } from '../semantics/scopes.js';
import { callablesWith, wordsOf } from '../semantics/spelling.js';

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
function partsOf({ statement, condition: whole, holds }: Requirement, orAny: boolean): Requirement[] {
  const condition = unwrap(whole);
  if (condition.type === 'UnaryOperation' && condition.operator === '!')
    return partsOf({ statement, condition: condition.subExpression, holds: !holds }, orAny);
  const joints = orAny ? ['&&', '||'] : [holds ? '&&' : '||'];
  return condition.type === 'BinaryOperation' && joints.includes(condition.operator)
    ? [condition.left, condition.right].flatMap((side) => partsOf({ statement, condition: side, holds }, orAny))
    : [{ statement, condition, holds }];
}

function requirementsOf(program: Program, statement: Statement, orAny = false): Requirement[] {
  if (statement.type === 'IfStatement') {
    const { condition, trueBody } = statement;
    return reverts(program, trueBody) ? partsOf({ statement, condition, holds: false }, orAny) : [];
  }
  const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  const condition = call?.type === 'FunctionCall' ? call.arguments[0] : undefined;
  const isCheck = call && ['require', 'assert'].includes(builtinCalledBy(program, call) ?? '');
  return condition && isCheck ? partsOf({ statement, condition, holds: true }, orAny) : [];
}

function requirementsIn(program: Program, code: Node): Requirement[] {
  return findAll(code, 'IfStatement', 'ExpressionStatement').flatMap((next) => requirementsOf(program, next));
}

/**
 * The conditions that some code may set on getting to `goals`: its requirements, an `if` that leaves by any way, and an
 * `if` around a goal or a modifier's `_`.
 */
export function guardsIn(program: Program, code: Node, goals: readonly Node[], orAny: boolean): Requirement[] {
  return findAll(code, 'IfStatement', 'ExpressionStatement').flatMap((statement) => {
    if (statement.type !== 'IfStatement') return requirementsOf(program, statement, orAny);
    const { condition, trueBody, falseBody } = statement;
    const leadsOn = (branch: Statement | null): boolean =>
      !!branch &&
      (wordsOf(branch).includes('_') || goals.some((goal) => goal.file === branch.file && contains(branch, goal)));
    const turnsAway = (branch: Statement | null): boolean =>
      !!branch && !leadsOn(branch) && !canComplete(program, branch);
    const needs = (taken: Statement | null, other: Statement | null): boolean =>
      turnsAway(other) || (leadsOn(taken) && !leadsOn(other));
    const values = [needs(trueBody, falseBody) ? true : [], needs(falseBody, trueBody) ? false : []].flat();
    return values.flatMap((holds) => partsOf({ statement, condition, holds }, orAny));
  });
}

const OPPOSITES: Record<string, string> = { '==': '!=', '!=': '==', '<': '>=', '>=': '<', '>': '<=', '<=': '>' };

/** A requirement as a comparison that holds, with one of `==`, `!=`, `>` and `>=`. */
export function comparisonOf({ condition, holds }: Requirement): [Expression, string, Expression] | undefined {
  if (condition.type !== 'BinaryOperation' || !(condition.operator in OPPOSITES)) return undefined;
  const operator = holds ? condition.operator : (OPPOSITES[condition.operator] ?? '');
  const [left, right] = [unwrap(condition.left), unwrap(condition.right)];
  return operator.startsWith('<') ? [right, operator.replace('<', '>'), left] : [left, operator, right];
}

/** The requirements of a file that are met whenever they are reached, each with the reason. */
export function idleRequirementsIn(program: Program, file: SourceFile): (Requirement & { cause: string })[] {
  return callablesWith(file, ['require', 'assert', 'revert'])
    .filter((callable) => mayHoldIdleCheck(program, callable))
    .flatMap((callable) => requirementsIn(program, callable))
    .flatMap((requirement) => {
      const cause = tautology(program, requirement) ?? repetition(program, requirement);
      return cause ? { ...requirement, cause } : [];
    });
}

/** The tokens of each part of each condition in some code, with spaces between and around. */
function spelledConditions(code: Node): string[] {
  const words = wordsOf(code);
  return words.flatMap((word, start) => {
    if ((word !== 'if' && word !== 'require' && word !== 'assert') || words[start + 1] !== '(') return [];
    let end = start + 2;
    for (let depth = 0; end < words.length && (depth > 0 || (words[end] !== ')' && words[end] !== ',')); end++) {
      depth += Number(words[end] === '(') - Number(words[end] === ')');
    }
    const isCheck = word !== 'if' || words.slice(end + 1, end + 3).includes('revert');
    return isCheck ? ` ${words.slice(start + 2, end).join(' ')} `.split(/&&|\|\|/) : [];
  });
}

const IDLE_SPELLINGS = [' >= 0 ', ' < 0 ', ' 0 <= ', ' sender != address ( 0 ) ', ' sender == address ( 0 ) '];

function mayHoldIdleCheck(program: Program, callable: Callable): boolean {
  const own = spelledConditions(callable);
  if (own.some((text) => IDLE_SPELLINGS.some((idle) => text.includes(idle)))) return true;
  const words = own.some((text) => / (>=|<=?|>) /.test(text)) ? wordsOf(callable) : [];
  const sums = words.flatMap((word, at) => (word === '+' && words[at - 2] === '=' ? ` ${words[at - 3] ?? ''} ` : []));
  if (own.some((text) => text.includes(' + ') || sums.some((sum) => text.includes(sum)))) return true;
  const all = [...own, ...modifiersOf(program, callable).flatMap((next) => [...new Set(spelledConditions(next))])];
  return own.length > 0 && new Set(all).size < all.length;
}

function modifiersOf(program: Program, callable: Callable): Callable[] {
  return callable.modifiers.flatMap((use) => ofType(lookup(program, use.name, use), 'ModifierDefinition'));
}

function tautology(program: Program, requirement: Requirement): string | undefined {
  const [left, operator, right] = comparisonOf(requirement) ?? [];
  if (!left || !right) return undefined;
  const type = typeOf(program, left);
  const isUnsigned = type?.kind === 'integer' && !type.isSigned && boundsOf(program, right)?.min === 0n;
  const isZero = wordsOf(right).includes('0') && integerValue(program, right) === 0n;
  if (operator === '!=' && isZero && wordsOf(left).join('') === 'msg.sender') return 'no call comes from address zero';
  if (operator !== '>=' || !isUnsigned) return undefined;
  if (isZero) return `${quote(left)} is unsigned`;
  const sum = valueJustGiven(program, left, requirement.statement) ?? left;
  const isCheckedSum = sum.type === 'BinaryOperation' && sum.operator === '+' && isChecked(program, sum);
  return isCheckedSum && [sum.left, sum.right].some((term) => isSteady(program, [], term, right))
    ? `${quote(sum)} reverts by itself on overflow`
    : undefined;
}

/** The initial value of a local that is declared by the statement before. */
function valueJustGiven(program: Program, name: Expression, statement: Statement): Expression | undefined {
  const declaration = variableOf(program, name)?.parent;
  const isJustBefore = declaration?.type === 'VariableDeclarationStatement' && before(statement).at(-1) === declaration;
  return isJustBefore && declaration.initialValue ? unwrap(declaration.initialValue) : undefined;
}

function before(statement: Statement): Statement[] {
  const siblings = statement.parent?.type === 'Block' ? statement.parent.statements : [];
  return siblings.slice(0, Math.max(0, siblings.indexOf(statement)));
}

/** Whether two expressions have one value, though `between` runs after the first. */
function isSteady(program: Program, between: readonly Node[], first: Expression, second: Expression): boolean {
  return isSameExpression(program, first, second) && !mayChange(program, between, second);
}

function repetition(program: Program, { statement, condition, holds }: Requirement): string | undefined {
  const callable = statement.parent?.parent;
  const isTopLevel = callable?.type === 'FunctionDefinition';
  // An override may drop a virtual modifier's check.
  const modifiers = isTopLevel ? modifiersOf(program, callable) : [];
  const earlier = [
    ...modifiers.flatMap(({ body, isVirtual }): Statement[] => {
      const statements = body?.statements ?? [];
      const opening = statements.findIndex((next) => wordsOf(next).includes('_'));
      const isPlain = !isVirtual && opening >= 0 && statements[opening]?.type === 'ExpressionStatement';
      return isPlain ? statements.slice(0, opening) : body ? [body] : [];
    }),
    ...before(statement),
  ];
  const first = earlier.findLast((candidate, index) =>
    requirementsOf(program, candidate).some(
      (other) =>
        other.holds === holds && isSteady(program, [...earlier.slice(index), condition], other.condition, condition),
    ),
  );
  return first && `the check at ${first.file.cite(first)} has made sure of it`;
}
