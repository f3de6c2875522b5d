// What `type(C)` gives away about a contract.
import type { ContractDefinition, MemberAccess } from '../../syntax/nodes.js';
import { typeOf } from './expression-types.js';
import { importersOf } from './imports.js';
import type { Program } from '../program/program.js';

/**
 * Where `type(C).member` may be taken of one of `contracts`, which are a contract and then any of its derived
 * contracts.
 */
export function useOfTypeInfo(
  program: Program,
  contracts: readonly ContractDefinition[],
  member: string,
): MemberAccess | undefined {
  return (contracts[0] ? importersOf(program, contracts[0].file) : [])
    .flatMap((importer) => importer.find('MemberAccess', [`. ${member}`]))
    .find(({ memberName, expression }) => {
      const owner = memberName === member ? typeOf(program, expression) : null;
      const named = owner?.kind === 'typeInfo' && 'definition' in owner.of ? owner.of.definition : undefined;
      return owner === undefined || contracts.some((contract) => contract === named);
    });
}
