// Where in storage an expression may point, and whether two such places can be the same.
import type { Callable, Expression, FunctionCall, Node } from '../../syntax/nodes.js';
import type { VariableDeclaration } from '../../syntax/nodes.js';
import { contains } from '../../syntax/text.js';
import { callableOf, contractOf, findAll, isLocal, isStateVariable, unwrap } from '../../syntax/walk.js';
import { calleeOf, convertedValue } from '../semantics/calls.js';
import { mayPointAnywhere } from './casts.js';
import { versionsOf } from '../semantics/compilers.js';
import { constantInAssembly } from '../semantics/assembly-constants.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { typeOf } from '../semantics/expression-types.js';
import { canBeOverridden, derivedContractsOf } from '../semantics/inheritance.js';
import { memoized, type Program } from '../program/program.js';
import { argumentsFor, referencesTo, variableOf } from '../semantics/references.js';
import { locationOf, typeKey, type Type } from '../semantics/types.js';

export type Root =
  | { readonly kind: 'state'; readonly variable: VariableDeclaration }
  /** A pointer that assembly set to a constant, as namespaced storage does. */
  | { readonly kind: 'slot'; readonly slot: bigint }
  /** Whatever the caller passes for a storage parameter. */
  | { readonly kind: 'parameter'; readonly variable: VariableDeclaration }
  /** Any place of the right type. */
  | { readonly kind: 'typed' }
  /** Any slot at all. */
  | { readonly kind: 'raw' };

/** A field, or with no field any element: two keys of a mapping may always be equal. */
export interface Step {
  readonly field?: VariableDeclaration | undefined;
  readonly type: Type | undefined;
}

export interface Place {
  readonly root: Root;
  /** The first step is the root itself. */
  readonly steps: readonly Step[];
}

export const ANYWHERE: Place = { root: { kind: 'raw' }, steps: [{ type: undefined }] };

// Recursive structs have paths without end; past this length a place is known by its type alone.
const MAX_STEPS = 8;

function rooted(root: Root, type: Type | undefined): Place {
  return { root, steps: [{ type }] };
}

/** A part of a place. */
export function extend(place: Place, steps: readonly Step[]): Place {
  const all = [...place.steps, ...steps];
  if (all.length <= MAX_STEPS) return { root: place.root, steps: all };
  return place.root.kind === 'raw' ? ANYWHERE : rooted({ kind: 'typed' }, all.at(-1)?.type);
}

/** The places that an expression in storage may denote. */
export function placesOf(program: Program, expression: Expression): Place[] {
  const node = unwrap(expression);
  const type = typeOf(program, node);
  const variable = variableOf(program, node);
  if (variable && isStateVariable(variable)) return [rooted({ kind: 'state', variable }, type)];
  if (variable && isLocal(variable)) return targetsOfPointer(program, variable) ?? [rooted({ kind: 'typed' }, type)];
  switch (node.type) {
    case 'MemberAccess':
      return variable
        ? placesOf(program, node.expression).map((place) => extend(place, [{ field: variable, type }]))
        : [ANYWHERE];
    case 'IndexAccess':
      return placesOf(program, node.base).map((place) => extend(place, [{ type }]));
    case 'Conditional':
      return [...placesOf(program, node.trueExpression), ...placesOf(program, node.falseExpression)];
    case 'FunctionCall':
      return placesReturnedBy(program, node);
    default:
      return [ANYWHERE];
  }
}

/** Every place that a storage pointer is ever set to; undefined while that is being worked out. */
const targetsOfPointer: (program: Program, pointer: VariableDeclaration) => Place[] | undefined = memoized(
  (program, pointer: VariableDeclaration): Place[] | undefined => {
    const type = typeOfVariable(program, pointer);
    const { parent } = pointer;
    if (locationOf(type) !== 'storage') return [ANYWHERE];
    const targets: Place[] = [];
    if (parent?.type === 'VariableDeclarationStatement') {
      // A pointer that is declared without a value points at slot 0 before 0.5.0.
      const value = parent.variables.length === 1 ? parent.initialValue : null;
      const isSetLater = !parent.initialValue && versionsOf(program, pointer.file).allFrom('0.5.0');
      targets.push(...(value ? placesOf(program, value) : isSetLater ? [] : [ANYWHERE]));
    } else if (callableOf(pointer)?.parameters.includes(pointer)) {
      targets.push(rooted({ kind: 'parameter', variable: pointer }, type));
    } else if (parent?.type === 'TryStatement') targets.push(...placesOf(program, parent.expression));
    const references = referencesTo(program, pointer);
    for (const reference of references) targets.push(...targetsAssignedAt(program, reference, type));
    return references.some((use) => mayBeUnset(program, pointer, use)) ? [...targets, ANYWHERE] : targets;
  },
  () => undefined,
);

/**
 * Whether a pointer may still be at slot 0. Before 0.5.0 that is so for a result, and for a local whose declaration may
 * not have run. Later, `p = p` was a way round the compiler's check.
 */
function mayBeUnset(program: Program, pointer: VariableDeclaration, use: Node): boolean {
  const { parent } = pointer;
  if (use.parent?.type === 'Assignment' && use.parent.left === use && variableOf(program, use.parent.right) === pointer)
    return true;
  if (!parent || versionsOf(program, pointer.file).allFrom('0.5.0')) return false;
  if (parent.type === 'FunctionDefinition') return parent.returnParameters.includes(pointer);
  return (
    parent.type === 'VariableDeclarationStatement' &&
    (use.start < parent.end || !contains(parent.parent ?? parent, use))
  );
}

function targetsAssignedAt(program: Program, reference: Node, type: Type | undefined): Place[] {
  let target = reference;
  while (target.parent?.type === 'TupleExpression') target = target.parent;
  const { parent } = target;
  if (parent?.type === 'Assignment' && parent.left === target) {
    return target === reference ? placesOf(program, parent.right) : [ANYWHERE];
  }
  if (parent?.type !== 'AssemblyAssignment' || parent.expression === reference) return [];
  const slot = constantInAssembly(program, parent.expression);
  return [slot === undefined ? ANYWHERE : rooted({ kind: 'slot', slot }, type)];
}

function placesReturnedBy(program: Program, call: FunctionCall): Place[] {
  const callee = calleeOf(program, call);
  const converted = convertedValue(program, call);
  if (converted) return placesOf(program, converted);
  if (callee.kind === 'builtin' && callee.name === 'array.push' && callee.receiver) {
    return placesOf(program, callee.receiver).map((place) => extend(place, [{ type: typeOf(program, call) }]));
  }
  if (callee.kind !== 'internal') return [ANYWHERE];
  return callee.functions.flatMap(({ declaration, access }) => {
    if (canBeOverridden(program, declaration)) return [ANYWHERE];
    const given = argumentsFor(call, declaration.parameters, access);
    const passed = (parameter: VariableDeclaration): Place[] => {
      const argument = given[declaration.parameters.indexOf(parameter)];
      return argument ? placesOf(program, argument) : [ANYWHERE];
    };
    return resultsOf(program, declaration).flatMap((place) => substitute(place, passed));
  });
}

const resultsOf: (program: Program, callable: Callable) => Place[] = memoized(
  (program, callable: Callable): Place[] => {
    const [result, ...more] = callable.returnParameters;
    if (!result || more.length > 0 || !callable.body) return [ANYWHERE];
    // Before 0.5.0 a function could end without a pointer, which then is to slot 0.
    const mayEndEarly = callable.modifiers.length > 0 || callable.body.statements.at(-1)?.type !== 'ReturnStatement';
    if (mayEndEarly && !versionsOf(program, callable.file).allFrom('0.5.0')) return [ANYWHERE];
    const returned = findAll(callable.body, 'ReturnStatement').flatMap(({ expression }) => expression ?? []);
    const named = result.name ? (targetsOfPointer(program, result) ?? [ANYWHERE]) : [];
    const places = [...returned.flatMap((expression) => placesOf(program, expression)), ...named];
    return places.length > 0 ? places : [ANYWHERE];
  },
  () => [ANYWHERE],
);

/** A place as its function's caller sees it, given what was passed for each parameter. */
export function substitute(place: Place, passed: (parameter: VariableDeclaration) => Place[] | undefined): Place[] {
  const bases = place.root.kind === 'parameter' ? passed(place.root.variable) : undefined;
  return bases?.map((base) => extend(base, place.steps.slice(1))) ?? [place];
}

/** Whether `outer` may be `inner` or hold it, so that writing all of the one may change the other. */
export function mayHold(program: Program, outer: Place, inner: Place): boolean {
  const [a, b] = [outer.root, inner.root];
  if (a.kind === 'raw' || b.kind === 'raw') return true;
  if (isFixed(a) && isFixed(b) && !isSameRoot(outer, inner)) return mayCollide(program, a, b);
  if (!isFixed(b) && typeHolds(program, outer.steps.at(-1)?.type, inner.steps[0]?.type)) return true;
  if (inner.steps.some((_, last) => endsAlike(outer, { root: b, steps: inner.steps.slice(0, last + 1) }))) return true;
  // The parts of one type lie apart wherever it is.
  const isOneRoot = a.kind === 'parameter' && b.kind === 'parameter' && a.variable === b.variable;
  return !isOneRoot && [a, b].some((root) => root.kind === 'parameter' && mayPointAnywhere(program, root.variable));
}

function isFixed(root: Root): boolean {
  return root.kind === 'state' || root.kind === 'slot';
}

function isSameRoot({ root: a, steps: [first] }: Place, { root: b, steps: [second] }: Place): boolean {
  if (a.kind === 'state' && b.kind === 'state') return a.variable === b.variable;
  return a.kind === 'slot' && b.kind === 'slot' && a.slot === b.slot && typeKey(first?.type) === typeKey(second?.type);
}

/** Whether `layout at` may move a state variable away from the first slots. */
function isRelocated(program: Program, root: Root): boolean {
  const contract = root.kind === 'state' ? contractOf(root.variable) : undefined;
  return contract !== undefined && derivedContractsOf(program, contract).some(({ storageLayout }) => storageLayout);
}

/** State variables lie near slot 0, and nothing is so large as to span the distance between two hashes. */
function mayCollide(program: Program, a: Root, b: Root): boolean {
  if (a.kind === 'state' && b.kind === 'state') return false;
  if (isRelocated(program, a) || isRelocated(program, b)) return true;
  const distance = (a.kind === 'slot' ? a.slot : 0n) - (b.kind === 'slot' ? b.slot : 0n);
  return distance < 2n ** 64n && distance > -(2n ** 64n);
}

/** Whether two places may be one: read from their ends, they agree as far as both are known. */
function endsAlike(a: Place, b: Place): boolean {
  const [shorter, longer] = a.steps.length <= b.steps.length ? [a, b] : [b, a];
  const offset = longer.steps.length - shorter.steps.length;
  if (offset > 0 && isFixed(shorter.root)) return false;
  return shorter.steps.every((step, index) => {
    const other = longer.steps[offset + index];
    return mayBeSameType(step.type, other?.type) && (index === 0 || step.field === other?.field);
  });
}

export function mayBeSameType(a: Type | undefined, b: Type | undefined): boolean {
  // `bytes(text)` is another view of the same place.
  const key = (type: Type): string => typeKey(type).replace('string', 'bytes');
  return !a || !b || key(a) === key(b);
}

/** Whether a value of one type has a part of another, other than through a mapping, which no write reaches into. */
function typeHolds(
  program: Program,
  outer: Type | undefined,
  inner: Type | undefined,
  seen = new Set<Node>(),
): boolean {
  let parts: (Type | undefined)[] = [];
  if (outer?.kind === 'array') parts = [outer.element];
  if (outer?.kind === 'bytes' || outer?.kind === 'string') parts = [{ kind: 'fixedBytes', size: 1 }];
  if (outer?.kind === 'struct' && !seen.has(outer.definition)) {
    seen.add(outer.definition);
    parts = outer.definition.members.map((field) => typeOfVariable(program, field));
  }
  return parts.some((part) => mayBeSameType(part, inner) || typeHolds(program, part, inner, seen));
}
