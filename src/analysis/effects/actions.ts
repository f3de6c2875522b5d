// What a piece of code does by itself. trace.ts follows its calls.
import type { AssemblyCall, AssemblyIdentifier, Callable, Expression, FunctionCall, Node } from '../../syntax/nodes.js';
import type { ModifierInvocation, VariableDeclaration } from '../../syntax/nodes.js';
import { isLocal, isStateVariable, ofType, subtree, unwrap } from '../../syntax/walk.js';
import { calledExpression, calleeOf } from '../semantics/calls.js';
import { versionsOf } from '../semantics/compilers.js';
import { typeOf } from '../semantics/expression-types.js';
import { memoryWrittenBy, writesMemory } from '../semantics/instructions.js';
import { constantRangeOf } from '../semantics/assembly-constants.js';
import { ANYWHERE, placesOf, type Place } from './places.js';
import { memoized, type Program } from '../program/program.js';
import { argumentsFor, callOf, referentsOf, variableOf, type Reference } from '../semantics/references.js';
import { lookup } from '../semantics/scopes.js';
import { locationOf, type Type } from '../semantics/types.js';
import { operatorFunction } from '../semantics/using-for.js';

export type Action = { readonly node: Node } & (
  | { readonly kind: 'writes-local'; readonly variable: VariableDeclaration }
  /** Assigns or deletes the place, or changes its length. */
  | { readonly kind: 'writes-storage'; readonly place: Place }
  /** Assigns a field, or with no field an element. */
  | { readonly kind: 'writes-memory'; readonly field: VariableDeclaration | undefined; readonly type: Type | undefined }
  | { readonly kind: 'writes-raw-memory' }
  /** Names a state variable, constant or immutable. */
  | { readonly kind: 'uses'; readonly variable: VariableDeclaration }
  | {
      /** `names`: takes the function as a value, to call it elsewhere. */
      readonly kind: 'calls' | 'names';
      readonly callable: Callable;
      readonly dispatch: 'static' | 'virtual' | 'super';
      readonly arguments: readonly (Expression | undefined)[];
    }
  /** `canWrite` is false for a static call, and for `transfer` and `send`, whose gas does not cover a write. */
  | { readonly kind: 'calls-out'; readonly canWrite: boolean }
  | { readonly kind: 'delegates' }
  | { readonly kind: 'calls-pointer'; readonly canWrite: boolean }
  /** The `_` of a modifier. */
  | { readonly kind: 'runs-function' }
  | { readonly kind: 'unresolved' }
);

export const actionsOf = memoized((program, code: Node): Action[] =>
  subtree(code).flatMap((node) => actionsAt(program, node)),
);

function actionsAt(program: Program, node: Node): Action[] {
  switch (node.type) {
    case 'Assignment':
      return writesTo(program, node.left);
    case 'UnaryOperation':
      if (['++', '--', 'delete'].includes(node.operator)) return writesTo(program, node.subExpression);
      return operatorCall(program, node, node.operator, [node.subExpression]);
    case 'BinaryOperation':
      return operatorCall(program, node, node.operator, [node.left, node.right]);
    case 'FunctionCall':
      return callActions(program, node);
    case 'ModifierInvocation':
      return modifierCall(program, node);
    case 'Identifier':
      if (node.name === '_' && node.parent?.type === 'ExpressionStatement') return [{ kind: 'runs-function', node }];
      return uses(program, node);
    case 'MemberAccess':
      return uses(program, node);
    case 'AssemblyIdentifier':
      return [...uses(program, node), ...assemblyActions(program, node, node.name)];
    case 'AssemblyCall':
      return assemblyActions(program, node, node.functionName);
    case 'AssemblyAssignment':
      return node.names.flatMap((name) => localWrites(program, name));
    case 'AssemblyStackAssignment':
    case 'LabelDefinition':
      return [{ kind: 'unresolved', node }];
    default:
      return [];
  }
}

function localWrites(program: Program, node: Reference): Action[] {
  const variables = ofType(
    referentsOf(program, node).map(({ declaration }) => declaration),
    'VariableDeclaration',
  );
  return variables.filter(isLocal).map((variable) => ({ kind: 'writes-local', variable, node }));
}

function storageWrites(program: Program, target: Expression, node: Node = target): Action[] {
  return placesOf(program, target).map((place) => ({ kind: 'writes-storage', place, node }));
}

function writesTo(program: Program, expression: Expression): Action[] {
  const node = unwrap(expression);
  if (node.type === 'TupleExpression') return node.components.flatMap((part) => (part ? writesTo(program, part) : []));
  const variable = variableOf(program, node);
  if (variable && isStateVariable(variable)) return storageWrites(program, node);
  if (node.type === 'Identifier') {
    return variable ? localWrites(program, node) : [...localWrites(program, node), { kind: 'unresolved', node }];
  }
  if (node.type === 'FunctionCall') return storageWrites(program, node);
  const owner = node.type === 'MemberAccess' ? node.expression : node.type === 'IndexAccess' ? node.base : undefined;
  const location = owner && locationOf(typeOf(program, owner));
  if (location === 'memory') return [{ kind: 'writes-memory', field: variable, type: typeOf(program, node), node }];
  if (!owner || location !== 'storage') return [{ kind: 'unresolved', node }];
  // Before 0.6.0 an array was resized by assigning to its length.
  return storageWrites(program, node.type === 'MemberAccess' && !variable ? owner : node, node);
}

function uses(program: Program, node: Reference): Action[] {
  return referentsOf(program, node).flatMap(({ declaration, access }): Action[] => {
    if (access === 'external') return [];
    if (declaration.type === 'VariableDeclaration') {
      return isStateVariable(declaration) ? [{ kind: 'uses', variable: declaration, node }] : [];
    }
    const isSelector = node.parent?.type === 'MemberAccess' && node.parent.memberName === 'selector';
    if (declaration.type !== 'FunctionDefinition' || callOf(node) || isSelector) return [];
    const isSuper = node.type === 'MemberAccess' && typeOf(program, node.expression)?.kind === 'super';
    const dispatch = node.type === 'Identifier' ? 'virtual' : isSuper ? 'super' : 'static';
    return [{ kind: 'names', callable: declaration, dispatch, arguments: [], node }];
  });
}

function operatorCall(program: Program, node: Node, operator: string, operands: Expression[]): Action[] {
  const type = operands[0] && typeOf(program, operands[0]);
  const callable = operatorFunction(program, type, operator, operands.length, node);
  return callable ? [{ kind: 'calls', callable, dispatch: 'static', arguments: operands, node }] : [];
}

function modifierCall(program: Program, node: ModifierInvocation): Action[] {
  const [found] = lookup(program, node.name, node);
  // In a constructor's header this may instead give arguments to a base, whose constructor runs in its own turn.
  if (found?.type === 'ContractDefinition') return [];
  if (found?.type !== 'ModifierDefinition') return [{ kind: 'unresolved', node }];
  return [{ kind: 'calls', callable: found, dispatch: 'virtual', arguments: node.arguments, node }];
}

function callActions(program: Program, node: FunctionCall): Action[] {
  const callee = calleeOf(program, node);
  switch (callee.kind) {
    case 'internal':
      return callee.functions.map(({ declaration, access }) => ({
        kind: 'calls',
        callable: declaration,
        dispatch: callee.dispatch,
        arguments: argumentsFor(node, declaration.parameters, access),
        node,
      }));
    case 'external':
      return [{ kind: 'calls-out', canWrite: !callee.isStatic, node }];
    case 'creation':
      return [{ kind: 'calls-out', canWrite: true, node }];
    case 'pointer': {
      const isEnforced = versionsOf(program, node.file).allFrom('0.5.0');
      const canWrite = !isEnforced || !['view', 'pure'].includes(callee.type.mutability);
      return [{ kind: callee.type.isExternal ? 'calls-out' : 'calls-pointer', canWrite, node }];
    }
    case 'builtin':
      return builtinActions(program, node, callee.name, callee.receiver);
    case 'unknown':
      return [{ kind: 'unresolved', node: calledExpression(node) }];
    default:
      return [];
  }
}

function builtinActions(
  program: Program,
  node: FunctionCall,
  name: string,
  receiver: Expression | undefined,
): Action[] {
  if (receiver && (name === 'array.push' || name === 'array.pop')) return storageWrites(program, receiver, node);
  if (name === 'address.delegatecall' || name === 'address.callcode') return [{ kind: 'delegates', node }];
  return name.startsWith('address.') ? [{ kind: 'calls-out', canWrite: name === 'address.call', node }] : [];
}

const SCRATCH_SPACE = 0x40n;

function assemblyActions(program: Program, node: AssemblyCall | AssemblyIdentifier, name: string): Action[] {
  // Before 0.5.0 an instruction could stand bare, taking its arguments from the stack.
  if (node.type === 'AssemblyIdentifier' && versionsOf(program, node.file).allFrom('0.5.0')) return [];
  const actions: Action[] = [];
  if (name === 'sstore' || name === 'tstore') actions.push({ kind: 'writes-storage', place: ANYWHERE, node });
  if (name === 'delegatecall' || name === 'callcode') actions.push({ kind: 'delegates', node });
  if (['call', 'staticcall', 'create', 'create2'].includes(name)) {
    actions.push({ kind: 'calls-out', canWrite: name !== 'staticcall', node });
  }
  if (/^(jumpi?|swap\d+)$/.test(name)) actions.push({ kind: 'unresolved', node });

  if (!writesMemory(name)) return actions;
  const written = node.type === 'AssemblyCall' ? memoryWrittenBy(node) : undefined;
  const { at, size } = written ? constantRangeOf(program, written) : {};
  const isHarmless = size === 0n || (at !== undefined && size !== undefined && at + size <= SCRATCH_SPACE);
  return isHarmless ? actions : [...actions, { kind: 'writes-raw-memory', node }];
}
