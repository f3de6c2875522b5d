import type { ContractDefinition, Expression, FunctionCall, FunctionDefinition } from '../../syntax/nodes.js';
import { contractOf, unwrap } from '../../syntax/walk.js';
import { GLOBAL_FUNCTIONS, MEMBER_FUNCTIONS, memberFunctionName } from './builtins.js';
import { versionsOf } from './compilers.js';
import { typeOfName } from './declared-types.js';
import { typeOf } from './expression-types.js';
import { lineageOf } from './inheritance.js';
import { memoized, type Program } from '../program/program.js';
import { accepts, referentsOf, type Referent } from './references.js';
import { locationOf, type FunctionType, type Type } from './types.js';

export interface FunctionReferent extends Referent {
  readonly declaration: FunctionDefinition;
}

/** What a call expression does. */
export type Callee =
  /** A conversion, a struct literal or `new T[](n)`. */
  | { readonly kind: 'conversion' | 'struct' | 'allocation'; readonly type: Type | undefined }
  /** Such as `require`, `abi.encode`, `array.push` or `address.call`. */
  | { readonly kind: 'builtin'; readonly name: string; readonly receiver?: Expression }
  /** Code that runs on this contract's storage, public library functions included. Several if overloads are unsettled. */
  | {
      readonly kind: 'internal';
      readonly functions: FunctionReferent[];
      readonly dispatch: 'static' | 'virtual' | 'super';
    }
  | { readonly kind: 'external'; readonly name: string; readonly target: Expression; readonly isStatic: boolean }
  | { readonly kind: 'creation'; readonly contract: ContractDefinition | undefined }
  | { readonly kind: 'pointer'; readonly type: FunctionType }
  /** An event, an error, or the `.value(1)` and `.gas(1)` of old releases. */
  | { readonly kind: 'inert' }
  | { readonly kind: 'unknown' };

const UNKNOWN: Callee = { kind: 'unknown' };

/** The function part of a call, without parentheses and call options. */
export function calledExpression(call: FunctionCall): Expression {
  let callee = unwrap(call.expression);
  for (;;) {
    if (callee.type === 'NameValueExpression') callee = unwrap(callee.expression);
    else if (callee.type === 'FunctionCall' && isOptionSetter(callee) && callee.expression.type === 'MemberAccess') {
      callee = unwrap(callee.expression.expression);
    } else return callee;
  }
}

function isOptionSetter(call: FunctionCall): boolean {
  const { expression, parent } = call;
  if (expression.type !== 'MemberAccess' || !['value', 'gas'].includes(expression.memberName)) return false;
  if (parent?.type === 'FunctionCall') return parent.expression === call && call.arguments.length === 1;
  return parent?.type === 'MemberAccess' && parent.parent?.type === 'FunctionCall' && isOptionSetter(parent.parent);
}

export const calleeOf: (program: Program, call: FunctionCall) => Callee = memoized(
  (program, call: FunctionCall): Callee => {
    if (isOptionSetter(call)) return versionsOf(program, call.file).allFrom('0.7.0') ? UNKNOWN : { kind: 'inert' };
    const callee = calledExpression(call);
    if (callee.type === 'NewExpression') {
      const type = typeOfName(program, callee.typeName, 'memory');
      if (callee.typeName.type !== 'UserDefinedTypeName') return { kind: 'allocation', type };
      return { kind: 'creation', contract: type?.kind === 'contract' ? type.definition : undefined };
    }
    const named =
      callee.type === 'Identifier' || callee.type === 'MemberAccess' ? namedCallee(program, call, callee) : undefined;
    if (named) return named;
    const type = typeOf(program, callee);
    if (type?.kind === 'typeName') return { kind: type.of.kind === 'struct' ? 'struct' : 'conversion', type: type.of };
    return type?.kind === 'function' ? { kind: 'pointer', type } : UNKNOWN;
  },
  () => UNKNOWN,
);

function namedCallee(
  program: Program,
  call: FunctionCall,
  callee: Extract<Expression, { type: 'Identifier' | 'MemberAccess' }>,
): Callee | undefined {
  const all = referentsOf(program, callee);
  const referents = all.filter((referent) => accepts(program, referent, call) !== false);
  const builtin = builtinCallee(program, call, callee);
  if (referents.length === 0) return builtin ?? (all.length > 0 ? UNKNOWN : undefined);
  if (builtin && referents.some(({ access }) => access === 'attached')) return UNKNOWN;
  if (referents.every(({ declaration: { type } }) => type === 'EventDefinition' || type === 'CustomErrorDefinition')) {
    return { kind: 'inert' };
  }
  // An unresolved base may have an overload that suits the arguments better.
  const owner = callee.type === 'MemberAccess' ? typeOf(program, callee.expression) : undefined;
  const contract =
    owner?.kind === 'contract' ? owner.definition : !owner || owner.kind === 'super' ? contractOf(call) : undefined;
  const isOpen = contract !== undefined && lineageOf(program, contract).unresolved !== undefined;
  const isCertain = !isOpen || referents.some((referent) => accepts(program, referent, call));

  if (callee.type === 'MemberAccess' && referents.every(({ access }) => access === 'external')) {
    const isReadOnly = referents.every(
      ({ declaration }) =>
        declaration.type !== 'FunctionDefinition' || ['view', 'pure'].includes(declaration.stateMutability),
    );
    // View functions are called with STATICCALL only from 0.5.0.
    const isStatic = isCertain && isReadOnly && versionsOf(program, call.file).allFrom('0.5.0');
    return { kind: 'external', name: callee.memberName, target: callee.expression, isStatic };
  }
  const functions = referents.filter(
    (referent): referent is FunctionReferent =>
      referent.declaration.type === 'FunctionDefinition' && referent.access !== 'external',
  );
  if (functions.length === 0 && referents.length === 1) return undefined;
  if (functions.length < referents.length || !isCertain) return UNKNOWN;
  return { kind: 'internal', functions, dispatch: owner?.kind === 'super' ? 'super' : owner ? 'static' : 'virtual' };
}

function builtinCallee(program: Program, call: FunctionCall, callee: Expression): Callee | undefined {
  if (callee.type === 'Identifier') {
    return GLOBAL_FUNCTIONS.has(callee.name) ? { kind: 'builtin', name: callee.name } : undefined;
  }
  if (callee.type !== 'MemberAccess') return undefined;
  const owner = typeOf(program, callee.expression);
  if (owner?.kind === 'contract') {
    const hasAddressMembers = !versionsOf(program, callee.file).allFrom('0.5.0');
    if (!hasAddressMembers || lineageOf(program, owner.definition).unresolved) return undefined;
  }
  const name = owner && memberFunctionName(owner, callee.memberName);
  const isBuiltin = name && MEMBER_FUNCTIONS.has(name) && suitsBuiltin(program, call, name, owner);
  return isBuiltin ? { kind: 'builtin', name, receiver: callee.expression } : undefined;
}

/** A call that does not is of a function with the same name, which `using for` attaches. */
function suitsBuiltin(program: Program, call: FunctionCall, name: string, owner: Type): boolean {
  const count = call.arguments.length;
  if (name.startsWith('array.')) return locationOf(owner) === 'storage' && count <= (name === 'array.push' ? 1 : 0);
  if (!name.startsWith('address.') || count === 1) return true;
  // Before 0.5.0 a low-level call took any number of arguments.
  return name.includes('call') && !versionsOf(program, call.file).allFrom('0.5.0');
}

/** The name of the built-in function that an expression calls, if it calls one. */
export function builtinCalledBy(program: Program, expression: Expression): string | undefined {
  const callee = expression.type === 'FunctionCall' ? calleeOf(program, expression) : undefined;
  return callee?.kind === 'builtin' ? callee.name : undefined;
}

/** The `x` of a conversion `T(x)`. */
export function convertedValue(program: Program, expression: Expression): Expression | undefined {
  const isConversion = expression.type === 'FunctionCall' && calleeOf(program, expression).kind === 'conversion';
  return isConversion && expression.arguments.length === 1 ? expression.arguments[0] : undefined;
}
