import type { FunctionDefinition, Node, UsingForDeclaration } from '../../syntax/nodes.js';
import { contractOf, ofType } from '../../syntax/walk.js';
import { versionsOf } from './compilers.js';
import { converts } from './conversions.js';
import { typeOfName, typeOfVariable } from './declared-types.js';
import { lineageOf } from './inheritance.js';
import type { Program } from '../program/program.js';
import { lookupIn, lookupPath } from './scopes.js';
import { typeKey, type Type } from './types.js';

/** The directives in force for a type at a place. */
export function directivesFor(program: Program, type: Type, at: Node): UsingForDeclaration[] {
  const contract = contractOf(at);
  // A directive was inherited until 0.7.0.
  const isInherited = contract && !versionsOf(program, at.file).allFrom('0.7.0');
  const contracts = isInherited ? lineageOf(program, contract).contracts : contract ? [contract] : [];
  const home = 'definition' in type ? ofType(type.definition.file.unit.members, 'UsingForDeclaration') : [];
  return [
    ...ofType([...contracts.flatMap(({ members }) => members), ...at.file.unit.members], 'UsingForDeclaration'),
    ...home.filter(({ isGlobal }) => isGlobal),
  ].filter(({ typeName }) => !typeName || isSameType(typeOfName(program, typeName, 'storage'), type));
}

function isSameType(declared: Type | undefined, actual: Type): boolean {
  // Whether an address is payable varies by release, so it is not tracked for expressions.
  return declared?.kind === 'address' ? actual.kind === 'address' : typeKey(declared) === typeKey(actual);
}

/** The functions that `using for` makes available as `value.name` at a place. */
export function attachedFunctions(program: Program, type: Type, name: string, at: Node): FunctionDefinition[] {
  const attached = directivesFor(program, type, at).flatMap((directive) => {
    const [library] = directive.libraryName ? lookupPath(program, directive.libraryName, directive) : [];
    if (library) return lookupIn(program, library, name);
    return directive.functions
      .filter((path, index) => !directive.operators[index] && path.split('.').at(-1) === name)
      .flatMap((path) => lookupPath(program, path, directive));
  });
  return ofType([...new Set(attached)], 'FunctionDefinition').filter(
    ({ parameters: [self] }) => self && converts(program, type, typeOfVariable(program, self)) !== false,
  );
}

/** The function behind a user-defined operator on a type. */
export function operatorFunction(
  program: Program,
  type: Type | undefined,
  operator: string,
  arity: number,
  at: Node,
): FunctionDefinition | undefined {
  if (type?.kind !== 'valueType') return undefined;
  const bound = directivesFor(program, type, at).flatMap((directive) =>
    directive.functions
      .filter((_, index) => directive.operators[index] === operator)
      .flatMap((path) => lookupPath(program, path, directive)),
  );
  return ofType(bound, 'FunctionDefinition').find(({ parameters }) => parameters.length === arity);
}
