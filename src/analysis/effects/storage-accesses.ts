// Expressions for one value in storage: a state variable, a field, an element or an array's length.
import type { Assignment, Expression, Node, TypeName, UnaryOperation } from '../../syntax/nodes.js';
import { findAll, isLocal, isStateVariable, unwrap } from '../../syntax/walk.js';
import type { Refusal } from '../semantics/refusals.js';
import { isSameExpression, mayAssign, mayChange, mayChangeKey, mayWriteStorage } from './effects.js';
import { placesOf } from './places.js';
import { versionsOf } from '../semantics/compilers.js';
import { typeOf } from '../semantics/expression-types.js';
import { memoized, type Program } from '../program/program.js';
import { variableOf } from '../semantics/references.js';
import { tokenTextsOf } from '../semantics/spelling.js';
import { lookup } from '../semantics/scopes.js';
import { isDynamicArray, isValueType, locationOf, typeKey } from '../semantics/types.js';

/** What is done with an expression. `update` both reads and writes it, as `+=` and `++` do. */
export type Access = { readonly node: Expression } & (
  | { readonly mode: 'read'; readonly by?: undefined }
  | { readonly mode: 'write' | 'update'; readonly by: Assignment | UnaryOperation }
);

export function accessTo(node: Expression): Access {
  let target: Node = node;
  while (target.parent?.type === 'TupleExpression' && !target.parent.isArray) target = target.parent;
  const by = target.parent;
  const isTarget =
    by?.type === 'Assignment'
      ? by.left === target
      : by?.type === 'UnaryOperation' && ['++', '--', 'delete'].includes(by.operator);
  if (!isTarget || (by?.type !== 'Assignment' && by?.type !== 'UnaryOperation')) return { node, mode: 'read' };
  return { node, by, mode: by.operator === '=' || by.operator === 'delete' ? 'write' : 'update' };
}

/** The `a` of `a.b` and of `a[i]`. */
export function ownerOf(node: Node): Expression | undefined {
  if (node.type === 'MemberAccess') return unwrap(node.expression);
  return node.type === 'IndexAccess' ? unwrap(node.base) : undefined;
}

/** An expression and its owners, the root first. */
export function chainOf(node: Expression): Expression[] {
  const owner = ownerOf(node);
  return owner ? [...chainOf(owner), node] : [node];
}

/** Whether an expression names a state variable or a storage pointer, or a part of one. */
function isStored(program: Program, node: Expression): boolean {
  const variable = variableOf(program, node);
  if (variable && isStateVariable(variable)) return variable.mutability === 'mutable';
  if (variable && isLocal(variable)) return locationOf(typeOf(program, node)) === 'storage';
  const owner = ownerOf(node);
  const type = owner && typeOf(program, owner);
  // The length of a fixed-size array is a constant.
  if (!owner || (node.type === 'MemberAccess' && !variable && !isDynamicArray(type))) return false;
  return locationOf(type) === 'storage' && isStored(program, owner);
}

function grouped(program: Program, nodes: readonly Expression[]): Access[][] {
  const groups: Access[][] = [];
  const bySpelling = new Map<string, Access[][]>();
  for (const node of nodes.filter((next) => isStored(program, next) && !mayMove(program, [], next))) {
    const spelling = tokenTextsOf(node).join(' ');
    const alike = bySpelling.get(spelling) ?? [];
    let same = alike.find(([first]) => first && isSameExpression(program, first.node, node));
    if (!same) {
      groups.push((same = []));
      bySpelling.set(spelling, [...alike, same]);
    }
    same.push(accessTo(node));
  }
  return groups;
}

/** The accesses in some code to each value whose keys have no effect, in source order. */
export const valuesIn = memoized((program, code: Node): Access[][] =>
  grouped(
    program,
    findAll(code, 'Identifier', 'MemberAccess', 'IndexAccess').filter((node) => isValueType(typeOf(program, node))),
  ),
);

/** Whether an expression in storage is a struct in a mapping or an array. A pointer can stand in for it, unless it is assigned. */
export function isEntry(program: Program, node: Expression): boolean {
  return node.type === 'IndexAccess' && typeOf(program, node)?.kind === 'struct';
}

/** Like `valuesIn`, for the uses of entries that a pointer could serve. */
export function entriesIn(program: Program, code: Node): Access[][] {
  return grouped(
    program,
    findAll(code, 'IndexAccess').filter((node) => isEntry(program, node) && accessTo(node).mode === 'read'),
  );
}

/** Whether running `code` may outdate a local that was set to a value, or a pointer that was set to an entry. */
export function mayOutdate(program: Program, code: readonly Node[], node: Expression): Refusal | undefined {
  return (isEntry(program, node) ? mayMove : mayChange)(program, code, node);
}

/**
 * Whether running `code` may make an expression stand for another place, or for none: by changing a key or a pointer, or
 * by resizing an array. What is stored there does not matter, so no call can move `balances[account]`.
 */
export function mayMove(program: Program, code: readonly Node[], node: Expression): Refusal | undefined {
  const owner = ownerOf(node);
  if (!owner) return undefined;
  const moved = mayPointElsewhere(program, code, owner);
  if (moved || node.type !== 'IndexAccess') return moved;
  const type = typeOf(program, owner);
  const mayShrink = locationOf(type) === 'storage' && isDynamicArray(type);
  return (
    (mayShrink ? mayWriteStorage(program, code, placesOf(program, owner)) : undefined) ??
    mayChangeKey(program, code, node.index)
  );
}

function mayPointElsewhere(program: Program, code: readonly Node[], owner: Expression): Refusal | undefined {
  const variable = variableOf(program, owner);
  if (!isStored(program, owner)) return mayChange(program, code, owner);
  if (variable && isStateVariable(variable)) return undefined;
  if (!variable || !isLocal(variable)) return mayMove(program, code, owner);
  // Before 0.5.0 its declaration may assign it too.
  return versionsOf(program, owner.file).allFrom('0.5.0')
    ? mayAssign(program, code, variable)
    : mayChange(program, code, owner);
}

/** Whether every local that an expression names is declared before a statement. */
export function isInScopeAt(program: Program, expression: Expression, statement: Node): boolean {
  return findAll(expression, 'Identifier').every((name) => {
    const variable = variableOf(program, name);
    return !variable || !isLocal(variable) || variable.start < statement.start;
  });
}

function declaredTypeOf(program: Program, node: Expression): TypeName | undefined {
  if (node.type !== 'IndexAccess') return variableOf(program, node)?.typeName ?? undefined;
  const owner = declaredTypeOf(program, unwrap(node.base));
  if (owner?.type === 'Mapping') return owner.valueType;
  return owner?.type === 'ArrayTypeName' ? owner.baseTypeName : undefined;
}

/** How to write the type of a value for a local before `statement`; undefined if its name is not in view there. */
export function typeNameOf(program: Program, value: Expression, statement: Node): string | undefined {
  const declared = declaredTypeOf(program, value);
  const type = typeOf(program, value);
  if (declared?.type !== 'UserDefinedTypeName') {
    return declared?.file === statement.file ? declared.file.textOf(declared) : typeKey(type);
  }
  const definition = type && 'definition' in type ? type.definition : undefined;
  if (!definition || !('name' in definition)) return undefined;
  const holder = definition.parent?.type === 'ContractDefinition' ? definition.parent : undefined;
  if (lookup(program, definition.name, statement)[0] === definition) return definition.name;
  if (holder && lookup(program, holder.name, statement)[0] === holder) return `${holder.name}.${definition.name}`;
  // It may go by an alias.
  const [first = ''] = declared.namePath.split('.');
  const isAlike = lookup(program, first, statement)[0] === lookup(program, first, declared)[0];
  return isAlike ? declared.namePath : undefined;
}
