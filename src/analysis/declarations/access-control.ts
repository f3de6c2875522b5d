// Functions that only a privileged account gets past the start of, and code that can tell whether ether came with a call.
import type { Callable, Expression, FunctionDefinition, Node, Statement } from '../../syntax/nodes.js';
import type { VariableDeclaration } from '../../syntax/nodes.js';
import { findAll, isStateVariable, ofType, operandsOf, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy, calleeOf, convertedValue } from '../semantics/calls.js';
import { quote } from '../semantics/causes.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { mayAssign, mayWritePartOf } from '../effects/effects.js';
import { typeOf } from '../semantics/expression-types.js';
import { alwaysReverts } from '../flow/paths.js';
import { implementationIn, lineageOf } from '../semantics/inheritance.js';
import type { Program } from '../program/program.js';
import { argumentsFor, variableOf } from '../semantics/references.js';
import { lookup } from '../semantics/scopes.js';
import { contextsOf, trace, type TraceOptions } from '../effects/trace.js';
import { identifiersIn } from '../semantics/identifiers.js';

/** The parameters that hold the caller's address, the code that has run, and how many calls deep the search is. */
interface Frame {
  readonly senders: readonly VariableDeclaration[];
  readonly ahead: readonly Node[];
  readonly depth: number;
  readonly function: FunctionDefinition;
}

const MAX_DEPTH = 4;
/** What code has to name in order to learn anything that the caller decides. */
const CALLERS_CHOICE = ['msg', 'tx', 'caller', 'origin', 'calldataload', 'calldatacopy'];
/** The name of a mapping of privileged accounts. Neither `hasRewards` nor `tokenOwners` is one. */
const PRIVILEGE = /admin|governors|^_*([ms]_|is_?)?(owners|wards)_*$/i;

/** Whether a function starts by turning away every caller but the owner, another stored account or a role's holders. */
export function isRestricted(program: Program, definition: FunctionDefinition): boolean {
  const frame: Frame = { senders: [], ahead: [], depth: 0, function: definition };
  return guards(program, definition, frame);
}

/** What a use of `callable` runs in each contract that the function is part of. */
function bodiesOf(program: Program, callable: Callable, frame: Frame): Callable[] {
  const found = contextsOf(program, frame.function).map(
    (context) => implementationIn(program, lineageOf(program, context).contracts, callable) ?? callable,
  );
  return [...new Set(found)];
}

/** Whether a modifier or a statement turns callers away, before anything can let one finish without passing it. */
function guards(program: Program, callable: Callable, frame: Frame): boolean {
  const ahead = [...frame.ahead];
  for (const use of callable.modifiers) {
    const [modifier] = ofType(lookup(program, use.name, use), 'ModifierDefinition');
    const bodies = modifier ? bodiesOf(program, modifier, frame) : [];
    ahead.push(...use.arguments);
    if (modifier && bodies.every((body) => guards(program, body, { ...frame, ahead, senders: [] }))) return true;
    if (!modifier || !bodies.every((body) => alwaysRunsFunction(program, body))) return false;
    ahead.push(...bodies);
  }
  for (const statement of callable.body?.statements ?? []) {
    if (turnsAway(program, statement, frame)) return !isRigged(program, statement, ahead);
    if (identifiersIn(statement).has('_') || mayFinish(program, statement)) break;
    ahead.push(statement);
  }
  return false;
}

/** Whether the code ahead of a check may write what the check reads, so that any caller may pass. */
function isRigged(program: Program, check: Statement, ahead: readonly Node[]): boolean {
  const read = [...trace(program, [check])].flatMap((effect) => (effect.kind === 'uses' ? effect.variable : []));
  return [...trace(program, ahead, { skipViews: true })].some((effect) => {
    if (effect.kind === 'calls-out') return effect.canWrite;
    return effect.kind !== 'runs-function' && read.some((variable) => mayWritePartOf(program, effect, variable));
  });
}

/** Whether each call that a modifier does not revert gets to its `_`. */
function alwaysRunsFunction(program: Program, { body }: Callable): boolean {
  const runs = (node: Node | null): boolean => {
    if (node?.type === 'ExpressionStatement' && node.expression.type === 'Identifier')
      return node.expression.name === '_';
    if (node?.type !== 'Block') return false;
    const index = node.statements.findIndex(runs);
    return index >= 0 && !node.statements.slice(0, index).some((statement) => mayFinish(program, statement));
  };
  return runs(body);
}

const ENDINGS = ['return', 'stop', 'selfdestruct', 'suicide'];

/** Whether a statement may leave its function, or end the whole call, other than by reverting. */
function mayFinish(program: Program, statement: Statement): boolean {
  if (ENDINGS.some((word) => identifiersIn(statement).has(word))) return true;
  return calleesOf(program, statement)
    .flatMap((callee) => findAll(callee, 'AssemblyCall', 'FunctionCall'))
    .some((call) =>
      ENDINGS.includes(call.type === 'AssemblyCall' ? call.functionName : (builtinCalledBy(program, call) ?? '')),
    );
}

function calleesOf(program: Program, code: Node): Callable[] {
  return [...trace(program, [code])].flatMap((effect) => (effect.kind === 'calls' ? effect.callable : []));
}

function turnsAway(program: Program, statement: Statement, frame: Frame): boolean {
  if (statement.type === 'IfStatement') {
    const isFatal = alwaysReverts(program, statement.trueBody);
    return isFatal && provesPrivilege(program, statement.condition, false, frame);
  }
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'FunctionCall') return false;
  const call = statement.expression;
  const [condition] = call.arguments;
  if (condition && builtinCalledBy(program, call) === 'require')
    return provesPrivilege(program, condition, true, frame);
  return inCallee(program, call, frame, (callee, inner) => guards(program, callee, inner));
}

/** Whether `holds` is true of every body that an internal call may run. */
function inCallee(
  program: Program,
  call: Node,
  frame: Frame,
  holds: (callee: Callable, frame: Frame) => boolean,
): boolean {
  const callee = call.type === 'FunctionCall' ? calleeOf(program, call) : undefined;
  if (call.type !== 'FunctionCall' || callee?.kind !== 'internal' || frame.depth === MAX_DEPTH) return false;
  return callee.functions.every(({ declaration, access }) => {
    const given = argumentsFor(call, declaration.parameters, access);
    return (callee.dispatch === 'virtual' ? bodiesOf(program, declaration, frame) : [declaration]).every((body) => {
      const senders = body.parameters.filter(
        (parameter, index) =>
          given[index] && isSender(program, given[index], frame) && !mayAssign(program, [body], parameter),
      );
      return holds(body, { ...frame, senders, depth: frame.depth + 1 });
    });
  });
}

/** The expression of a function that does nothing but return it. */
function resultOf({ body }: Callable): Expression | undefined {
  const [only] = body?.statements ?? [];
  return (only?.type === 'ReturnStatement' && only.expression) || undefined;
}

function isSender(program: Program, expression: Expression, frame: Frame): boolean {
  const node = unwrap(expression);
  if (node.type === 'MemberAccess')
    return node.memberName === 'sender' && typeOf(program, node.expression)?.kind === 'global';
  if (node.type === 'Identifier') return frame.senders.some((sender) => sender === variableOf(program, node));
  return inCallee(program, node, frame, (callee, inner) => {
    const result = resultOf(callee);
    return result !== undefined && isSender(program, result, inner);
  });
}

/** An account that the contract keeps, and the caller cannot choose. */
function isStoredAccount(program: Program, expression: Expression): boolean {
  const node = unwrap(expression);
  const converted = convertedValue(program, node);
  if (converted) return isStoredAccount(program, converted);
  if (node.type === 'FunctionCall') {
    const isGetter = node.arguments.length === 0 && node.expression.type === 'Identifier';
    return (
      isGetter &&
      !calleesOf(program, node).some((callee) => CALLERS_CHOICE.some((word) => identifiersIn(callee).has(word)))
    );
  }
  const variable = variableOf(program, node);
  return variable !== undefined && isStateVariable(variable);
}

/** Whether a condition has the given value only for a privileged caller. */
function provesPrivilege(program: Program, condition: Expression, value: boolean, frame: Frame): boolean {
  const node = unwrap(condition);
  const proves = (part: Expression): boolean => provesPrivilege(program, part, value, frame);
  if (node.type === 'UnaryOperation') return provesPrivilege(program, node.subExpression, !value, frame);
  if (node.type === 'IndexAccess') {
    return value && PRIVILEGE.test(variableOf(program, node.base)?.name ?? '') && isSender(program, node.index, frame);
  }
  if (node.type === 'FunctionCall') {
    const isRole = identifiersIn(node.expression).has('hasRole');
    const callee = calleeOf(program, node);
    // A registry that the caller names may grant any role.
    if (callee.kind === 'external' && !isStoredAccount(program, callee.target)) return false;
    if (isRole) return value && node.arguments.some((argument) => isSender(program, argument, frame));
    return inCallee(program, node, frame, (callee, inner) => {
      const result = resultOf(callee);
      return result !== undefined && provesPrivilege(program, result, value, inner);
    });
  }
  if (node.type !== 'BinaryOperation') return false;
  const { operator, left, right } = node;
  if (operator === '&&' || operator === '||') {
    return (operator === '&&') === value
      ? operandsOf(node, operator).some(proves)
      : operandsOf(node, operator).every(proves);
  }
  const compares = (a: Expression, b: Expression): boolean =>
    isSender(program, a, frame) && !isSender(program, b, frame) && isStoredAccount(program, b);
  return operator === (value ? '==' : '!=') && (compares(left, right) || compares(right, left));
}

/** Whether `code` may see `msg.value`, which is zero for as long as it is not payable. */
export function mayReadValue(program: Program, code: readonly Node[], options?: TraceOptions): Refusal | undefined {
  const reached = [...code];
  for (const effect of trace(program, code, { ...options, followNames: true })) {
    if (effect.kind === 'calls' || effect.kind === 'names') reached.push(effect.callable);
    else if (['unresolved', 'delegates', 'calls-pointer'].includes(effect.kind)) {
      return refusal(
        'unresolved',
        `${quote(effect.node)} (${effect.node.file.cite(effect.node)}) may run code that reads \`msg.value\``,
        effect.node,
      );
    }
  }
  const read = reached
    .filter((node) => identifiersIn(node).has('value') || identifiersIn(node).has('callvalue'))
    .flatMap((node) => findAll(node, 'MemberAccess', 'AssemblyCall', 'AssemblyIdentifier'))
    .find((node) =>
      node.type === 'MemberAccess'
        ? node.memberName === 'value' && typeOf(program, node.expression)?.kind === 'global'
        : (node.type === 'AssemblyCall' ? node.functionName : node.name) === 'callvalue',
    );
  return read && refusal('observed', `${quote(read)} (${read.file.cite(read)}) would no longer be zero`, read);
}
