// Rewrites an expectation in a JavaScript or TypeScript test.
import { edit, effects, semantics, tree } from '../../src/toolkit.js';
import type { ContractDefinition, Edit, Mention, Program } from '../../src/toolkit.js';
import type { Conversions } from './declarations.js';

type Chai = NonNullable<Mention['chai']>;

/** Undefined if the test has no way to know the error `name`. */
export function scriptUpdate(
  program: Program,
  { at, chai, search }: Mention,
  name: string,
  conversions: Conversions,
): Edit[] | undefined {
  const quote = at.file.text.charAt(at.start);
  const { subject } = chai ?? search ?? {};
  const knowsError = subject?.contracts.every((contract) => {
    const candidates = contractsNamed(program, contract);
    return candidates.length > 0 && candidates.every((candidate) => listsError(program, candidate, conversions));
  });
  if (search) {
    const text = (search.prefix + name + search.suffix).replaceAll(quote, `\\${quote}`);
    return search.needsAbi && !knowsError ? undefined : [edit.replace(at, quote + text + quote)];
  }
  const holder =
    chai && (subject && knowsError ? { code: subject.code, edits: [] } : lookUp(program, chai, conversions, quote));
  if (!chai || !holder) return undefined;
  return [
    ...holder.edits,
    edit.insert(at.file, chai.matcher.end, 'CustomError'),
    edit.replace(at, `${holder.code}, ${quote}${name}${quote}`),
  ];
}

function contractsNamed(program: Program, name: string): ContractDefinition[] {
  return semantics
    .filesContaining(program, name)
    .flatMap((file) => (file.mentions(name) ? file.contracts.filter((contract) => contract.name === name) : []));
}

/** A local with the ABI of a contract that has the error, which the test looks up before it does anything else. */
function lookUp(
  program: Program,
  { ethers, opening }: Chai,
  conversions: Conversions,
  quote: string,
): { code: string; edits: Edit[] } | undefined {
  // An error at the top of a file is in the ABI of a contract that raises it.
  const raisers = [...conversions.keys()].flatMap(({ call }) => tree.contractOf(call) ?? []);
  const homes = [...conversions.values()].flatMap(({ home }) => ('name' in home ? home : []));
  const owner = [...homes, ...raisers].find(
    (contract) => contractsNamed(program, contract.name).length === 1 && listsError(program, contract, conversions),
  )?.name;
  if (!owner || !ethers || !opening) return undefined;
  const known = opening.lookups.get(owner);
  if (known) return { code: known, edits: [] };

  // `ERC20Token` gives `erc20Token`.
  const stem = owner.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (capitals) => capitals.toLowerCase());
  const code = [`${stem}Errors`, `errorsOf${owner}`].find((candidate) => !opening.names.has(candidate));
  if (!code) return undefined;
  const { file, start } = opening.first;
  const lookup = `const ${code} = await ${ethers.name}.getContractAt(${quote}${owner}${quote}, ${ethers.zeroAddress});`;
  return {
    code,
    edits: [edit.insert(file, start, lookup + (file.startsLine(start) ? `\n${file.indentAt(start)}` : ' '))],
  };
}

/** An ABI lists the errors that a contract declares or inherits, and those that its own code can raise. */
function listsError(program: Program, contract: ContractDefinition, conversions: Conversions): boolean {
  const { contracts } = semantics.lineageOf(program, contract);
  if ([...conversions.values()].some(({ home }) => home.type === 'ContractDefinition' && contracts.includes(home)))
    return true;
  const code = [...semantics.entryPointsOf(program, contract), ...semantics.deploymentCodeOf(program, contract)];
  const called = [...effects.trace(program, code, { contexts: [contract] })].flatMap((effect) =>
    effect.kind === 'calls' ? effect.callable : [],
  );
  const isLinked = called.some(
    (callable) =>
      tree.contractOf(callable)?.kind === 'library' &&
      ['public', 'external'].includes(semantics.visibilityOf(callable)),
  );
  const raisers = [...conversions.keys()].map(({ call }) => tree.callableOf(call));
  return !isLinked && [...code, ...called].some((callable) => raisers.some((raiser) => raiser === callable));
}
