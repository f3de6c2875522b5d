// How a contract finds the function for a selector.
import { createRequire } from 'node:module';
import type * as Sha3 from '@noble/hashes/sha3';
import { isAtLeast } from '../../project/versions.js';
import type { ContractDefinition, FunctionDefinition, VariableDeclaration } from '../../syntax/nodes.js';
import { ofType } from '../../syntax/walk.js';
import type { Compiler } from '../semantics/compilers.js';
import { getterOf, typeOfName, typeOfVariable } from '../semantics/declared-types.js';
import { lineageOf } from '../semantics/inheritance.js';
import type { Program } from '../program/program.js';
import { visibilityOf } from '../semantics/scopes.js';
import { typeKey, type Type } from '../semantics/types.js';

const require = createRequire(import.meta.url);

/** DUP1, PUSH4, EQ or GT, PUSH2, JUMPI. */
const COMPARISON_GAS = 22;

export interface Dispatched {
  readonly member: FunctionDefinition | VariableDeclaration;
  readonly signature: string;
  /** What a call pays for the comparisons that come before its own. */
  readonly gas: number;
}

/** The legacy pipeline halves the list while `runs` make up for the code that this adds. The IR pipeline never does. */
function halves(count: number, { version, viaIR, runs }: Compiler): boolean {
  return !viaIR && isAtLeast(version, '0.5.2') && count > 4 && runs * 6 * (count - 4) > 17 * 200;
}

function comparisonsBefore(index: number, count: number, compiler: Compiler): number {
  if (!halves(count, compiler)) return index;
  const pivot = count >> 1;
  const [at, among] = index < pivot ? [index, pivot] : [index - pivot, count - pivot];
  return 1 + comparisonsBefore(at, among, compiler);
}

/**
 * A contract's functions and getters in the order of their selectors. Empty if one is unknown, or if their number alone
 * shows that none pays `atLeast`.
 */
export function dispatchOf(
  program: Program,
  contract: ContractDefinition,
  compiler: Compiler,
  atLeast = 0,
): Dispatched[] {
  const { contracts, unresolved } = lineageOf(program, contract);
  const members = contracts
    .flatMap((next) => ofType(next.members, 'FunctionDefinition', 'VariableDeclaration'))
    .filter((member) => ['public', 'external'].includes(visibilityOf(member)))
    .filter((member) => member.type === 'VariableDeclaration' || member.kind === 'function');
  const gasAt = (index: number, count: number): number => COMPARISON_GAS * comparisonsBefore(index, count, compiler);
  // Overrides are counted twice here, and a shorter list may go unhalved.
  if (unresolved || !members.some((_, last) => gasAt(last, last + 1) >= atLeast)) return [];

  const bySignature = new Map(members.toReversed().map((member) => [abiSignatureOf(program, member), member]));
  if ([...bySignature.keys()].some((signature) => signature.includes('?'))) return [];
  const { keccak_256: keccak } = require('@noble/hashes/sha3') as typeof Sha3;
  return [...bySignature]
    .map(([signature, member]) => ({ signature, member, hash: keccak(signature) }))
    .sort((a, b) => Buffer.compare(a.hash, b.hash))
    .map(({ signature, member }, index) => ({ signature, member, gas: gasAt(index, bySignature.size) }));
}

function abiSignatureOf(program: Program, member: Dispatched['member']): string {
  const types =
    member.type === 'VariableDeclaration'
      ? getterOf(program, member).parameters
      : member.parameters.map((parameter) => typeOfVariable(program, parameter));
  return `${member.name}(${types.map((type) => abiTypeOf(program, type)).join()})`;
}

function abiTypeOf(program: Program, type: Type | undefined): string {
  switch (type?.kind) {
    case 'address':
    case 'contract':
      return 'address';
    case 'enum':
      return 'uint8';
    case 'function':
      return 'function';
    case 'valueType':
      return abiTypeOf(program, typeOfName(program, type.definition.definition, 'memory'));
    case 'array':
      return `${abiTypeOf(program, type.element)}[${type.length ?? ''}]`;
    case 'struct':
      return `(${type.definition.members.map((field) => abiTypeOf(program, typeOfVariable(program, field))).join()})`;
    default:
      return typeKey(type);
  }
}
