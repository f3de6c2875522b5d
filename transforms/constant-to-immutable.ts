import { ancestors, availability, callableOf, cannotRevert, closest, contractOf } from '../src/toolkit.js';
import { declarations, defineTransform, effects, familyOf, fix, gapInFamily, heirsOf } from '../src/toolkit.js';
import { isAtLeast, isValueType, lackOfGain, lineageOf, ofType, raisePragma, referencesTo } from '../src/toolkit.js';
import { refusal, replace, skip, typeOf, typeOfVariable, within, workIn } from '../src/toolkit.js';
import type { Compiler, ContractDefinition, FunctionDefinition, Program, Reference } from '../src/toolkit.js';
import type { Refusal, VariableDeclaration, Verdict, Work } from '../src/toolkit.js';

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

  *run(file, program) {
    if (!file.mentions('constant')) return;
    for (const contract of file.contracts) {
      for (const variable of ofType(contract.members, 'VariableDeclaration')) {
        const work =
          variable.mutability === 'constant' && variable.initialValue && workIn(program, variable.initialValue);
        const keyword = file.tokensIn(variable).find(({ text }) => text === 'constant');
        if (!work || !keyword || !isValueType(typeOfVariable(program, variable))) continue;

        const access = availability(program, file, '0.6.5');
        const uncheckedUse = referencesTo(program, variable).find((use) => closest(use, 'UncheckedStatement'));
        const noGain =
          lackOfGain(program, file, (compiler) => gainOf(work, uncheckedUse, compiler)) ?? lackOfUse(program, variable);
        const obstacle = access.isAvailable ? obstacleTo(program, variable, contract) : access.refusal;
        if (obstacle) {
          yield skip(variable, obstacle);
          continue;
        }
        const edits = [replace({ ...keyword, file }, 'immutable'), ...raisePragma(program, file, '0.6.5')];
        yield fix(variable, `work out \`${variable.name}\` once, at deployment`, edits, { noGain, claims: [variable] });
      }
    }
  },
});

function gainOf(work: Work, uncheckedUse: Reference | undefined, { version, viaIR, optimizer }: Compiler): Verdict {
  if (work === 'hashes-literal' && isAtLeast(version, '0.6.12')) {
    return { costs: 'from 0.6.12 the compiler folds the hash of a literal, and an immutable can cost more' };
  }
  if (work !== 'calculates' || !optimizer) return 'saves';
  if (viaIR || !isAtLeast(version, '0.8.0')) return { costs: 'the optimizer folds this arithmetic' };
  // The formula is pasted in, so it is as unchecked as the code around it.
  return uncheckedUse
    ? {
        costs: `the optimizer folds this arithmetic inside \`unchecked\`, as at ${uncheckedUse.file.cite(uncheckedUse)}`,
      }
    : 'saves';
}

function lackOfUse(program: Program, variable: VariableDeclaration): string | undefined {
  return variable.visibility === 'public' || referencesTo(program, variable).length > 0
    ? undefined
    : 'nothing reads it';
}

function obstacleTo(
  program: Program,
  variable: VariableDeclaration,
  contract: ContractDefinition,
): Refusal | undefined {
  if (contract.kind === 'library') return refusal('compile', 'a library cannot have immutables');
  if (!variable.initialValue || !cannotRevert(program, variable.initialValue)) {
    return refusal('order', 'its expression may revert, which would then stop the deployment');
  }
  const misuse = referencesTo(program, variable)
    .map((reference) => misuseAt(program, reference, contract))
    .find(Boolean);
  if (misuse) return misuse;
  const gap = gapInFamily(program, contract);
  if (gap) return refusal('unresolved', gap);

  const pure = familyOf(program, contract)
    .flatMap(({ members }) => ofType(members, 'FunctionDefinition'))
    .find(({ name, stateMutability }) => name === variable.name && stateMutability === 'pure');
  if (pure) return refusal('compile', `its getter implements the pure function at ${pure.file.cite(pure)}`, pure);
  const lack = declarations.obstacleToImmutable(program, variable);
  if (lack) return lack;
  const read = heirsOf(program, contract)
    .map((heir) => effects.mayUseInDeployment(program, heir, variable))
    .find(Boolean);
  return within('deployment may read it before it is set', read);
}

function misuseAt(program: Program, reference: Reference, owner: ContractDefinition): Refusal | undefined {
  const use = (where: string): Refusal =>
    refusal('compile', `it is used ${where} (${reference.file.cite(reference)})`, reference);
  // The getter of a deployed contract works as before.
  if (reference.type === 'MemberAccess' && typeOf(program, reference.expression)?.kind === 'contract') return undefined;
  if (reference.type === 'AssemblyIdentifier') return use('in assembly');
  const [callable, contract] = [callableOf(reference), contractOf(reference)];
  if (!contract || !lineageOf(program, contract).contracts.includes(owner)) return use('outside its contract');
  if (ofType(ancestors(reference), 'ArrayTypeName').length > 0 || isArrayLength(program, reference))
    return use('as an array length');
  if (!callable) return use('outside a function');
  const users = callable.type === 'FunctionDefinition' ? [callable] : usersOf(program, contract, callable.name);
  return users.some(({ stateMutability }) => stateMutability === 'pure') ? use('in a pure function') : undefined;
}

/** The `N` of `uint[N]` written as an expression, as in `abi.decode`. */
function isArrayLength(program: Program, reference: Reference): boolean {
  return ofType(ancestors(reference), 'IndexAccess').some(({ base }) => typeOf(program, base)?.kind === 'typeName');
}

function usersOf(program: Program, contract: ContractDefinition, modifier: string): FunctionDefinition[] {
  return familyOf(program, contract)
    .flatMap(({ members }) => ofType(members, 'FunctionDefinition'))
    .filter(({ modifiers }) => modifiers.some(({ name }) => name === modifier));
}
