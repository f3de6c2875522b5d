// What a function does with the array, string or struct that one of its variables refers to.
import type {
  Callable,
  Expression,
  FunctionCall,
  FunctionDefinition,
  Node,
  VariableDeclaration,
} from '../../syntax/nodes.js';
import { callableOf, contractOf, isLocal, ofType, unwrap } from '../../syntax/walk.js';
import { builtinCalledBy, calledExpression, calleeOf, convertedValue } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { converts } from '../semantics/conversions.js';
import { typeOfVariable } from '../semantics/declared-types.js';
import { firstRefusal, quote } from '../semantics/causes.js';
import { refusal, type Refusal } from '../semantics/refusals.js';
import { typeOf } from '../semantics/expression-types.js';
import { canBeOverridden, familyOf, gapInFamily } from '../semantics/inheritance.js';
import { isExtendedElsewhere, relativesOf } from '../semantics/overrides.js';
import { memoized, type Program } from '../program/program.js';
import {
  argumentsFor,
  candidatesFor,
  declarationOf,
  referencesTo,
  variableOf,
  type Referent,
} from '../semantics/references.js';
import { lookup } from '../semantics/scopes.js';
import { isValueType, locationOf, withLocation, type Type } from '../semantics/types.js';
import { attachedFunctions } from '../semantics/using-for.js';

/** `node` is the part of the data that is used, such as `orders[i].owner`. */
export type DataUse = { readonly node: Expression; readonly type: Type | undefined } &
  /** `reads`: takes a value out of it. `copies`: puts it in a struct that is at once stored or encoded. */
  (
    | { readonly kind: 'reads' | 'encodes' | 'hashes' | 'copies' }
    | { readonly kind: 'stores'; readonly target: Type | undefined }
    /** Gives it another name: a local, or a parameter of an internal function or a modifier. */
    | { readonly kind: 'binds'; readonly variable: VariableDeclaration }
    /** `escapes`: goes where it is not followed. */
    | { readonly kind: 'writes' | 'escapes' }
  );

export const dataUsesOf = memoized((program, variable: VariableDeclaration): DataUse[] =>
  (variable.name ? referencesTo(program, variable) : []).map((reference) =>
    reference.type === 'AssemblyIdentifier'
      ? { kind: 'escapes', node: reference as Node as Expression, type: undefined }
      : useOf(program, reference),
  ),
);

/** What an expression is a part or another view of: the `a` of `a[i]`, `a.b`, `(a)` and `bytes(a)`. */
export function holderOf(program: Program, node: Node): Expression | undefined {
  if (node.type === 'IndexAccess') return node.base;
  if (node.type === 'MemberAccess') {
    const isPart = node.memberName === 'length' || variableOf(program, node)?.parent?.type === 'StructDefinition';
    return isPart ? node.expression : undefined;
  }
  if (node.type === 'TupleExpression') return unwrap(node) === node ? undefined : (node.components[0] ?? undefined);
  return node.type === 'FunctionCall' ? convertedValue(program, node) : undefined;
}

/** The local or parameter whose data an expression is a part of. */
export function rootOf(program: Program, node: Expression): VariableDeclaration | undefined {
  const holder = holderOf(program, node);
  if (holder) return rootOf(program, holder);
  const variable = variableOf(program, node);
  return variable && isLocal(variable) ? variable : undefined;
}

function useOf(program: Program, node: Expression): DataUse {
  const { parent } = node;
  const type = typeOf(program, node);
  const use = (kind: Exclude<DataUse['kind'], 'stores' | 'binds'>): DataUse => ({ kind, node, type });
  const binding = (variable: VariableDeclaration | null | undefined): DataUse =>
    variable ? { kind: 'binds', variable, node, type } : use('escapes');
  if (isWritten(node)) return use('writes');
  if (isValueType(type)) return use('reads');
  if (!parent || !locationOf(type)) return use('escapes');
  if (holderOf(program, parent) === node) return useOf(program, parent as Expression);
  switch (parent.type) {
    case 'IndexAccess':
      return use('encodes');
    case 'Assignment': {
      const target = typeOf(program, parent.left);
      return locationOf(target) === 'storage' ? { kind: 'stores', target, node, type } : use('escapes');
    }
    case 'VariableDeclarationStatement':
      return binding(parent.variables.length === 1 ? parent.variables[0] : undefined);
    case 'ModifierInvocation': {
      const [modifier] = ofType(lookup(program, parent.name, parent), 'ModifierDefinition');
      return binding(modifier?.parameters[parent.arguments.indexOf(node)]);
    }
    case 'TupleExpression': {
      const isCall = !parent.isArray && parent.parent?.type === 'FunctionCall';
      return use(isCall && builtinCalledBy(program, parent.parent) === 'abi.encodeCall' ? 'encodes' : 'escapes');
    }
    case 'MemberAccess':
      return binding(parent.parent?.type === 'FunctionCall' ? parameterFor(program, parent.parent, node) : undefined);
    case 'FunctionCall': {
      const callee = calleeOf(program, parent);
      if (callee.kind === 'internal') return binding(parameterFor(program, parent, node));
      if (callee.kind !== 'builtin' || callee.name !== 'array.push') return use(useAsArgument(program, parent));
      const list = callee.receiver && typeOf(program, callee.receiver);
      return { kind: 'stores', target: list?.kind === 'array' ? list.element : undefined, node, type };
    }
    default:
      return use('escapes');
  }
}

/** Whether an expression is assigned, stepped or deleted. */
export function isWritten(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === 'TupleExpression') return isWritten(parent);
  if (parent?.type === 'UnaryOperation') return ['++', '--', 'delete'].includes(parent.operator);
  return parent?.type === 'Assignment' && parent.left === node;
}

function parameterFor(program: Program, call: FunctionCall, argument: Expression): VariableDeclaration | undefined {
  const callee = calleeOf(program, call);
  const [only, ...more] = callee.kind === 'internal' ? callee.functions : [];
  if (!only || more.length > 0) return undefined;
  const { parameters } = only.declaration;
  return parameters[argumentsFor(call, parameters, only.access).indexOf(argument)];
}

/** An overload that a call rules out only because `argument`, or the value before its dot, is not in calldata. */
export function overloadForCalldata(program: Program, argument: Expression): FunctionDefinition | undefined {
  const [{ parent }, type] = [argument, typeOf(program, argument)];
  const call = parent?.type === 'MemberAccess' ? parent.parent : parent;
  const callee = call?.type === 'FunctionCall' ? calledExpression(call) : undefined;
  if (!type || call?.type !== 'FunctionCall' || (callee?.type !== 'Identifier' && callee?.type !== 'MemberAccess'))
    return undefined;
  const moved = withLocation(type, 'calldata');
  const candidates =
    callee === parent && callee.type === 'MemberAccess'
      ? attachedFunctions(program, moved, callee.memberName, callee).map((declaration): Referent => ({
          declaration,
          access: 'attached',
        }))
      : candidatesFor(program, callee);
  const suited = candidates.flatMap(({ declaration, access }) => {
    if (declaration.type !== 'FunctionDefinition') return [];
    const { parameters } = declaration;
    const given = argumentsFor(call, parameters, access);
    const suits = (value: Expression | undefined, index: number): boolean => {
      const parameter = parameters[index];
      if (!value || !parameter) return false;
      const from = value === argument ? moved : typeOf(program, value);
      return converts(program, from, typeOfVariable(program, parameter)) !== false;
    };
    return given.length === parameters.length && given.every(suits) ? declaration : [];
  });
  const chosen = declarationOf(program, callee);
  return suited.find((other) => other !== chosen);
}

function useAsArgument(program: Program, call: FunctionCall): 'reads' | 'encodes' | 'hashes' | 'copies' | 'escapes' {
  const callee = calleeOf(program, call);
  if (['external', 'creation', 'inert'].includes(callee.kind)) return 'encodes';
  if (callee.kind === 'struct') return ['stores', 'encodes'].includes(useOf(program, call).kind) ? 'copies' : 'escapes';
  const name = callee.kind === 'builtin' ? callee.name : '';
  if (['keccak256', 'sha256', 'ripemd160'].includes(name)) return 'hashes';
  // The old decoder gives back pointers into what it decodes.
  if (name === 'abi.decode') return hasCoderV2(program, call) ? 'reads' : 'escapes';
  return name.startsWith('abi.encode') || name.startsWith('address.') || name.endsWith('.concat')
    ? 'encodes'
    : 'escapes';
}

/** Whether the file of a node uses ABI coder v2. `isDefault` says whether the compiler does unless told otherwise. */
export function hasCoderV2(program: Program, { file }: Node, isDefault?: boolean): boolean {
  const words = ofType(file.unit.members, 'PragmaDirective').flatMap((pragma) => file.tokensIn(pragma));
  const choice = words.find(({ text }) => ['v1', 'v2', 'ABIEncoderV2'].includes(text));
  return choice ? choice.text !== 'v1' : (isDefault ?? versionsOf(program, file).allFrom('0.8.0'));
}

export function describeUse({ kind, node }: DataUse): Refusal {
  const place = `${quote(node.parent ?? node)} (${node.file.cite(node)})`;
  return refusal('write', kind === 'writes' ? `${place} writes it` : `${place} may keep or write it`, node);
}

/** Whether the data that a variable is given may be written through it, or outlive it, here or in any override. */
export function mayWriteOrKeep(
  program: Program,
  variable: VariableDeclaration,
  seen = new Set<VariableDeclaration>(),
): Refusal | undefined {
  const owner = callableOf(variable);
  if (seen.has(variable) || !owner || locationOf(typeOfVariable(program, variable)) !== 'memory') return undefined;
  seen.add(variable);
  const index = owner.parameters.indexOf(variable);
  const overrides = index >= 0 && canBeOverridden(program, owner) ? overridesOf(program, owner) : [];
  if (!overrides) return refusal('override', `\`${owner.name}\` may run an override that is not in this project`);
  const others = overrides.flatMap(({ parameters }) => parameters[index] ?? []);
  for (const use of dataUsesOf(program, variable)) {
    if (use.kind === 'writes' || use.kind === 'escapes') return describeUse(use);
    if (use.kind === 'binds') others.push(use.variable);
  }
  return firstRefusal(others, (other) => mayWriteOrKeep(program, other, seen));
}

/** Undefined where they cannot all be seen. */
function overridesOf(program: Program, callable: Callable): Callable[] | undefined {
  const contract = contractOf(callable);
  if (!contract || isExtendedElsewhere(program, contract) || gapInFamily(program, contract)) return undefined;
  return callable.type === 'FunctionDefinition'
    ? ofType(relativesOf(program, callable), 'FunctionDefinition')
    : familyOf(program, contract)
        .flatMap(({ members }) => ofType(members, 'ModifierDefinition'))
        .filter(({ name }) => name === callable.name);
}
