// The functions that override one another, and the code that calls them without leaving the contract.
import type { ContractDefinition, FunctionDefinition, Identifier, MemberAccess } from '../../syntax/nodes.js';
import type { VariableDeclaration } from '../../syntax/nodes.js';
import { contractOf, ofType } from '../../syntax/walk.js';
import { importersOf } from './imports.js';
import { familyOf, derivedContractsOf, signatureOf } from './inheritance.js';
import { memoized, type Program } from '../program/program.js';
import { referentsOf } from './references.js';

type Member = FunctionDefinition | VariableDeclaration;

/**
 * Whether a contract is meant to be completed elsewhere: it is abstract, and so is each derived contract in `contexts`
 * that ships.
 */
export function isExtendedElsewhere(
  program: Program,
  contract: ContractDefinition,
  contexts: readonly ContractDefinition[] = derivedContractsOf(program, contract),
): boolean {
  return !contexts.some(({ kind, file }) => kind === 'contract' && program.sourceOf(file).role !== 'support');
}

/** The other functions and getters that a member overrides, is overridden by, or meets in some derived contract. */
export const relativesOf = memoized((program, member: Member): Member[] => {
  const contract = contractOf(member);
  return (contract ? familyOf(program, contract) : [])
    .flatMap(({ members }) => ofType(members, 'FunctionDefinition', 'VariableDeclaration'))
    .filter((other) => other !== member && other.name === member.name)
    .filter((other) => signatureOf(program, other) === signatureOf(program, member));
});

/** Where a function is named other than through an address: `f`, `super.f` and `Base.f`, called or not. */
export const internalReferencesTo = memoized((program, definition: FunctionDefinition) => {
  const { name, file, visibility } = definition;
  const contract = contractOf(definition);
  const isOwn = (node: Identifier | MemberAccess): boolean =>
    (node.type === 'Identifier' ? node.name : node.memberName) === name &&
    referentsOf(program, node).some(({ declaration, access }) => declaration === definition && access !== 'external');
  // Outside its derived contracts it can only be named through its contract, which rules out the many calls in tests.
  const derivedContracts = new Set(
    (contract ? derivedContractsOf(program, contract) : []).map((derived) => derived.file),
  );
  return (visibility === 'private' ? [file] : importersOf(program, file))
    .filter((importer) => importer.mentions(name))
    .flatMap((importer) => {
      const hint = !contract || derivedContracts.has(importer) ? name : `${contract.name} . ${name}`;
      return importer.find(['Identifier', 'MemberAccess'], [hint]).filter(isOwn);
    });
});
