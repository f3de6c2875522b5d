import {
  cost,
  declarations,
  defineTransform,
  edit,
  effects,
  fix,
  refusal,
  semantics,
  skip,
  tree,
  within,
} from '../src/toolkit.js';
import type { Compiler, ContractDefinition, FunctionDefinition, Program, Reference, Refusal } from '../src/toolkit.js';
import type { VariableDeclaration, Verdict, Work } from '../src/toolkit.js';

export default defineTransform({
  id: 'constant-to-immutable',
  effect: 'none',
  summary: 'Make a constant `immutable` where the compiler would evaluate it at each use.',
  description: `
    A constant's expression is pasted in wherever it is used, so a hash of encoded data or checked arithmetic on other
    constants runs again each time. An immutable is worked out once, at deployment. \`keccak256("literal")\` has been
    folded by the compiler since 0.6.12, and is only rewritten with \`--ignore-gain\`. So is arithmetic that the
    optimizer folds: via IR, before 0.8.0, and where any use of the constant is inside \`unchecked\`. There a constant
    is the cheaper one, since a divisor that is known needs no check for zero.

    It leaves a constant that is used where an immutable is not allowed (assembly, a pure function, another constant,
    an array length, another contract), one that deployment reads or whose place in memory its assembly may overwrite,
    and one whose expression may revert. An immutable works behind a proxy, but OpenZeppelin's upgrade plug-ins refuse
    it, so a contract that inherits \`Initializable\` or an \`…Upgradeable\` base keeps its constants.`,
  isIndependent: true,

  *run(file, program) {
    if (!file.mentions('constant')) return;
    for (const contract of file.contracts) {
      for (const variable of tree.ofType(contract.members, 'VariableDeclaration')) {
        const work =
          variable.mutability === 'constant' &&
          variable.initialValue &&
          declarations.workIn(program, variable.initialValue);
        const keyword = file.tokensIn(variable).find(({ text }) => text === 'constant');
        if (!work || !keyword || !semantics.isValueType(semantics.typeOfVariable(program, variable))) continue;

        const access = semantics.availability(program, file, '0.6.5');
        const uncheckedUse = semantics
          .referencesTo(program, variable)
          .find((use) => tree.closest(use, 'UncheckedStatement'));
        const noGain =
          cost.lackOfGain(program, file, (compiler) => gainOf(work, uncheckedUse, compiler)) ??
          lackOfUse(program, variable);
        const obstacle = access.isAvailable ? obstacleTo(program, variable, contract) : access.refusal;
        if (obstacle) {
          yield skip(variable, obstacle);
          continue;
        }
        const edits = [edit.replace({ ...keyword, file }, 'immutable'), ...edit.raisePragma(program, file, '0.6.5')];
        yield fix(variable, `work out \`${variable.name}\` once, at deployment`, edits, { noGain, claims: [variable] });
      }
    }
  },
});

function gainOf(work: Work, uncheckedUse: Reference | undefined, { version, viaIR, optimizer }: Compiler): Verdict {
  if (work === 'hashes-literal' && semantics.isAtLeast(version, '0.6.12')) {
    return { costs: 'from 0.6.12 the compiler folds the hash of a literal, and an immutable can cost more' };
  }
  if (work !== 'calculates' || !optimizer) return 'saves';
  if (viaIR || !semantics.isAtLeast(version, '0.8.0')) return { costs: 'the optimizer folds this arithmetic' };
  // The formula is pasted in, so it is as unchecked as the code around it.
  return uncheckedUse
    ? {
        costs: `the optimizer folds this arithmetic inside \`unchecked\`, as at ${uncheckedUse.file.cite(uncheckedUse)}`,
      }
    : 'saves';
}

function lackOfUse(program: Program, variable: VariableDeclaration): string | undefined {
  return variable.visibility === 'public' || semantics.referencesTo(program, variable).length > 0
    ? undefined
    : 'nothing reads it';
}

function obstacleTo(
  program: Program,
  variable: VariableDeclaration,
  contract: ContractDefinition,
): Refusal | undefined {
  if (contract.kind === 'library') return refusal('compile', 'a library cannot have immutables');
  if (!variable.initialValue || !declarations.cannotRevert(program, variable.initialValue)) {
    return refusal('order', 'its expression may revert, which would then stop the deployment');
  }
  const misuse = semantics
    .referencesTo(program, variable)
    .map((reference) => misuseAt(program, reference, contract))
    .find(Boolean);
  if (misuse) return misuse;
  const gap = semantics.gapInFamily(program, contract);
  if (gap) return refusal('unresolved', gap);

  const pure = semantics
    .familyOf(program, contract)
    .flatMap(({ members }) => tree.ofType(members, 'FunctionDefinition'))
    .find(({ name, stateMutability }) => name === variable.name && stateMutability === 'pure');
  if (pure) return refusal('compile', `its getter implements the pure function at ${pure.file.cite(pure)}`, pure);
  const lack = declarations.obstacleToImmutable(program, variable);
  if (lack) return lack;
  const read = semantics
    .derivedContractsOf(program, contract)
    .map((derived) => effects.mayUseInDeployment(program, derived, variable))
    .find(Boolean);
  return within('deployment may read it before it is set', read);
}

function misuseAt(program: Program, reference: Reference, owner: ContractDefinition): Refusal | undefined {
  const use = (where: string): Refusal =>
    refusal('compile', `it is used ${where} (${reference.file.cite(reference)})`, reference);
  // The getter of a deployed contract works as before.
  if (reference.type === 'MemberAccess' && semantics.typeOf(program, reference.expression)?.kind === 'contract')
    return undefined;
  if (reference.type === 'AssemblyIdentifier') return use('in assembly');
  const [callable, contract] = [tree.callableOf(reference), tree.contractOf(reference)];
  if (!contract || !semantics.lineageOf(program, contract).contracts.includes(owner))
    return use('outside its contract');
  if (tree.ofType(tree.ancestors(reference), 'ArrayTypeName').length > 0 || isArrayLength(program, reference))
    return use('as an array length');
  if (!callable) return use('outside a function');
  const users = callable.type === 'FunctionDefinition' ? [callable] : usersOf(program, contract, callable.name);
  return users.some(({ stateMutability }) => stateMutability === 'pure') ? use('in a pure function') : undefined;
}

/** The `N` of `uint[N]` written as an expression, as in `abi.decode`. */
function isArrayLength(program: Program, reference: Reference): boolean {
  return tree
    .ofType(tree.ancestors(reference), 'IndexAccess')
    .some(({ base }) => semantics.typeOf(program, base)?.kind === 'typeName');
}

function usersOf(program: Program, contract: ContractDefinition, modifier: string): FunctionDefinition[] {
  return semantics
    .familyOf(program, contract)
    .flatMap(({ members }) => tree.ofType(members, 'FunctionDefinition'))
    .filter(({ modifiers }) => modifiers.some(({ name }) => name === modifier));
}
