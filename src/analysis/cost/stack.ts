// Locals lie on the stack, of which code can reach only the top 16 slots. This estimate follows the legacy code
// generator and errs on the deep side, so that a fix which it lets through compiles.
import type {
  Callable,
  Expression,
  Node,
  VariableDeclaration,
  VariableDeclarationStatement,
} from '../../syntax/nodes.js';
import { ancestors, callableOf, children, closest, contractOf, findAll } from '../../syntax/walk.js';
import { isCallable, isLocal, ofType } from '../../syntax/walk.js';
import { calleeOf } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { typeOf } from '../semantics/expression-types.js';
import { canBeOverridden, familyOf } from '../semantics/inheritance.js';
import { memoized, type Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { localsDeclaredBy, lookup } from '../semantics/scopes.js';
import { spillsToMemory } from './spilling.js';
import { isDynamicArray, locationOf, type Type } from '../semantics/types.js';

const REACH = 16;

function slotsOf(type: Type | undefined): number {
  if (type?.kind === 'tuple') return sum(type.components.map(slotsOf));
  if (type?.kind === 'function') return type.isExternal ? 2 : 1;
  return locationOf(type) === 'calldata' && (isDynamicArray(type) || type?.kind === 'string') ? 2 : 1;
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, next) => total + next, 0);
}

/** The variables on the stack at an offset inside `node`, deepest first. */
function frameAt(program: Program, node: Node, offset: number): VariableDeclaration[] {
  const isHoisted = !versionsOf(program, node.file).allFrom('0.5.0');
  return [node, ...ancestors(node)].reverse().flatMap((scope) => {
    if (!isCallable(scope)) return isHoisted ? [] : localsDeclaredBy(scope, offset);
    return [
      ...localsDeclaredBy(scope, offset),
      ...(isHoisted && scope.body ? findAll(scope.body, 'VariableDeclaration') : []),
      ...localsOfModifiers(program, scope),
    ];
  });
}

/** The parameters and locals of a function's modifiers. An heir may override each, so the largest version counts. */
const localsOfModifiers = memoized((program, callable: Callable): VariableDeclaration[] => {
  const contract = contractOf(callable);
  const size = (locals: VariableDeclaration[]): number => sum(locals.map((it) => slotsOf(typeOfVariable(program, it))));
  return callable.modifiers.flatMap((use) => {
    const named = ofType(lookup(program, use.name, use), 'ModifierDefinition');
    const family = contract && named.some((it) => canBeOverridden(program, it)) ? familyOf(program, contract) : [];
    const overrides = family.flatMap(({ members }) => ofType(members, 'ModifierDefinition'));
    return [...named, ...overrides.filter(({ name }) => name === named[0]?.name)]
      .map((modifier) => findAll(modifier, 'VariableDeclaration'))
      .reduce((largest, next) => (size(next) > size(largest) ? next : largest), []);
  });
});

/** How many slots the expressions around `node` may hold on the stack while it is evaluated. */
function temporariesAt(program: Program, node: Node): number {
  const { parent } = node;
  if (!parent || parent.type === 'Block' || isCallable(parent)) return 0;
  const slots = (nodes: Node[]): number => sum(nodes.map((part) => slotsOf(typeOf(program, part as Expression))));
  const earlier = children(parent).filter(({ end }) => end <= node.start);
  let held = 0;
  if (parent.type === 'Assignment') held = slots([parent.left]);
  else if (parent.type === 'VariableDeclarationStatement') held = reservedBy(program, parent);
  else if (parent.type === 'BinaryOperation') held = parent.operator === '&&' || parent.operator === '||' ? 0 : 1;
  else if (parent.type === 'IndexAccess' || parent.type === 'IndexRangeAccess')
    held = earlier.length > 0 ? slots(earlier) + 1 : 0;
  else if (parent.type === 'TupleExpression') held = slots(earlier) + (parent.isArray ? 2 : 0);
  else if (parent.type === 'NameValueExpression') held = earlier.length + 1;
  else if (parent.type === 'AssemblyCall') held = parent.arguments.length - earlier.length;
  else if (parent.type === 'AssemblyBlock') held = yulLocals(earlier);
  else if (parent.type === 'AssemblyFor' || parent.type === 'AssemblySwitch')
    held = 1 + yulLocals(earlier.flatMap(children));
  else if (parent.type === 'FunctionCall') {
    const { kind } = calleeOf(program, parent);
    const overhead = kind === 'conversion' ? 0 : kind === 'internal' || kind === 'builtin' || kind === 'inert' ? 1 : 3;
    // Events, attached functions and named arguments are not evaluated from left to right.
    const isInOrder = kind !== 'inert' && parent.names.length === 0 && parent.expression !== node;
    const before = parent.arguments.filter(
      (argument) => argument !== node && (!isInOrder || argument.end <= node.start),
    );
    held = overhead + slots(before) + (kind === 'internal' && parent.expression.type === 'MemberAccess' ? 2 : 0);
  }
  return held + temporariesAt(program, parent);
}

/** A declaration takes its slots before its value is worked out. Before 0.5.0 the frame holds them already. */
function reservedBy(program: Program, { file, variables }: VariableDeclarationStatement): number {
  if (!versionsOf(program, file).allFrom('0.5.0')) return 0;
  return sum(variables.map((variable) => (variable ? slotsOf(typeOfVariable(program, variable)) : 0)));
}

function yulLocals(nodes: Node[]): number {
  return sum(ofType(nodes, 'AssemblyLocalDefinition').map(({ names }) => names.length));
}

function depthOf(program: Program, variable: VariableDeclaration, node: Node, offset: number): number {
  const frame = frameAt(program, node, offset);
  const above = frame.slice(Math.max(0, frame.indexOf(variable)));
  return sum(above.map((local) => slotsOf(typeOfVariable(program, local))));
}

function isUnlimited(program: Program, node: Node): boolean {
  const callable = callableOf(node);
  return callable !== undefined && spillsToMemory(program, callable);
}

/** Whether `extra` more slots can lie on the stack from `statement` to the end of its block. */
export function hasRoomFrom(program: Program, statement: Node, extra = 1): boolean {
  const block = statement.parent && closest(statement.parent, 'Block');
  const callable = callableOf(statement);
  if (!block || !callable) return false;
  if (isUnlimited(program, statement)) return true;
  // Whatever follows `_` sits on top of a modifier's locals, and cannot be seen from here.
  const placeholders = findAll(block, 'Identifier').filter(
    ({ name, start }) => name === '_' && start > statement.start,
  );
  if (placeholders.length > 0) return false;

  const isHoisted = !versionsOf(program, statement.file).allFrom('0.5.0');
  // Before 0.5.0 all locals stay until the function returns, which has to reach below them.
  const frame = isHoisted ? frameAt(program, statement, statement.start) : [];
  if (sum(frame.map((variable) => slotsOf(typeOfVariable(program, variable)))) + extra > REACH) return false;
  const nodes = findAll(isHoisted ? callable : block, 'Identifier', 'AssemblyIdentifier', 'ReturnStatement');
  return nodes
    .filter((node) => isHoisted || node.start >= statement.start)
    .every((node) => {
      const isReturn = node.type === 'ReturnStatement';
      const variable = isReturn ? callable.returnParameters[0] : variableOf(program, node);
      if (!variable || !isLocal(variable) || (!isHoisted && variable.start > statement.start)) return true;
      const returned = isReturn && node.expression ? slotsOf(typeOf(program, node.expression)) : 0;
      const depth = depthOf(program, variable, node, node.start) + returned + temporariesAt(program, node);
      return depth + extra <= REACH;
    });
}

/** Whether a statement at the very end of `body` could still update `variable`. */
export function canUpdateAtEnd(program: Program, body: Node, variable: VariableDeclaration): boolean {
  return isUnlimited(program, body) || depthOf(program, variable, body, body.end) + 2 <= REACH;
}

// The ABI coder's own functions hold the values that they are given, and need the rest of the reach for themselves.
const CODER_REACH = 10;

/**
 * Whether a function still compiles with the `moved` variables in calldata, where a dynamic array takes a second slot.
 * `passed` are the expressions that hand such an array on whole.
 */
export function hasRoomForCalldata(
  program: Program,
  callable: Callable,
  moved: readonly VariableDeclaration[],
  passed: readonly Expression[],
): boolean {
  if (isUnlimited(program, callable)) return true;
  const isDynamic = (type: Type | undefined): boolean => isDynamicArray(type) || type?.kind === 'string';
  const wide = moved.filter((variable) => isDynamic(typeOfVariable(program, variable)));
  const slots = (variables: VariableDeclaration[]): number =>
    sum(variables.map((variable) => slotsOf(typeOfVariable(program, variable)) + Number(wide.includes(variable))));
  const { parameters, returnParameters } = callable;
  if (parameters.some((parameter) => wide.includes(parameter))) {
    const isDecoded = callable.type === 'FunctionDefinition' && !['internal', 'private'].includes(callable.visibility);
    if (slots([...parameters, ...returnParameters]) > REACH || (isDecoded && slots(parameters) > CODER_REACH))
      return false;
  }
  const held = passed.filter((node) => isDynamic(typeOf(program, node)));
  const isEncodable = held.every(({ parent }) => {
    if (parent?.type !== 'FunctionCall' && parent?.type !== 'TupleExpression') return true;
    const values = parent.type === 'FunctionCall' ? parent.arguments : parent.components.flatMap((part) => part ?? []);
    return sum(values.map((value) => slotsOf(typeOf(program, value)) + Number(held.includes(value)))) <= CODER_REACH;
  });
  return (
    isEncodable &&
    findAll(callable, 'Identifier', 'ReturnStatement').every((node) => {
      const isReturn = node.type === 'ReturnStatement';
      const variable = isReturn ? returnParameters[0] : variableOf(program, node);
      if (!variable || !isLocal(variable)) return true;
      const frame = frameAt(program, node, node.start);
      const above = frame.slice(Math.max(0, frame.indexOf(variable)));
      const around = ancestors(node);
      const extra =
        held.filter((other) => other !== node && other.parent && around.includes(other.parent)).length +
        ofType(around, 'IndexAccess').filter(({ base }) => base.end <= node.start).length;
      if (extra === 0 && !above.some((local) => wide.includes(local))) return true;
      const returned = isReturn && node.expression ? slotsOf(typeOf(program, node.expression)) : 0;
      return slots(above) + extra + returned + temporariesAt(program, node) <= REACH;
    })
  );
}

/** Whether `use` could read or assign a local: one that exists, or a new one declared just before a statement. */
export function isInReach(program: Program, local: Node, use: Node): boolean {
  if (isUnlimited(program, use)) return true;
  const isHoisted = !versionsOf(program, use.file).allFrom('0.5.0');
  const later = findAll(callableOf(use) ?? use, 'VariableDeclaration').filter(({ start }) => start >= local.start);
  const above = isHoisted ? later : frameAt(program, use, use.start).filter((variable) => later.includes(variable));
  const depth =
    local.type === 'VariableDeclaration'
      ? depthOf(program, local, use, use.start)
      : 1 + sum(above.map((variable) => slotsOf(typeOfVariable(program, variable))));
  // One more for the operand that `x += y` gains when it is spelled out.
  return depth + temporariesAt(program, use) + 1 <= REACH;
}
