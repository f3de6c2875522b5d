// How the legacy code generator lays out a function's stack. The estimate errs on the deep side.
import type { Callable, Expression, Node, VariableDeclaration } from '../../syntax/nodes.js';
import type { VariableDeclarationStatement } from '../../syntax/nodes.js';
import { ancestors, children, findAll, isCallable, isLocal, ofType } from '../../syntax/walk.js';
import { versionsOfModifier } from '../flow/graphs.js';
import { memoized, type Program } from '../program/program.js';
import { calleeOf } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { typeOf } from '../semantics/expression-types.js';
import { variableOf } from '../semantics/references.js';
import { isDynamicArray, locationOf, type Type } from '../semantics/types.js';

/** Code that reads or assigns a local, and how many slots it reaches down for that. */
export interface Reach {
  readonly node: Node;
  readonly variable: VariableDeclaration;
  readonly depth: number;
}

export interface Frame {
  /** Before 0.5.0 every local has its slot from the start of the function to its end. */
  readonly isHoisted: boolean;
  readonly reaches: readonly Reach[];
  /** The slots that variables take where a node starts. */
  heightAt(node: Node): number;
  /** The same just before a statement ends. */
  heightAtEnd(statement: Node): number;
  /** The slots below a variable. */
  baseOf(variable: VariableDeclaration): number;
}

export function slotsOf(type: Type | undefined): number {
  if (type?.kind === 'tuple') return sum(type.components.map(slotsOf));
  if (type?.kind === 'function') return type.isExternal ? 2 : 1;
  return locationOf(type) === 'calldata' && (isDynamicArray(type) || type?.kind === 'string') ? 2 : 1;
}

export function sum(numbers: number[]): number {
  return numbers.reduce((total, next) => total + next, 0);
}

export function slotsTakenBy(program: Program, variables: readonly (VariableDeclaration | null)[]): number {
  return sum(variables.map((variable) => (variable ? slotsOf(typeOfVariable(program, variable)) : 0)));
}

export const frameOf = memoized((program, callable: Callable): Frame => {
  const isHoisted = !versionsOf(program, callable.file).allFrom('0.5.0');
  const bases = new Map<VariableDeclaration, number>();
  const spans = new Map<Node, { readonly start: number; readonly end: number }>();
  const push = (variables: readonly (VariableDeclaration | null)[], start: number): number =>
    ofType(variables, 'VariableDeclaration').reduce((height, variable) => {
      if (bases.has(variable)) return height;
      bases.set(variable, height);
      return height + slotsTakenBy(program, [variable]);
    }, start);
  // Gives the height after the statement, which only a declaration changes.
  const place = (node: Node, start: number): number => {
    let end = node.type === 'CatchClause' ? push(node.parameters, start) : start;
    for (const child of children(node).filter(({ type }) => /Statement$|^Block$|^CatchClause$/.test(type))) {
      if (node.type === 'TryStatement' && child === node.body) place(child, push(node.returnParameters, start));
      else end = place(child, end);
    }
    spans.set(node, { start, end });
    return node.type === 'VariableDeclarationStatement' ? push(node.variables, start) : start;
  };
  const { parameters, returnParameters, body } = callable;
  const hoisted = isHoisted && body ? findAll(body, 'VariableDeclaration') : [];
  const bottom = push([...parameters, ...returnParameters, ...hoisted], 0) + slotsOfModifiers(program, callable);
  if (body) place(body, bottom);

  const heightAt = (node: Node): number => {
    const statement = spans.has(node) ? node : ancestors(node).find((next) => spans.has(next));
    // The condition and the step of a `for` lie above its counter.
    const span = statement && spans.get(statement);
    return (statement !== node && statement?.type === 'ForStatement' ? span?.end : span?.start) ?? bottom;
  };
  const baseOf = (variable: VariableDeclaration): number => bases.get(variable) ?? 0;
  const reaches = findAll(callable, 'Identifier', 'AssemblyIdentifier', 'ReturnStatement').flatMap((node) => {
    const isReturn = node.type === 'ReturnStatement';
    const variable = isReturn ? returnParameters[0] : variableOf(program, node);
    if (!variable || !isLocal(variable)) return [];
    const returned = isReturn && node.expression ? slotsOf(typeOf(program, node.expression)) : 0;
    return { node, variable, depth: heightAt(node) - baseOf(variable) + returned + temporariesAt(program, node) };
  });
  return { isHoisted, reaches, heightAt, heightAtEnd: (node) => spans.get(node)?.end ?? bottom, baseOf };
});

/** A derived contract may override each modifier, so its largest version counts. */
function slotsOfModifiers(program: Program, { modifiers }: Callable): number {
  const size = (version: Callable | undefined): number =>
    version ? slotsTakenBy(program, findAll(version, 'VariableDeclaration')) : 0;
  return sum(modifiers.map((use) => Math.max(0, ...versionsOfModifier(program, use).map(size))));
}

/** How many slots the expressions around `node` may hold on the stack while it is evaluated. */
export function temporariesAt(program: Program, node: Node): number {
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
  return versionsOf(program, file).allFrom('0.5.0') ? slotsTakenBy(program, variables) : 0;
}

function yulLocals(nodes: Node[]): number {
  return sum(ofType(nodes, 'AssemblyLocalDefinition').map(({ names }) => names.length));
}
