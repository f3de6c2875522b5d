import { cost, declarations, defineTransform, edit, fix, refusal, semantics, skip, tree } from '../src/toolkit.js';
import type { ContractDefinition, Edit, FunctionDefinition, Node, Program, Refusal } from '../src/toolkit.js';

export default defineTransform({
  id: 'payable',
  effect: 'accepts-ether',
  summary: 'Make constructors and owner-only functions `payable`.',
  description: `
    The compiler adds a check for ether to whatever is not payable. Only a privileged account can run a constructor, or
    a function that starts by comparing the caller with a stored account or a role, so the check guards only against its
    own mistake. **Ether that it then sends by mistake is kept**, for ever if the contract has no way to pay it out.

    It leaves code that may read \`msg.value\` or delegate, a function that anyone can finish without passing the
    check, and one that is virtual or overrides another. Where no function is payable, the legacy pipeline checks once
    for all of them; making some payable would copy the check into each of the rest, so it leaves those too.`,

  *run(file, program) {
    for (const contract of file.contracts.filter(({ kind }) => kind === 'contract' || kind === 'abstract')) {
      for (const definition of tree.ofType(contract.members, 'FunctionDefinition')) {
        if (!isCandidate(program, definition, contract)) continue;
        const isConstructor = definition.kind === 'constructor';
        const obstacle = isConstructor
          ? valueInDeployment(program, contract)
          : obstacleTo(program, definition, contract);
        if (obstacle) {
          yield skip(definition, obstacle);
          continue;
        }
        const message = isConstructor
          ? 'the constructor need not check for ether'
          : `only a privileged account gets into \`${definition.name}\`, so it need not check for ether`;
        const noGain = isConstructor ? lackOfDeployment(program, contract) : costOfChecks(program, contract);
        yield fix(definition, message, madePayable(definition), { noGain });
      }
    }
  },
});

function isCandidate(program: Program, definition: FunctionDefinition, contract: ContractDefinition): boolean {
  const { kind, stateMutability, isImplemented } = definition;
  if (stateMutability !== 'nonpayable' || !isImplemented) return false;
  if (!['public', 'external'].includes(semantics.visibilityOf(definition))) return false;
  return kind === 'constructor'
    ? contract.kind === 'contract'
    : kind === 'function' && declarations.isRestricted(program, definition);
}

function obstacleTo(
  program: Program,
  definition: FunctionDefinition,
  contract: ContractDefinition,
): Refusal | undefined {
  if (definition.isVirtual) return refusal('override', 'it is virtual, and an override would have to be payable too');
  const twin = semantics
    .familyOf(program, contract)
    .flatMap(({ members }) => tree.ofType(members, 'FunctionDefinition'))
    .find(
      (other) =>
        other.parent !== contract &&
        other.name === definition.name &&
        other.parameters.length === definition.parameters.length,
    );
  if (twin) return refusal('compile', `it has to be as payable as the function at ${twin.file.cite(twin)}`, twin);
  const listed = listing(program, definition);
  if (listed) return refusal('compile', `the array at ${listed.file.cite(listed)} would have another type`, listed);
  const gap = semantics.gapInFamily(program, contract);
  return gap ? refusal('unresolved', gap) : declarations.mayReadValue(program, [definition]);
}

/** An array literal has the type of its elements, and an array of payable functions converts to no other. */
function listing(program: Program, { file, name }: FunctionDefinition): Node | undefined {
  return semantics
    .importersOf(program, file)
    .flatMap((importer) => importer.find('MemberAccess', [`. ${name} ,`, `. ${name} ]`]))
    .find(({ memberName, parent }) => memberName === name && parent?.type === 'TupleExpression' && parent.isArray);
}

/** Before 0.6.8 a derived contract without a constructor was as payable as its base's. */
function valueInDeployment(program: Program, contract: ContractDefinition): Refusal | undefined {
  return semantics
    .shippedDerivedContractsOf(program, contract)
    .map((derived) =>
      declarations.mayReadValue(program, semantics.deploymentCodeOf(program, derived), { contexts: [derived] }),
    )
    .find(Boolean);
}

function lackOfDeployment(program: Program, contract: ContractDefinition): string | undefined {
  const [, derived] = semantics.shippedDerivedContractsOf(program, contract);
  return (
    derived && `it is a base of ${derived.name}, and only the constructor of the deployed contract checks for ether`
  );
}

function costOfChecks(program: Program, contract: ContractDefinition): string | undefined {
  const grows = semantics.mostDerivedContractsOf(program, contract).find((derived) => {
    const entries = tree.ofType(semantics.entryPointsOf(program, derived), 'FunctionDefinition');
    if (entries.some(({ stateMutability }) => stateMutability === 'payable')) return false;
    const getters = semantics
      .lineageOf(program, derived)
      .contracts.flatMap(({ members }) => tree.ofType(members, 'VariableDeclaration'))
      .filter(({ visibility }) => visibility === 'public');
    return getters.length + entries.filter((entry) => !isCandidate(program, entry, derived)).length > 1;
  });
  return cost.lackOfGain(program, contract.file, ({ viaIR }) =>
    grows && !viaIR
      ? { costs: `${grows.name} checks for ether once, and each other function would need a copy` }
      : 'saves',
  );
}

/** The keyword goes after the visibility, or else after the parameters. */
function madePayable({ file, start, end, parameters, visibility }: FunctionDefinition): Edit {
  const header = file.tokensIn({ start: parameters.at(-1)?.end ?? start, end });
  const after = header.find(({ text }) => text === (visibility === 'default' ? ')' : visibility));
  return edit.insert(file, after?.end ?? end, ' payable');
}
