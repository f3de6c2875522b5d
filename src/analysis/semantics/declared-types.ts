// The types that declarations state.
import type {
  DataLocation,
  Declaration,
  FunctionDefinition,
  TypeName,
  VariableDeclaration,
} from '../../syntax/nodes.js';
import { isStateVariable } from '../../syntax/walk.js';
import { integerValue } from './constants.js';
import { memoized, type Program } from '../program/program.js';
import { lookupPath } from './scopes.js';
import { elementaryType, typeKey, UINT256, withLocation, type FunctionType, type Type } from './types.js';

export function typeOfName(program: Program, name: TypeName, location: DataLocation): Type | undefined {
  switch (name.type) {
    case 'ElementaryTypeName':
      return name.stateMutability ? { kind: 'address', isPayable: true } : elementaryType(name.name, location);
    case 'UserDefinedTypeName': {
      const [definition] = lookupPath(program, name.namePath, name);
      return definition && typeDefinedBy(definition, location);
    }
    case 'ArrayTypeName': {
      const element = typeOfName(program, name.baseTypeName, location);
      const length = name.length ? integerValue(program, name.length) : undefined;
      return element && (!name.length || length) ? { kind: 'array', element, length, location } : undefined;
    }
    case 'Mapping': {
      const key = typeOfName(program, name.keyType, 'memory');
      const value = typeOfName(program, name.valueType, 'storage');
      return key && value && { kind: 'mapping', key, value, location: 'storage' };
    }
    case 'FunctionTypeName':
      return {
        kind: 'function',
        parameters: name.parameterTypes.map((parameter) => typeOfVariable(program, parameter)),
        returns: name.returnTypes.map((parameter) => typeOfVariable(program, parameter)),
        mutability: name.stateMutability,
        isExternal: name.visibility === 'external',
      };
  }
}

/** The type that a contract, struct, enum or user-defined value type introduces. */
export function typeDefinedBy(definition: Declaration, location: DataLocation): Type | undefined {
  if (definition.type === 'ContractDefinition') return { kind: 'contract', definition };
  if (definition.type === 'StructDefinition') return { kind: 'struct', definition, location };
  if (definition.type === 'EnumDefinition') return { kind: 'enum', definition };
  return definition.type === 'TypeDefinition' ? { kind: 'valueType', definition } : undefined;
}

/** Unknown for `var`. A struct field is given as in storage. */
export const typeOfVariable: (program: Program, variable: VariableDeclaration) => Type | undefined = memoized(
  (program, variable: VariableDeclaration) =>
    variable.typeName
      ? typeOfName(program, variable.typeName, variable.storageLocation ?? defaultLocation(variable))
      : undefined,
  () => undefined,
);

// Before 0.5.0 the location could be left out.
function defaultLocation(variable: VariableDeclaration): DataLocation {
  const { parent, mutability } = variable;
  if (mutability === 'constant') return 'memory';
  if (isStateVariable(variable) || parent?.type === 'StructDefinition') return 'storage';
  if (parent?.type === 'VariableDeclarationStatement') return 'storage';
  const isExternal = parent?.type === 'FunctionDefinition' && parent.visibility === 'external';
  return isExternal && parent.parameters.includes(variable) ? 'calldata' : 'memory';
}

/** A function's type. Called from outside, it takes and gives in memory what it declares in calldata. */
export function typeOfFunction(program: Program, definition: FunctionDefinition, isExternal: boolean): FunctionType {
  const typeOf = (variable: VariableDeclaration): Type | undefined => {
    const type = typeOfVariable(program, variable);
    return isExternal && type && 'location' in type && type.location === 'calldata'
      ? withLocation(type, 'memory')
      : type;
  };
  return {
    kind: 'function',
    parameters: definition.parameters.map(typeOf),
    returns: definition.returnParameters.map(typeOf),
    mutability: definition.stateMutability,
    isExternal,
  };
}

/** The function that a public state variable gets. */
export function getterOf(program: Program, variable: VariableDeclaration): FunctionType {
  const parameters: (Type | undefined)[] = [];
  let name = variable.typeName;
  while (name?.type === 'Mapping' || name?.type === 'ArrayTypeName') {
    parameters.push(name.type === 'Mapping' ? typeOfName(program, name.keyType, 'memory') : UINT256);
    name = name.type === 'Mapping' ? name.valueType : name.baseTypeName;
  }
  const type = name ? typeOfName(program, name, 'memory') : undefined;
  const fields = type?.kind === 'struct' ? type.definition.members : undefined;
  const returns = fields
    ?.filter(({ typeName }) => typeName?.type !== 'Mapping' && typeName?.type !== 'ArrayTypeName')
    .map(({ typeName }) => (typeName ? typeOfName(program, typeName, 'memory') : undefined));
  return { kind: 'function', parameters, returns: returns ?? [type], mutability: 'view', isExternal: true };
}

/** The types directly inside an array or a struct. */
export function partsOfType(program: Program, type: Type | undefined): (Type | undefined)[] {
  if (type?.kind === 'array') return [type.element];
  return type?.kind === 'struct' ? type.definition.members.map((field) => typeOfVariable(program, field)) : [];
}

/** Every type inside another, at any depth, that one first. */
export function typesWithin(program: Program, type: Type | undefined): (Type | undefined)[] {
  const found = [type];
  for (const next of found) {
    const isRepeat = next?.kind === 'struct' && found.find((other) => typeKey(other) === typeKey(next)) !== next;
    if (!isRepeat) found.push(...partsOfType(program, next).map((part) => part && { ...part }));
  }
  return found;
}
