// Solidity's types and the rules between them. Throughout the analysis, `undefined` stands for an unknown type.
import type { ContractDefinition, DataLocation, EnumDefinition, ImportDirective } from '../../syntax/nodes.js';
import type { StateMutability, StructDefinition, TypeDefinition } from '../../syntax/nodes.js';
import { asWhole, type Rational } from './rational.js';

export interface IntegerType {
  readonly kind: 'integer';
  readonly isSigned: boolean;
  readonly bits: number;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly parameters: readonly (Type | undefined)[];
  readonly returns: readonly (Type | undefined)[];
  readonly mutability: StateMutability;
  readonly isExternal: boolean;
}

export type Type =
  | IntegerType
  | FunctionType
  | { readonly kind: 'bool' }
  | { readonly kind: 'address'; readonly isPayable: boolean }
  | { readonly kind: 'fixedBytes'; readonly size: number }
  | { readonly kind: 'numberLiteral'; readonly value: Rational }
  | { readonly kind: 'stringLiteral' }
  | { readonly kind: 'bytes' | 'string'; readonly location: DataLocation }
  | { readonly kind: 'array'; readonly element: Type; readonly length?: bigint; readonly location: DataLocation }
  | { readonly kind: 'struct'; readonly definition: StructDefinition; readonly location: DataLocation }
  | { readonly kind: 'mapping'; readonly key: Type; readonly value: Type; readonly location: 'storage' }
  | { readonly kind: 'contract' | 'super'; readonly definition: ContractDefinition }
  | { readonly kind: 'enum'; readonly definition: EnumDefinition }
  | { readonly kind: 'valueType'; readonly definition: TypeDefinition }
  | { readonly kind: 'tuple'; readonly components: readonly (Type | undefined)[] }
  /** A type used as an expression, as in a conversion; `typeInfo` is `type(T)`. */
  | { readonly kind: 'typeName' | 'typeInfo'; readonly of: Type }
  | { readonly kind: 'module'; readonly definition: ImportDirective }
  | { readonly kind: 'global'; readonly name: 'msg' | 'block' | 'tx' | 'abi' };

export const BOOL: Type = { kind: 'bool' };
export const ADDRESS: Type = { kind: 'address', isPayable: false };
export const UINT256: IntegerType = { kind: 'integer', isSigned: false, bits: 256 };
export const BYTES32: Type = { kind: 'fixedBytes', size: 32 };
export const BYTES_MEMORY: Type = { kind: 'bytes', location: 'memory' };
export const STRING_MEMORY: Type = { kind: 'string', location: 'memory' };

export function elementaryType(name: string, location: DataLocation): Type | undefined {
  if (name === 'bool') return BOOL;
  if (name === 'address') return ADDRESS;
  if (name === 'bytes' || name === 'string') return { kind: name, location };
  const [, family, size] = /^(u?int|bytes?)(\d*)$/.exec(name) ?? [];
  if (!family) return undefined;
  if (family.startsWith('byte')) return { kind: 'fixedBytes', size: Number(size || 1) };
  return { kind: 'integer', isSigned: family === 'int', bits: Number(size || 256) };
}

/** Where a value of a reference type lives; undefined for any other type. */
export function locationOf(type: Type | undefined): DataLocation | undefined {
  return type && 'location' in type ? type.location : undefined;
}

export function withLocation(type: Type, location: DataLocation): Type {
  if (type.kind === 'array') return { ...type, location, element: withLocation(type.element, location) };
  return 'location' in type && type.kind !== 'mapping' ? { ...type, location } : type;
}

export function isDynamicArray(type: Type | undefined): boolean {
  return type?.kind === 'bytes' || (type?.kind === 'array' && type.length === undefined);
}

/** `bytes` or `string`. */
export function isText(type: Type | undefined): boolean {
  return type?.kind === 'bytes' || type?.kind === 'string';
}

export function isValueType(type: Type | undefined): boolean {
  return ['integer', 'bool', 'address', 'fixedBytes', 'contract', 'enum', 'valueType'].includes(type?.kind ?? '');
}

/** Whether every 256-bit word is a value of the type, so that there is nothing to validate or clean. */
export function fillsWord(type: Type | undefined): boolean {
  return ['uint256', 'int256', 'bytes32'].includes(typeKey(type));
}

export function rangeOfType({ isSigned, bits }: IntegerType): { min: bigint; max: bigint } {
  const span = 1n << BigInt(isSigned ? bits - 1 : bits);
  return { min: isSigned ? -span : 0n, max: span - 1n };
}

export function fits(value: bigint, type: IntegerType): boolean {
  const { min, max } = rangeOfType(type);
  return min <= value && value <= max;
}

/** The type that a literal takes when it has to have one: the narrowest that holds it. */
export function mobileType(type: Type | undefined): Type | undefined {
  if (type?.kind === 'stringLiteral') return STRING_MEMORY;
  if (type?.kind !== 'numberLiteral') return type;
  const value = asWhole(type.value);
  for (let bits = 8; value !== undefined && bits <= 256; bits += 8) {
    const candidate: IntegerType = { kind: 'integer', isSigned: value < 0n, bits };
    if (fits(value, candidate)) return candidate;
  }
  return undefined;
}

/** Equal for two types exactly when they are the same but for their data location. */
export function typeKey(type: Type | undefined): string {
  if (!type) return '?';
  switch (type.kind) {
    case 'integer':
      return `${type.isSigned ? 'int' : 'uint'}${type.bits}`;
    case 'address':
      return type.isPayable ? 'address payable' : 'address';
    case 'fixedBytes':
      return `bytes${type.size}`;
    case 'array':
      return `${typeKey(type.element)}[${type.length ?? ''}]`;
    case 'mapping':
      return `mapping(${typeKey(type.key)} => ${typeKey(type.value)})`;
    case 'function':
      return `function(${type.parameters.map(typeKey).join()})(${type.returns.map(typeKey).join()})`;
    default:
      return 'definition' in type ? `${type.definition.file.path}@${type.definition.start}` : type.kind;
  }
}
