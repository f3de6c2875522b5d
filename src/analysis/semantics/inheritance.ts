import type { Callable, ContractDefinition, Declaration, InheritanceSpecifier, Node } from '../../syntax/nodes.js';
import type { SourceFile } from '../../syntax/source-file.js';
import { contractOf, isCallable, ofType } from '../../syntax/walk.js';
import { versionsOf } from './compilers.js';
import { getterOf, typeOfVariable } from './declared-types.js';
import { brokenSources } from '../program/facts.js';
import { importersOf } from './imports.js';
import { closure, memoized, oncePerProgram, type Program } from '../program/program.js';
import { lookupPath, visibilityOf } from './scopes.js';
import { typeKey } from './types.js';

export interface Lineage {
  /** The C3 linearisation: the contract itself first, its most basic base last. */
  readonly contracts: readonly ContractDefinition[];
  /** A base that could not be found or placed, if there is one. */
  readonly unresolved?: InheritanceSpecifier | undefined;
}

function baseOf(program: Program, { baseName }: InheritanceSpecifier): ContractDefinition | undefined {
  return ofType(lookupPath(program, baseName.namePath, baseName), 'ContractDefinition')[0];
}

export const lineageOf: (program: Program, contract: ContractDefinition) => Lineage = memoized(
  (program, contract: ContractDefinition): Lineage => {
    let unresolved: InheritanceSpecifier | undefined;
    const lines: (readonly ContractDefinition[])[] = [];
    for (const specifier of contract.baseContracts.toReversed()) {
      const base = baseOf(program, specifier);
      const lineage = base && lineageOf(program, base);
      // An empty lineage is that of a contract that inherits from itself.
      if (lineage?.contracts.length) lines.push(lineage.contracts);
      unresolved ??= lineage?.contracts.length ? lineage.unresolved : specifier;
    }
    const merged = merge([...lines, lines.flatMap((line) => line.slice(0, 1))]);
    return {
      contracts: [contract, ...(merged ?? new Set(lines.flat()))],
      unresolved: merged ? unresolved : contract.baseContracts[0],
    };
  },
  (): Lineage => ({ contracts: [] }),
);

function merge(lines: (readonly ContractDefinition[])[]): ContractDefinition[] | undefined {
  const rest = lines.filter((line) => line.length > 0);
  if (rest.length === 0) return [];
  const next = rest.map(([head]) => head).find((head) => head && rest.every((line) => line.indexOf(head) <= 0));
  const tail = next && merge(rest.map((line) => (line[0] === next ? line.slice(1) : line)));
  return tail && [next, ...tail];
}

const directlyDerivedIn = memoized((program, file: SourceFile) => {
  const derivedContracts = new Map<ContractDefinition | undefined, ContractDefinition[]>();
  for (const contract of file.contracts) {
    for (const specifier of contract.baseContracts) {
      const base = baseOf(program, specifier);
      derivedContracts.set(base, [...(derivedContracts.get(base) ?? []), contract]);
    }
  }
  return derivedContracts;
});

/** The names under which a declaration may be known: its own, and any that an import gives it. */
export function namesOf(declaration: { readonly name: string }, files: readonly SourceFile[]): string[] {
  return closure([declaration.name], (name) =>
    files
      .filter((file) => file.mentions('as') && file.mentions(name))
      .flatMap(({ tokens }) =>
        tokens.filter((_, index) => tokens[index - 1]?.text === 'as' && tokens[index - 2]?.text === name),
      )
      .map((token) => token.text),
  );
}

const directlyDerivedFrom = memoized((program, contract: ContractDefinition) => {
  if (contract.kind === 'library') return [];
  const importers = importersOf(program, contract.file);
  const names = namesOf(contract, importers);
  return importers
    .filter((file) => file.mentions('is') && names.some((name) => file.mentions(name)))
    .flatMap((file) => directlyDerivedIn(program, file).get(contract) ?? []);
});

/** A contract and every contract in the project, tests included, that inherits from it. */
export const derivedContractsOf = memoized((program, contract: ContractDefinition) =>
  closure([contract], (next) => directlyDerivedFrom(program, next)),
);

/** Every contract that is ever part of one deployed contract together with this one. */
export const familyOf = memoized((program, contract: ContractDefinition) => [
  ...new Set(derivedContractsOf(program, contract).flatMap((derived) => lineageOf(program, derived).contracts)),
]);

/** Why part of a contract's family is out of sight, if it is. */
export const gapInFamily = memoized((program, contract: ContractDefinition): string | undefined => {
  const derivedContracts = derivedContractsOf(program, contract);
  const base = derivedContracts.map((derived) => lineageOf(program, derived).unresolved).find(Boolean);
  if (base) return `the base contract ${base.baseName.namePath} (${base.file.cite(base)}) is not resolved`;
  return gapInDerivedContracts(program, contract);
});

/** Names a file that may hold a derived contract of the contract but cannot be analysed. */
export function gapInDerivedContracts(program: Program, contract: ContractDefinition): string | undefined {
  const names = derivedContractsOf(program, contract).map(({ name }) => name);
  const broken = brokenFiles(program).find(
    ({ words }) => words.has('import') && words.has('is') && names.some((name) => words.has(name)),
  );
  return broken && `${broken.name} may inherit from ${contract.name} but does not parse`;
}

/** A file that cannot be analysed and has this word in it. */
export function brokenFileNaming(program: Program, word: string): string | undefined {
  return brokenFiles(program).find(({ words }) => words.has(word))?.name;
}

const brokenFiles = oncePerProgram((program) =>
  brokenSources(program).map(({ name, text }) => ({ name, words: new Set(text.split(/[^\w$]+/)) })),
);

/** Equal for two members of one name exactly when one would override the other. */
export function signatureOf(program: Program, member: Declaration): string {
  if (member.type === 'VariableDeclaration') return getterOf(program, member).parameters.map(typeKey).join();
  if (member.type !== 'FunctionDefinition' && member.type !== 'EventDefinition') return '';
  return member.parameters
    .map((parameter) => {
      const type = typeOfVariable(program, parameter);
      return type || !parameter.typeName ? typeKey(type) : parameter.file.textOf(parameter.typeName);
    })
    .join();
}

/** Before 0.6.0 every function was virtual, and before 0.5.17 even a private one. */
export function canBeOverridden(program: Program, callable: Callable): boolean {
  const contract = contractOf(callable);
  if (!contract || contract.kind === 'library') return false;
  if (visibilityOf(callable) === 'private') return !versionsOf(program, callable.file).allFrom('0.5.17');
  return callable.isVirtual || !versionsOf(program, callable.file).allFrom('0.6.0');
}

/** The first body for `callable` among `contracts`, which is what a call of it runs. */
export function implementationIn(
  program: Program,
  contracts: readonly ContractDefinition[],
  callable: Callable,
): Callable | undefined {
  for (const contract of contracts) {
    const found = bodiesByName(program, contract)
      .get(callable.name)
      ?.find(
        (member) => member.type === callable.type && signatureOf(program, member) === signatureOf(program, callable),
      );
    if (found) return found;
  }
  return undefined;
}

const bodiesByName = memoized((_, { members }: ContractDefinition) => {
  const byName = new Map<string, Callable[]>();
  for (const member of members.filter(isCallable)) {
    if (member.isImplemented) byName.set(member.name, [...(byName.get(member.name) ?? []), member]);
  }
  return byName;
});

/** The functions through which a call from outside can enter a contract. */
export const entryPointsOf = memoized((program, contract: ContractDefinition): Callable[] => {
  const { contracts } = lineageOf(program, contract);
  return contracts
    .flatMap(({ members }) => ofType(members, 'FunctionDefinition'))
    .filter((member) => member.kind !== 'constructor' && ['public', 'external'].includes(visibilityOf(member)))
    .filter((member) => member.kind !== 'function' || implementationIn(program, contracts, member) === member);
});

/** The functions and modifiers that a derived contract of a contract can run after deployment. */
export function inheritableCodeOf(program: Program, contract: ContractDefinition): Callable[] {
  return lineageOf(program, contract)
    .contracts.flatMap(({ members }) => members.filter(isCallable))
    .filter((member) => visibilityOf(member) !== 'private')
    .filter((member) => member.type !== 'FunctionDefinition' || member.kind !== 'constructor');
}

export interface Construction {
  /** What is passed to base constructors. */
  readonly baseArguments: Node[];
  /** The initial values of state variables, in order. */
  readonly initializers: Node[];
  readonly constructors: Node[];
}

/** The code of one contract, without its bases, that runs at deployment. */
export function constructionOf(contract: ContractDefinition): Construction {
  const constructors = ofType(contract.members, 'FunctionDefinition').filter(({ kind }) => kind === 'constructor');
  const invocations = [...contract.baseContracts, ...constructors.flatMap(({ modifiers }) => modifiers)];
  return {
    baseArguments: invocations.flatMap((invocation) => invocation.arguments),
    initializers: ofType(contract.members, 'VariableDeclaration').flatMap(({ mutability, initialValue }) =>
      mutability === 'constant' ? [] : (initialValue ?? []),
    ),
    constructors,
  };
}

/** All the code that runs when a contract is deployed. */
export function deploymentCodeOf(program: Program, contract: ContractDefinition): Node[] {
  return lineageOf(program, contract)
    .contracts.map(constructionOf)
    .flatMap(({ baseArguments, initializers, constructors }) => [...baseArguments, ...initializers, ...constructors]);
}

/** All that may run, in deploying `derived`, before the initialiser of a state variable. */
export function codeBeforeInitializer(program: Program, derived: ContractDefinition, variable: Node): Node[] {
  const { contracts } = lineageOf(program, derived);
  const parts = contracts.map(constructionOf);
  const index = contracts.findIndex((contract) => contract === variable.parent);
  // Via-IR runs the bases' constructors before this initialiser; the legacy pipeline only their initialisers.
  return [
    ...parts.flatMap(({ baseArguments }) => baseArguments),
    ...parts.slice(index + 1).flatMap(({ initializers, constructors }) => [...initializers, ...constructors]),
    ...(parts[index]?.initializers ?? []).filter(({ start }) => start < variable.start),
  ];
}

/** A contract and its derived contracts, without those that only tests deploy. */
export function shippedDerivedContractsOf(program: Program, contract: ContractDefinition): ContractDefinition[] {
  return derivedContractsOf(program, contract).filter(
    (derived) => derived === contract || program.sourceOf(derived.file).role !== 'support',
  );
}

/** Those of them that nothing else extends, which are the ones that get deployed. */
export function mostDerivedContractsOf(program: Program, contract: ContractDefinition): ContractDefinition[] {
  return shippedDerivedContractsOf(program, contract).filter(
    (derived) => shippedDerivedContractsOf(program, derived).length === 1,
  );
}
